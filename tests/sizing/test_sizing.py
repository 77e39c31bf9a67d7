import json
import math
import random
from itertools import product

import pytest

import mpsize
from mpsize.catalog import load_catalog
from mpsize.hydraulics.balanced import balance_job
from mpsize.job.build import build_job
from mpsize.job.examples import example_text
from mpsize.reading.parse import inches
from mpsize.report.doubts.weigh import other_readings
from mpsize.report.verdict import judge
from mpsize.sheets.sizing import summary
from mpsize.sizing import program
from tests.support.jobs import case, house, job_of, one_run, pipe, piped_examples, saved, sprinkler

SIZES = {"3/4": 0.874, "1": 1.101, "1-1/4": 1.394}
# So long that no result depends on the speed of the machine.
UNHURRIED = 3600


def sized(data, **options):
    return mpsize.choose_sizes(job_of(data, unsized=True), **({"time_limit": UNHURRIED} | options))


def sizes(sizing):
    return [row.size for row in sizing.job.pipes]


def test_the_sidewall_case_passes_on_50_psi_with_smaller_pipe():
    result = sized(case("sidewall-1in"))
    assert (sizes(result), result.proven, result.report.passed) == (
        ["2", "3/4", "3/4", "3/4"],
        True,
        True,
    )


def test_least_pressure_for_the_sidewall_case():
    result = sized(case("sidewall-1in"), minimize="pressure")
    assert mpsize.to_dict(result.report)["hydraulic"]["pressure"] <= 47.8


@pytest.fixture(scope="module")
def three_sizes(tmp_path_factory):
    """Tables in which CPVC comes in three sizes, so that brute force can try every design."""
    folder = tmp_path_factory.mktemp("tables")
    rows = [f"cpvc,{size},{bore},150," for size, bore in SIZES.items()]
    (folder / "bores.csv").write_text("\n".join(["material,size,bore,c,standard", *rows]))
    return load_catalog(folder)


def small_job(seed):
    """Five pipes to size, unlike sprinklers, and a supply on which the choice matters."""
    rng = random.Random(seed)
    ends = rng.choice(
        [["vx", "xA", "xB", "BC"], ["vA", "Ax", "xB", "xC"], ["vx", "xy", "yA", "xB"]]
    )
    ends += ["AB"] if seed % 6 == 5 else []
    pipes = [
        pipe(a, b, length=rng.randint(2, 45), fittings={rng.choice(["ell_90", "tee_branch"]): 1})
        for a, b in ends
    ]
    pipes[-1]["locked"] = seed % 6 >= 4
    listings = [(13, 7), (17, 12), (20, 16.7)]
    heads = sorted({end for pair in ends for end in pair if end.isupper()})
    data = {
        "standard": ["13D", "13R", "13D", "P2904", "13D", "13D"][seed % 6],
        "pipe": pipes,
        "sprinkler": [
            sprinkler(n, *rng.choice(listings), rng.randint(0, 18), compartment="R") for n in heads
        ],
        "supply": {"at": "v", "pressure": rng.randint(42, 78), "margin": rng.choice([0, 3])},
        "service": {"material": "cpvc", "size": "1", "length": rng.randint(10, 40)},
        "device": [{"loss": [[10, 1], [40, 3], [120, 20]]}],
        "fixture": [{"kind": "full bath group", "count": rng.randint(1, 4), "at": ends[1][1]}],
        "domestic": {"code": "irc", "controlling": {"pressure": 20, "elevation": 9, "length": 60}},
        "prices": {"cpvc": {size: rng.uniform(1, 2) + n for n, size in enumerate(SIZES)}}
        if seed % 2
        else {},
    }
    if seed >= 24:
        data["supply"] |= {"pressure": rng.randint(60, 90), "domestic_flow": 5, "margin_percent": 8}
        data["supply"]["margin_of"] = rng.choice(["static", "available", "demand"])
        data["draw"] = [{"at": rng.choice(ends)[1], "flow": 3}]
        data["device"].append({"at": rng.choice(ends)[1], "loss": [[0, 1], [150, 12]]})
        data["elevation"] = {"x": rng.choice([5, 45])}
        del rng.choice(data["sprinkler"])["compartment"]
    return data


