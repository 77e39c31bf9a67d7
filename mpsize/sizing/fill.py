"""Sizes for just the pipes that have none."""

from dataclasses import replace

from mpsize.job.model import Job
from mpsize.report import changes
from mpsize.sizing import choose, practical
from mpsize.sizing.pace import skimming
from mpsize.sizing.search import Clock
from mpsize.sizing.space import SERVICE, Space

_GENEROUS_IN = 1.5


def keeping_sizes(job: Job) -> Job:
    """With each pipe that has a size locked."""
    pipes = [pipe._replace(locked=bool(pipe.size)) for pipe in job.all_pipes]
    return changes.resized(job, pipes)


def locked_as(sized: Job, before: Job) -> Job:
    locks = [pipe.locked for pipe in before.all_pipes] + [False] * len(sized.pipes)
    pipes = zip(sized.all_pipes, locks, strict=False)
    locked = changes.resized(sized, [pipe._replace(locked=lock) for pipe, lock in pipes])
    return locked if locked.skim is None else replace(locked, skim=None)


def generous(job: Job) -> Job:
    """In the largest sizes that are still practical, whether or not they pass."""
    space = Space(job)
    stated = space.options[SERVICE][0].inches if len(space.options[SERVICE]) == 1 else 0.0
    size = min(stated or _GENEROUS_IN, _GENEROUS_IN)
    return space.job_for({index: space.at_least(index, size) for index in space.options})


def with_every_size(job: Job, seconds: float) -> Job:
    """Practical sizes if any pass; else any that pass; else generous ones."""
    if all(pipe.size or pipe.bore_in for pipe in job.all_pipes):
        return job
    choose.check_request(job, "practical", seconds)
    held, clock = skimming(keeping_sizes(job)), Clock(seconds)
    choose.space_for(held)
    sized, _ = practical.practical_sizes(held, clock.share(0.5))
    bend = None if sized else practical.bending(held, clock, True)
    return locked_as(sized or (bend[1] if bend else generous(held)), job)
