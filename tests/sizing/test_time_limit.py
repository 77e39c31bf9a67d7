"""The time limit, on a clock that moves one second with each set that is balanced."""

import math
from dataclasses import replace

import pytest

import mpsize
from mpsize.hydraulics import large_rooms
from mpsize.hydraulics.balanced import balance_job, deciding, search
from mpsize.hydraulics.design_sets import design_sets
from mpsize.hydraulics.system import System
from mpsize.sheets.overview import remedies
from mpsize.sheets.sizing import headline
from mpsize.sizing import search as clocks
from mpsize.values.units import US
from tests.support.jobs import case, hall, job_of, pipe

KINDS = {
    "tree": {},
    "loop": {"pipe": [pipe("T5", "T7", length=20)]},
    "device in a loop": {
        "pipe": [pipe("T5", "T7", length=20)],
        "device": [{"at": "T7", "loss": 1}],
    },
    "high point": {"elevation": {"T2": 40}},
    "hose": {"draw": [{"at": "T2", "flow": 3}]},
}


def room(kind, sprinklers=15, pressure=130):
    data, more = hall(2, sprinklers) | {"supply": {"pressure": pressure}}, KINDS[kind]
    data["service"]["size"] = "2"
    return job_of(data | more | {"pipe": data["pipe"] + more.get("pipe", [])})


@pytest.fixture
def balanced(monkeypatch):
    sets, demand = [], System.demand
    monkeypatch.setattr(System, "demand", lambda *given: sets.append(1) or demand(*given))
    monkeypatch.setattr(clocks, "time", type("Time", (), {"monotonic": lambda: len(sets)}))
    return sets


@pytest.mark.parametrize("pressure", [130, 15])
@pytest.mark.parametrize("goal", ["material", "pressure", "practical"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_limit_holds_with_the_final_check_in_it(balanced, kind, goal, pressure):
    """The high point raises doubts, so that each design is tried on eight readings."""
    limit = {"tree": 200, "high point": 6000}.get(kind, 3000)
    sizing = mpsize.choose_sizes(room(kind, pressure=pressure), minimize=goal, time_limit=limit)
    assert len(balanced) <= limit
    assert bool(sizing.job) == (pressure == 130)


def test_the_limit_may_be_endless():
    sizing = mpsize.choose_sizes(job_of(case("house")), time_limit=math.inf)
    assert sizing.proven and sizing.order_cost_proven


def test_a_limit_shorter_than_one_calculation_is_overrun_by_little_more(balanced):
    sizing = mpsize.choose_sizes(room("device in a loop", 20), time_limit=1)
    assert sizing.report.passed and not sizing.proven
    assert 4845 < len(balanced) < 1.3 * 4845


def test_a_search_cut_short_does_not_say_that_nothing_will_help(balanced):
    sizing = mpsize.choose_sizes(room("loop", pressure=15), time_limit=1)
    assert headline(sizing) == "NO SIZES WERE FOUND TO PASS in the time allowed. Allow more time"
    assert (sizing.shortfall_psi, sizing.remedies) == (None, [])


def test_a_remedy_found_by_a_skim_is_not_said_to_pass(balanced):
    sizing = mpsize.choose_sizes(room("loop", pressure=15), time_limit=3000)
    assert headline(sizing).startswith("NO SIZES WERE FOUND TO PASS: up to")
    assert [finding.code for finding in sizing.findings] == ["out_of_time", "skimmed"]
    assert remedies(sizing.remedies, US).rows[-1][-1] == "should pass"
    assert not any(each["passes"] for each in mpsize.to_dict(sizing)["remedies"])


def test_a_skim_finds_the_worst_set_of_nearly_every_room(monkeypatch):
    monkeypatch.setattr(large_rooms, "MOST_ONE_BY_ONE", 0)
    found = 0
    for seed in range(20):
        job = job_of(hall(seed, 12, loops=1 + seed % 3))
        least = min(each.spare_psi for each in search(System(job), design_sets(job)))
        few = deciding(System(replace(job, skim=())))[0]
        found += min(each.spare_psi for each in few) < least + 1e-3
    assert found >= 18


@pytest.fixture
def blind_skim(monkeypatch):
    """Finds only the first four sprinklers, and the sets that it is told of."""

    def skimmed(system, room):
        heads = {head.at: head for head in room.sprinklers}
        sets = (room.names[:4], *system.job.skim)
        return [system.demand(room._replace(sprinklers=tuple(map(heads.get, s)))) for s in sets]

    monkeypatch.setattr(large_rooms, "skimmed", skimmed)


@pytest.mark.usefixtures("blind_skim")
@pytest.mark.parametrize("goal", ["material", "practical"])
def test_sizes_pass_on_every_set_whatever_the_skim_misses(goal):
    sizing = mpsize.choose_sizes(room("loop"), minimize=goal, time_limit=3600)
    assert sizing.job.skim is None and sizing.report.passed
    assert balance_job(sizing.job, sets=design_sets(sizing.job)).passed
    assert sizing.report.margin_psi >= 5 * (goal == "practical")
    assert "skimmed" in [finding.code for finding in sizing.findings]


@pytest.mark.usefixtures("blind_skim")
def test_a_verdict_never_rests_on_a_skim():
    job = job_of(case("plans/room-of-thirty") | KINDS["hose"])
    skimming = replace(job, skim=())
    assert balance_job(skimming).passed and not mpsize.calculate(skimming).passed
