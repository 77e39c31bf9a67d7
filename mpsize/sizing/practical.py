"""Sizes that a plumber would install: the least material within a few habits of the trade."""

from collections.abc import Iterator
from dataclasses import replace

from mpsize.job.model import Job
from mpsize.reading.parse import inches
from mpsize.report import changes
from mpsize.report.model import Remedy
from mpsize.report.outcome import work_job
from mpsize.sizing.search import Clock, Question
from mpsize.sizing.solve import solve
from mpsize.sizing.space import Space
from mpsize.values.units import nominal, psi
from mpsize.values.wording import either, key

SPARE_PSI = 5.0
_MOST_STEPS_UP = 2


def keeps_spare(job: Job) -> bool:
    """The code's size table has no margin to keep."""
    stated = job.supply.states_margin or job.supply.margin_psi or job.supply.margin_percent
    return not stated if job.sprinklers else job.domestic.method != "table" and not stated


def _held(job: Job, spare: bool) -> Job:
    if spare and keeps_spare(job):
        margin = job.supply._replace(margin_psi=SPARE_PSI)
        job = replace(job, supply=margin) if job.sprinklers else changes.boosted(job, -SPARE_PSI)
    pipes = (s._replace(pipe=s.pipe._replace(locked=bool(s.pipe.size))) for s in job.services)
    return replace(job, services=tuple(pipes))


def practical_sizes(
    job: Job, clock: Clock, in_order: bool = True, spare: bool = True, habits: bool = True
) -> tuple[Job | None, bool]:
    """The sized job, and whether the search was complete. It passes on every reading of the job's
    doubts, or failing that as described.
    """
    plain = Space(_held(job, spare), practical=habits)
    doubting = plain.doubting()
    for space in (doubting, plain) if doubting.readings else (plain,):
        design, proven = solve(space, Question("material", in_order), clock.share(0.7))
        if design:
            pairs = zip(job.all_pipes, space.job_for(design).all_pipes, strict=True)
            return changes.resized(
                job, [new._replace(locked=old.locked) for old, new in pairs]
            ), proven
        if clock.overdue:
            return None, False
    return None, proven


def _larger_service(job: Job) -> tuple[str, Job] | None:
    stated = [inches(part.pipe.size) for part in job.services if part.pipe.size]
    services, size = [], None
    for part in job.services:
        if part.pipe.size and inches(part.pipe.size) == min(stated):
            sizes = job.catalog.sizes(part.pipe.material)
            size = next((each for each in sizes if inches(each) > min(stated)), None)
            if size is None or part.pipe.bore_in:
                return None
            part = part._replace(pipe=part.pipe.sized(size), loss_per_100ft=None)
        services.append(part)
    return (
        (f"Use a {nominal(size)} service", replace(job, services=tuple(services))) if size else None
    )


def _changes(job: Job) -> Iterator[list[tuple[str, Job]]]:
    """Each kind of change, in growing steps."""
    ladders = []
    for step in (changes.larger_meter, _larger_service):
        ladder, changed = list[tuple[str, Job]](), step(job)
        while changed and len(ladder) < _MOST_STEPS_UP:
            ladder.append(changed)
            changed = step(changed[1])
        ladders.append(ladder)
    yield from ladders
    yield from ([bypass] for bypass in list(changes.bypasses(job))[:3])


def what_would_pass(job: Job, clock: Clock, in_order: bool) -> list[Remedy]:
    """Changes to the supply side with which practical sizes pass."""

    def first(steps: list[tuple[str, Job]]) -> list[Remedy]:
        passing = (
            Remedy(text, None, True)
            for text, changed in steps
            if clock.left() > 0 and practical_sizes(changed, clock.share(0.4), in_order)[0]
        )
        found = next(passing, None)
        return [found] if found else []

    meters, services, *bypasses = _changes(job)
    found = [remedy for steps in (meters, services, *bypasses) for remedy in first(steps)]
    both = (
        (f"{meter} and {service.removeprefix('Use ')}", replace(b, meter=a.meter))
        for service, b in services
        for meter, a in meters
    )
    return found or first(list(both))


def bending(job: Job, clock: Clock, in_order: bool) -> tuple[Remedy, Job] | None:
    """The least bending of the habits with which sizes pass."""
    larger = f"a pipe larger than the one that feeds it{either(' (--any-order)')}"
    margin = f"to spare (set {key('supply.margin')})"
    for ordered, spare, habits in dict.fromkeys(
        ((False, True, True), (in_order, False, True), (False, False, True), (False, False, False))
    ):
        if (ordered, spare or not keeps_spare(job), habits) == (
            in_order,
            True,
            True,
        ) or clock.left() <= 0:
            continue
        sized, _ = practical_sizes(job, clock.share(0.4), ordered, spare, habits)
        if sized:
            left = psi(work_job(sized).margin_psi or 0.0)
            bends = [larger] * (ordered != in_order)
            bends += [f"only {left} {margin}"] * (not spare and keeps_spare(job))
            bends += [f"more changes of size{either(' (--minimize material)')}"] * (not habits)
            return Remedy(f"Or bend a rule, and accept {' and '.join(bends)}", None, True), sized
    return None
