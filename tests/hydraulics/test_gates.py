"""Check valves, fixed flows, in-line devices and the allowance at a node."""

import random

import pytest

from mpsize.hydraulics import solver
from tests.support.jobs import codes, house, job_of, one_run, pipe, sprinkler, worked


def network(seed):
    rng = random.Random(seed)
    data = house(seed, rng.randint(5, 12), loops=seed % 4, material="copper L")
    loops, tees = data["pipe"][2 * len(data["sprinkler"]) :], [f"T{n}" for n in range(5)]
    for row in loops[: rng.randint(1, 3)]:
        row |= {"fittings": {"check_valve": 1}, "parallel": True}
    data = {"standard": "13R", "pipe": data["pipe"], "sprinkler": data["sprinkler"]}
    data["draw"] = [{"at": rng.choice(tees), "flow": rng.randint(2, 12), "during": "fire"}]
    data["supply"] = {
        "pressure": 110,
        "domestic_flow": rng.randint(3, 15),
        "domestic_at": rng.choice(tees),
    }
    net = job_of(data).topology
    single = [name for n, name in enumerate(net.names) if n and net.loop_of[net.feed[n]] is None]
    curves = [[[0, 0], [10, 1], [25, 6], [400, 90]], [[0, 0], [5, 4], [400, 12]], 3.5]
    data["device"] = [{"at": at, "loss": rng.choice(curves)} for at in rng.sample(single, 3)]
    return data


@pytest.mark.filterwarnings("ignore:WARNING")
@pytest.mark.parametrize("seed", range(40))
def test_agrees_with_epanet_within_half_a_percent(beside_epanet, seed):
    ours, theirs = beside_epanet(network(seed))
    theirs.last_psi = 100
    assert ours["pressure"] == pytest.approx(theirs.demand(), rel=0.005)
    assert ours["total_flow"] == pytest.approx(theirs.flow(), rel=0.005)
    theirs.spare_at(110)
    fixed = ours["total_flow"] - ours["flow"]
    assert ours["at_supply"]["flow"] + fixed == pytest.approx(theirs.flow(), rel=0.005)
    theirs.close()


def test_those_networks_have_valves_both_open_and_shut():
    found = []
    for data in map(network, range(1, 40, 2)):
        valved = {
            (p["from"], p["to"]) for p in data["pipe"] if "check_valve" in p.get("fittings", ())
        }
        found += [
            p["shut"] for p in worked(data)["hydraulic"]["pipes"] if (p["from"], p["to"]) in valved
        ]
    assert found.count(True) >= 3 and found.count(False) >= 3


@pytest.mark.parametrize("most_small_links", [400, 0])
@pytest.mark.parametrize(("loss", "through"), [(1, True), (4, False)])
def test_a_device_in_a_loop_by_hand(monkeypatch, most_small_links, loss, through):
    # Two ways of 100 ft, each losing 3.067 psi at 13 gpm. The flow divides so that both
    # lose the same, unless the device takes more than the other way does at the whole flow.
    monkeypatch.setattr(solver, "MOST_SMALL_LINKS", most_small_links)
    pipes = [
        pipe("valve", "S", length=100),
        pipe("valve", "D", length=50),
        pipe("D", "S", length=50),
    ]
    found = worked(one_run(pipe=pipes, device=[{"at": "D", "loss": loss}]))["hydraulic"]
    flow = next(row["flow"] for row in found["pipes"] if row["from"] == "D")
    direct, past = (3.067 * (q / 13) ** 1.85 for q in (13 - flow, flow))
    assert found["pressure"] == pytest.approx(7.039 + direct, abs=0.003)
    assert direct == pytest.approx(past + loss, abs=0.003) if through else flow == 0


@pytest.mark.parametrize("seed", range(40))
def test_devices_anywhere_in_a_loop_settle_with_every_pipe_in_balance(seed):
    data, rng = network(seed), random.Random(seed)
    for device, at in zip(data["device"], rng.sample(range(5), 3), strict=True):
        device["at"] = f"T{at}"
    found = worked(data)["hydraulic"]
    head = {n: row["pressure"] + 0.433 * row["elevation"] for n, row in found["nodes"].items()}
    for row in (row for row in found["pipes"] if abs(row["flow"]) > 0.01):
        drop = (head[row["from"]] - head[row["to"]]) * (1 if row["flow"] > 0 else -1)
        assert drop == pytest.approx(row["friction"] + row["device_loss"], abs=2e-3)


def test_a_device_at_a_node_costs_only_what_lies_past_it():
    pipes = [pipe("valve", "T", length=50), pipe("T", "A", length=50), pipe("T", "B", length=50)]
    heads = [sprinkler(name, compartment=room) for name, room in (("A", "Den"), ("B", "Hall"))]
    result = worked(one_run(pipe=pipes, sprinkler=heads, device=[{"at": "A", "loss": 6}]))
    for method, clear in (("hydraulic", 49.894), ("multipurpose", 49.9)):
        margins = [room["margin"] for room in result[method]["compartments"]]
        assert margins == pytest.approx([clear - 6, clear], abs=0.002)
    assert result["budget"]["devices"] == 6


def test_a_reducing_valve_at_a_node_caps_what_lies_past_it():
    pipes = [pipe("valve", "R", length=200), pipe("R", "S", length=100)]
    margins = [
        worked(one_run(pipe=pipes, device=[{"at": "R", "loss": 2, "outlet": outlet}]))["hydraulic"][
            "margin"
        ]
        for outlet in (20, 11)
    ]
    assert margins == pytest.approx([18 - 10.106, 9 - 10.106], abs=0.002)


def test_check_valves_that_shut_a_sprinkler_off_fail_the_job():
    back = {"fittings": {"check_valve": 1}}
    pipes = [pipe("valve", "a"), pipe("valve", "b"), pipe("S", "a", **back), pipe("S", "b", **back)]
    assert codes(worked(one_run(pipe=pipes)), "fail") == ["shut_off"]


def test_on_a_single_way_a_check_valve_may_be_written_either_way():
    data = one_run(pipe=[pipe("S", "valve", fittings={"check_valve": 1})])
    assert worked(data)["status"] == "passes"


def test_a_fixed_flow_that_cannot_be_delivered_fails():
    pipes = [pipe("valve", "S"), pipe("valve", "hose", "3/4", 200)]
    data = one_run(pipe=pipes, draw=[{"at": "hose", "flow": 50, "during": "fire"}])
    assert codes(worked(data), "fail") == ["suction"]
