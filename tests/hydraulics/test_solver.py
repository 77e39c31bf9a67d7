import random

import pytest

from mpsize import SolveError
from mpsize.hydraulics import matrix, solver
from mpsize.hydraulics.design_sets import design_sets, least_flow
from mpsize.hydraulics.equations import SmallEquations
from mpsize.hydraulics.solver import Emitter, Network
from mpsize.hydraulics.system import System
from tests.support.jobs import codes, grid, house, job_of, one_run, pipe, sprinkler, worked


def network(seed):
    """A tree, a looped house or a grid, with some pipes written against the flow."""
    rng = random.Random(seed)
    if seed % 3 == 2:
        data = grid(rng.choice([3, 5, 16]), rng.choice([4, 7, 16]), rng.randint(2, 10), seed)
    else:
        data = house(seed, rng.randint(4, 14), loops=seed % 3 * rng.randint(1, 4))
        data = {"standard": "13R", "pipe": data["pipe"], "sprinkler": data["sprinkler"]}
    for row in data["pipe"]:
        if rng.random() < 0.3:
            row["from"], row["to"] = row["to"], row["from"]
    return data | {"supply": {"pressure": rng.randint(30, 80)}}


@pytest.mark.filterwarnings("ignore:WARNING")
@pytest.mark.parametrize("seed", range(36))
def test_agrees_with_epanet_within_half_a_percent(beside_epanet, seed):
    data = network(seed)
    ours, theirs = beside_epanet(data)
    assert ours["pressure"] == pytest.approx(theirs.demand(), rel=0.005)
    assert ours["flow"] == pytest.approx(theirs.flow(), rel=0.005)
    for name in set(ours["nodes"]) - {"valve"}:
        near = pytest.approx(theirs.pressure(name), abs=0.005 * ours["pressure"])
        assert ours["nodes"][name]["pressure"] == near
    theirs.spare_at(data["supply"]["pressure"])
    assert ours["at_supply"]["flow"] == pytest.approx(theirs.flow(), rel=0.005)
    theirs.close()