def least_margin(job):
    jobs = (job, *(read(job) for read in other_readings(job)))
    return min(balance_job(each).demand.margin_psi for each in jobs)


def brute_force(data, catalog):
    """The cost, margin and orderliness of every combination of sizes that passes."""
    rows = [data["service"], *data["pipe"]]
    for chosen in product(*([row["size"]] if row.get("locked") else SIZES for row in rows)):
        service, *pipes = (row | {"size": size} for row, size in zip(rows, chosen, strict=True))
        job = build_job(data | {"service": service, "pipe": pipes}, catalog)
        if judge(job).status == "passes":
            per_foot = data["prices"].get("cpvc") or {
                s: math.pi / 4 * d**2 * 12 / 231 for s, d in SIZES.items()
            }
            feeders = (job.topology.feeder(n) for n in range(len(pipes)))
            feeding = [service if n is None else pipes[n] for n in feeders]
            yield (
                sum(per_foot[row["size"]] * row["length"] for row in (service, *pipes)),
                least_margin(job),
                all(
                    inches(a["size"]) <= inches(b["size"])
                    for a, b in zip(pipes, feeding, strict=True)
                ),
            )


@pytest.mark.parametrize("seed", range(36))
def test_the_result_equals_brute_force(seed, three_sizes):
    data = small_job(seed)
    passing = list(brute_force(data, three_sizes))
    job = build_job(data, three_sizes)
    ordered, free = (
        mpsize.choose_sizes(job, any_order=allow, time_limit=UNHURRIED) for allow in (False, True)
    )
    assert ordered.proven and free.proven
    if not passing:
        assert all(s.job is None or s.report.status == "incomplete" for s in (ordered, free))
        return
    least = min(cost for cost, _, _ in passing)
    in_order = min((cost for cost, _, orderly in passing if orderly), default=least)
    assert (free.cost, ordered.cost) == pytest.approx((least, in_order))
    assert (ordered.order_cost or 0) == pytest.approx(in_order - least, abs=1e-6)
    easiest = mpsize.choose_sizes(job, minimize="pressure", any_order=True).report
    if not data["supply"].get("margin_percent"):
        best = max(margin for _, margin, _ in passing)
        assert least_margin(easiest.job) == pytest.approx(best, abs=0.011)


@pytest.mark.parametrize("name", piped_examples())
def test_only_sizes_change_and_the_written_job_passes(run, tmp_path, name):
    (tmp_path / "job.toml").write_text(example_text(name), encoding="utf-8")
    result = run("size", tmp_path / "job.toml", "-o", tmp_path / "out.toml")
    assert (result.exit_code, run("calc", tmp_path / "out.toml").exit_code) == (0, 0)
    assert (
        "Best found" if name in ("looped-pex", "small-grid") else "Proven optimum"
    ) in result.stdout
    lines = zip(
        example_text(name).splitlines(),
        (tmp_path / "out.toml").read_text("utf-8").splitlines(),
        strict=True,
    )
    assert all("size = " in old for old, new in lines if old != new)


def test_pipes_may_leave_their_size_out(run, tmp_path):
    data = case("house")
    for row in (*data["pipe"], data["service"]):
        del row["size"]
    assert run("calc", saved(tmp_path, data)).exit_code == 2
    result = json.loads(
        run("size", tmp_path / "job.toml", "-o", tmp_path / "out.toml", "--json").stdout
    )
    assert result["cost"] == pytest.approx(sized(case("house")).cost, abs=1e-4)
    assert run("calc", tmp_path / "out.toml").exit_code == 0


