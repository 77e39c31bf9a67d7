"""Keeping the time limit on a job whose one calculation is slow."""

from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice

from mpsize.hydraulics.design_sets import DesignSet, count_sets, large_rooms, open_at_once
from mpsize.hydraulics.large_rooms import can_sweep, means_for
from mpsize.hydraulics.system import System
from mpsize.job.model import Job
from mpsize.report.outcome import work_job
from mpsize.sizing.search import Clock
from mpsize.sizing.space import Space
from mpsize.values.errors import SolveError

# A job with fewer pipes and no large room is calculated in a few hundredths of a second.
_MANY_PIPES = 200
_SAMPLE = 100
_SWEEP_GAIN = 6
# Times vary from run to run.
_CAUTION = 1.25


def skimming(job: Job) -> Job:
    """The job as a search should try it."""
    return replace(job, skim=()) if job.skim is None and has_large_room(job) else job


def has_large_room(job: Job) -> bool:
    return bool(job.sprinklers and large_rooms(job))


def skimmed_rooms(space: Space) -> list[DesignSet]:
    """Those that the search skims, as the job is described."""
    if space.job.skim is None:
        return []
    system = System(space.by_service[0])
    return [room for room in large_rooms(space.job) if means_for(system, room) == "skim"]


def seconds_to_calculate(space: Space, clock: Clock) -> tuple[float, float]:
    """About how long one design takes to try on every reading, and to calculate in full."""
    if len(space.job.pipes) < _MANY_PIPES and not has_large_room(space.job):
        return 0.0, 0.0
    job, before = space.job_for(space.single_sizes()[-1]), clock.used()
    trial = unskimmed = 0.0
    with suppress(SolveError):
        work_job(job)
        trial = clock.used() - before
        for room in skimmed_rooms(space):
            system, count, before = System(job), open_at_once(job), clock.used()
            sets = count_sets([room], count)
            for heads in islice(combinations(room.sprinklers, count), 0, None, sets // _SAMPLE):
                system.demand(DesignSet(room.place, heads))
            one_by_one = (clock.used() - before) * (sets // _SAMPLE)
            unskimmed += one_by_one / (_SWEEP_GAIN if can_sweep(system, room) else 1)
    times = _CAUTION * (1 + len(space.readings))
    return trial * times, (trial + unskimmed) * times