@pytest.mark.parametrize("seed", range(100, 130))
def test_mass_and_energy_balance(seed):
    data = network(seed)
    job, result = job_of(data), worked(data)["hydraulic"]
    nodes = result["nodes"]
    surplus = {name: -node["discharge"] for name, node in nodes.items()}
    for row in result["pipes"]:
        a, b, flow = nodes[row["from"]], nodes[row["to"]], row["flow"]
        surplus[row["from"]] -= flow
        surplus[row["to"]] += flow
        per_foot = 4.52 * flow * abs(flow) ** 0.85 / (row["c"] ** 1.85 * row["bore"] ** 4.87)
        drop = a["pressure"] - b["pressure"] - 0.433 * (b["elevation"] - a["elevation"])
        assert drop == pytest.approx(per_foot * (row["length"] + row["fitting_length"]), abs=1e-3)
    assert surplus.pop("valve") == pytest.approx(-result["flow"], abs=1e-3)
    assert max(map(abs, surplus.values())) < 1e-3
    opened = [s for s in job.sprinklers if s.at in result["sprinklers"]]
    for s in opened:
        assert nodes[s.at]["discharge"] == pytest.approx(
            s.k * nodes[s.at]["pressure"] ** 0.5, abs=1e-3
        )
    assert min(nodes[s.at]["discharge"] - least_flow(job, s) for s in opened) == pytest.approx(
        0, abs=1e-3
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_reduced_problem_has_the_demand_of_the_whole(seed):
    job = job_of(house(seed, 12, loops=seed % 5))
    system = System(job)
    for chosen in design_sets(job):
        whole = system.demand_in_full(chosen)[0]
        assert system.demand(chosen).pressure_psi == pytest.approx(whole.pressure_psi, abs=1e-3)


def test_every_four_in_a_13r_compartment_are_tried():
    names = [f"S{n}" for n in range(1, 7)]
    data = {
        "standard": "13R",
        "pipe": [pipe(a, b) for a, b in zip(["valve", *names], names, strict=False)],
    }
    data["sprinkler"] = [sprinkler(name, compartment="Hall") for name in names]
    result = worked(data)["hydraulic"]
    assert (result["sets_tried"], result["sprinklers"]) == (15, ["S3", "S4", "S5", "S6"])


# By hand: 13 gpm needs (13 / 4.9)² = 7.039 psi, and loses 3.067 psi in 100 ft of 1 in CPVC.
ONE_RUN_PSI = 7.039 + 3.067


@pytest.fixture(params=["small", "sliced", "factored"])
def each_solver(request, monkeypatch):
    monkeypatch.setattr(solver, "MOST_SMALL_LINKS", 400 if request.param == "small" else 0)
    monkeypatch.setattr(matrix, "MOST_SLICED_WORK", 0 if request.param == "factored" else 1e8)


@pytest.mark.usefixtures("each_solver")
class TestTraps:
    def test_dead_ends_and_dead_loops_carry_nothing(self):
        extra = [pipe("S", "a"), pipe("a", "b"), pipe("b", "c"), pipe("c", "a"), pipe("valve", "d")]
        result = worked(one_run(pipe=one_run()["pipe"] + extra))["hydraulic"]
        assert result["pressure"] == pytest.approx(ONE_RUN_PSI, abs=0.002)
        assert sorted(abs(row["flow"]) for row in result["pipes"]) == [0] * 5 + [13]

    def test_the_bridge_of_a_balanced_loop_carries_nothing(self):
        ends = [("valve", "a"), ("valve", "b"), ("a", "S"), ("b", "S"), ("a", "b")]
        result = worked(one_run(pipe=[pipe(a, b, length=50) for a, b in ends]))["hydraulic"]
        assert result["pressure"] == pytest.approx(7.039 + 3.067 / 2**1.85, abs=0.002)
        assert sorted(abs(row["flow"]) for row in result["pipes"]) == [0] + [6.5] * 4

    def test_pipes_of_no_length_even_in_a_loop(self):
        pipes = [pipe("valve", "a", length=0)] * 2 + [pipe("a", "b", length=100)]
        result = worked(one_run(pipe=[*pipes, pipe("b", "S", length=0)]))["hydraulic"]
        assert result["pressure"] == pytest.approx(ONE_RUN_PSI, abs=0.002)

    def test_a_high_sprinkler_never_draws_water_in(self):
        # The static pressure reaches the attic (8.66 psi up); once S flows, it does not.
        heads = [sprinkler("S", compartment="R"), sprinkler("H", elevation=20, compartment="R")]
        data = one_run(sprinkler=heads, supply={"pressure": ONE_RUN_PSI})
        data["pipe"].append(pipe("S", "H"))
        real = worked(data)["hydraulic"]["at_supply"]["discharges"]
        assert real == pytest.approx({"S": 13, "H": 0}, abs=0.002)

    def test_an_island_is_an_error(self):
        cut_off = Network(4, [(0, 1, 0.01), (2, 3, 0.01)], [Emitter(1, 4.9, 0, 13)], [13, 0])
        with pytest.raises(SolveError):
            solver.solve_demand(cut_off)

    def test_a_fixed_loss_beyond_the_supply_stops_the_flow_and_does_not_reverse_it(self):
        result = worked(one_run(device=[{"loss": 12}], supply={"pressure": 10}))
        assert (result["passed"], result["hydraulic"]["at_supply"]["flow"]) == (False, 0)

    @pytest.mark.parametrize("seed", [1, 4, 7, 10])
    def test_velocity_losses_in_a_loop_never_act_as_pumps(self, seed):
        result = worked(network(seed) | {"velocity_pressure": True})["hydraulic"]
        head = {n: row["pressure"] + 0.433 * row["elevation"] for n, row in result["nodes"].items()}
        for row in result["pipes"]:
            assert (head[row["from"]] - head[row["to"]]) * row["flow"] > -1e-2


def test_small_steps_with_large_residuals_are_not_convergence(monkeypatch):
    monkeypatch.setattr(SmallEquations, "step", lambda self, change: None)
    with pytest.raises(SolveError):
        worked(one_run())


def test_water_that_cannot_climb_a_high_point_fails():
    pipes = [pipe("valve", "attic"), pipe("attic", "S")]
    result = worked(one_run(pipe=pipes, elevation={"attic": 60}, supply={"pressure": 20}))
    assert codes(result, "fail") == ["suction"]