def test_a_pipe_outgrows_its_feeder_only_when_nothing_else_passes():
    pipes = [pipe("valve", "a", "3/4", 2, locked=True), pipe("a", "S", "3/4", 300)]
    assert sizes(sized(one_run(pipe=pipes))) == ["3/4", "3/4"]
    result = sized(one_run(pipe=pipes, supply={"pressure": 20}))
    assert (sizes(result), [f.code for f in result.findings]) == (["3/4", "1"], ["out_of_order"])


def test_a_pipe_of_unknown_load_keeps_its_size():
    result = sized(one_run(pipe=[pipe("valve", "S"), pipe("valve", "garden", "1", 9, "pex")]))
    assert (sizes(result), [f.code for f in result.findings]) == (["3/4", "1"], ["not_sized"])


def test_a_size_whose_fittings_have_no_length_is_never_chosen():
    data = one_run(pipe=[pipe("valve", "S", fittings={"ell_90": 9})])
    assert sizes(sized(data, minimize="pressure")) == ["2"]


def test_the_meter_is_kept_and_the_next_one_is_costed():
    result = sized(case("house") | {"meter": {"size": "3/4"}, "supply": {"pressure": 50}})
    assert (result.job.meter.size, result.next_meter.size) == ("3/4", "1")
    assert result.next_meter.gain_psi > 10 and result.next_meter.saving > 1


def test_when_no_sizes_pass_nothing_is_written_and_each_remedy_is_calculated(run, tmp_path):
    # Locked, the run needs 10.11 psi. With the 5/8 in meter's row of 6 and the softener's 4,
    # the worksheet needs 20.10. A 3/4 in meter loses 5, and a 1 in meter 1.
    data = one_run(
        meter={"size": "5/8"}, device=[{"name": "softener", "loss": 4}], supply={"pressure": 17}
    )
    data["pipe"][0]["locked"] = True
    result = run("size", saved(tmp_path, data), "-o", tmp_path / "out.toml", "--json")
    found = json.loads(result.stdout)
    assert (result.exit_code, (tmp_path / "out.toml").exists(), found["shortfall"]) == (
        1,
        False,
        3.1,
    )
    closing = " ".join(remedy["change"] for remedy in found["remedies"] if remedy["passes"])
    assert all(words in closing for words in ("1 in meter", "around the softener", "3.10 psi"))
    assert "Use a 3/4 in meter (leaves 2.10 psi)" in [r["change"] for r in found["remedies"]]


def test_the_boost_is_the_least_on_which_some_sizes_pass():
    data = house(3, 5) | {"supply": {"pressure": 22}}
    boost = sized(data).shortfall_psi
    passes = [
        sized(data | {"supply": {"pressure": 22 + more}}).job is not None
        for more in (boost - 0.1, boost)
    ]
    assert passes == [False, True]


def test_where_pressure_is_not_the_trouble_the_reason_is_given():
    result = sized(one_run(supply={"pressure": 60, "stored": 10}))
    assert (result.job, result.shortfall_psi, [f.code for f in result.findings]) == (
        None,
        None,
        ["stored_water"],
    )


def test_a_search_cut_short_is_not_called_proven_but_still_passes():
    result = sized(house(5, 30), time_limit=0.001)
    assert (result.proven, result.report.passed) == (False, True)
    assert "cost not known" in str(summary(result))


def test_without_a_supply_only_pressure_can_be_minimized():
    data = case("house") | {"supply": {}}
    assert sized(data, minimize="pressure").report.passed is None
    with pytest.raises(mpsize.InputError, match="Sizes need a pressure"):
        sized(data)


@pytest.mark.parametrize("seed", range(8))
def test_narrowing_the_choices_first_loses_no_optimum(monkeypatch, seed):
    found = []
    for room in (1e9, 0.02, 0):
        monkeypatch.setattr(program, "FIRST_ROOM", room)
        result = sized(house(seed, 12))
        found.append((result.cost, result.order_cost, result.proven))
    whole, *narrowed = found
    assert whole[2] and narrowed == [pytest.approx(whole, abs=1e-9)] * 2
