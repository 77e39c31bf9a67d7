"""Balancing a room's sets all at once must give what balancing them one by one gives."""

import random
from functools import cache

import pytest

from mpsize import SolveError
from mpsize.hydraulics import large_rooms, many_sets, sweep
from mpsize.hydraulics.balanced import balance_job, deciding, search
from mpsize.hydraulics.design_sets import design_sets
from mpsize.hydraulics.system import System
from tests.support.jobs import case, hall, job_of, pipe

# In 14 a branch is nearly stopped by its velocity pressure. In 23 two are, and it never settles.
SEEDS = [seed for seed in range(48) if seed != 23]


def awkward_hall(seed):
    """With some of: loops, check valves, a hose, a high point, a device, a reducing valve, velocity
    pressure and an allowance out in the piping.
    """
    rng, data = random.Random(seed), hall(seed, 11, loops=seed % 3)
    tees = [f"T{n}" for n in range(11)]
    if seed % 3 == 0 or rng.random() < 0.3:
        data["draw"] = [{"at": rng.choice(tees), "flow": rng.randint(2, 15)}]
    if seed % 4 < 2:
        data["elevation"] = {rng.choice(tees[3:]): rng.randint(40, 130)}
    if seed % 5 < 3:
        loss = [4, [[0, 0], [20, 4], [300, 9]], [[10, 1], [50, 3], [95, 12]]][seed % 5]
        data["device"] = [{"at": rng.choice(["T0", "T0", "S3"]), "loss": loss}]
    if seed % 5 == 3:
        data["device"] = [{"at": "T0", "loss": [[0, 1], [300, 9]], "outlet": rng.randint(40, 160)}]
    for row in data["pipe"][22:] if rng.random() < 0.5 else ():
        row |= {"material": "copper L", "fittings": {"check_valve": 1}}
    data["velocity_pressure"] = rng.random() < 0.35
    for row in data["pipe"] if data["velocity_pressure"] else ():
        row["size"] = {"3/4": "1", "1": "1-1/2", "1-1/4": "2"}[row["size"]]
    data["supply"] |= {"pressure": rng.randint(150, 330), "residual": 145}
    return job_of(data)


@cache
def one_by_one(seed):
    job = awkward_hall(seed)
    return search(System(job), design_sets(job)), balance_job(job)


def extremes(demands):
    return [
        min(d.spare_psi for d in demands),
        max(d.flow_gpm for d in demands),
        max((d.first_node_psi - d.suction[0] for d in demands if d.suction), default=0),
        max((through.flow_gpm for d in demands for through in d.in_line), default=0),
    ]


def verdict(balanced):
    """A failing room need not show every lesser way in which it fails."""
    return balanced.passed, balanced.findings[:1] if not balanced.passed else balanced.findings


@pytest.mark.parametrize("seed", SEEDS)
def test_the_extremes_and_the_verdict_are_those_of_all_the_sets(monkeypatch, seed):
    every, balanced = one_by_one(seed)
    monkeypatch.setattr(large_rooms, "MOST_ONE_BY_ONE", 0)
    monkeypatch.setattr(sweep, "_AT_ONCE", 200)
    job = awkward_hall(seed)
    few, count = deciding(System(job))
    assert len(few) < count == len(every) == 330
    assert extremes(few) == pytest.approx(extremes(every), abs=5e-4)
    assert verdict(balance_job(job)) == verdict(balanced)


def test_those_rooms_pass_and_fail_in_every_way():
    found = [one_by_one(seed)[1] for seed in SEEDS]
    kinds = {(f.level, f.code) for balanced in found for f in balanced.findings}
    assert kinds >= {("fail", code) for code in ("balanced_short", "off_curve", "reducing_valve")}
    assert ("warn", "suction") in kinds and 10 < sum(balanced.passed for balanced in found) < 38


def test_a_set_that_cannot_be_balanced_at_all_leaves_no_result(monkeypatch):
    monkeypatch.setattr(large_rooms, "MOST_ONE_BY_ONE", 0)
    with pytest.raises(SolveError, match="did not settle"):
        balance_job(awkward_hall(23))


def test_a_set_that_does_not_settle_is_calculated_alone(monkeypatch):
    monkeypatch.setattr(large_rooms, "MOST_ONE_BY_ONE", 0)
    monkeypatch.setattr(many_sets, "MOST_STEPS", 1)
    assert len(deciding(System(awkward_hall(1)))[0]) == 330


def test_a_sweep_that_disagrees_with_the_ordinary_calculation_is_not_trusted(monkeypatch):
    balance = many_sets.ManySets.balance
    monkeypatch.setattr(large_rooms, "MOST_ONE_BY_ONE", 0)
    monkeypatch.setattr(many_sets.ManySets, "balance", lambda *given: balance(*given) * 0.99)
    assert len(deciding(System(awkward_hall(1)))[0]) == 330


def test_a_looped_room_of_thirty_needs_few_of_its_27405_sets():
    data = case("plans/room-of-thirty")
    data["pipe"].append(pipe("T5", "T7", length=20))
    few, count = deciding(System(job_of(data)))
    assert (count, len(few) < 274) == (27405, True)
