"""Choosing sizes for a job, and verifying them."""

import math
from dataclasses import replace

from mpsize.job.build import place_in_job
from mpsize.job.checks import check_job
from mpsize.job.model import Job
from mpsize.reading.fields import Reader
from mpsize.report import changes
from mpsize.report.calculate import calculate
from mpsize.report.outcome import work_job
from mpsize.sizing import pace, practical
from mpsize.sizing.asides import with_asides
from mpsize.sizing.model import Sizing
from mpsize.sizing.notes import search_notes, size_notes
from mpsize.sizing.search import Clock, Question
from mpsize.sizing.shortfall import shortfall_and_remedies
from mpsize.sizing.solve import solve
from mpsize.sizing.space import SERVICE, Design, Space, cost_of
from mpsize.values.errors import InputError, Problem, SolveError
from mpsize.values.findings import Finding, Progress

GOALS = ("material", "pressure", "practical")


class _Missed(Exception):
    """The full calculation failed on `sets`, which a skim had passed over."""

    def __init__(self, sets: list[tuple[str, ...]]) -> None:
        self.sets = sets


def choose_sizes(
    job: Job, minimize: str, any_order: bool, seconds: float, progress: Progress | None = None
) -> Sizing:
    check_request(job, minimize, seconds)
    clock, job = Clock(seconds, "Choosing sizes", progress), pace.skimming(job)
    while True:
        before, space = clock.used(), space_for(job)
        setup_s = clock.used() - before
        trial_s, full_s = pace.seconds_to_calculate(space, clock)
        # A step that is begun is finished, so none may begin in the last moments.
        steps = clock.sparing(setup_s + 3 * trial_s + seconds / 10)
        try:
            if minimize == "practical":
                found = _practical(space, not any_order, steps, steps.sparing(full_s))
            else:
                found = _least(space, minimize, any_order, steps, steps.sparing(full_s))
        except _Missed as missed:
            known = job.skim or ()
            new = [names for names in missed.sets if names not in known]
            job = replace(job, skim=(*known, *new) if new else None)
            continue
        if pace.skimmed_rooms(space):
            unchecked = [each._replace(passes=False, likely=each.passes) for each in found.remedies]
            found = replace(found, remedies=unchecked)
        cut_short = clock.ran_out and found.job is None
        notes = search_notes(space, found, cut_short)
        return replace(found, cut_short=cut_short, findings=[*found.findings, *notes])


def _least(space: Space, minimize: str, any_order: bool, clock: Clock, search: Clock) -> Sizing:
    """`search` ends in time for the sizes to be checked."""
    job, asked = space.job, Question(minimize, in_order=not any_order)
    design, proven, question = _search(space, asked, search)
    if design is None and space.readings and not search.overdue:
        space = space.described
        design, proven, question = _search(space, asked, search)
    elif design is None and space.readings:
        proven = False
    findings = []
    if design and not any_order and not space.in_order(design):
        text = "Nothing else was found to pass, so a pipe is larger than the one that feeds it."
        findings.append(Finding("warn", "out_of_order", text))
    if design is None:
        return _no_sizes_pass(space, minimize, proven, clock.share(1, "Calculating the remedies"))
    chosen = sizing_of(job, space.job_for(design), minimize, proven)
    chosen = replace(chosen, in_order=space.in_order(design), findings=findings + chosen.findings)
    return with_asides(chosen, space, question, design, clock)


def sizing_of(
    job: Job, sized: Job, minimize: str, proven: bool, spare_psi: float = -math.inf
) -> Sizing:
    """Puts the sizes through the ordinary calculation. Only what no size can cure may fail it.

    `spare_psi` is what they were chosen to keep, beyond any margin that the job states.
    """
    report = calculate(sized)
    balanced = report.results.hydraulic
    if (
        sized.skim is not None
        and balanced
        and (balanced.passed is False or balanced.demand.spare_psi < spare_psi)
    ):
        raise _Missed([demand.design_set.names for demand in balanced.worst])
    sized = report.job
    if report.status == "fails" and work_job(sized).passed is False:
        raise SolveError("The chosen sizes failed their final check, so there is no result.")
    complete = all(pipe.size or pipe.bore_in for pipe in job.all_pipes)
    return Sizing(
        sized,
        report,
        proven,
        minimize=minimize,
        priced=bool(job.prices),
        changes=list(zip(job.all_pipes, sized.all_pipes, strict=True)),
        cost=sum(cost_of(job, pipe) for pipe in sized.all_pipes),
        cost_before=sum(cost_of(job, pipe) for pipe in job.all_pipes) if complete else None,
        findings=list(size_notes(job, sized, report)),
    )


def _practical(space: Space, in_order: bool, clock: Clock, search: Clock) -> Sizing:
    job = space.job
    sized, proven = practical.practical_sizes(job, search.share(0.5), in_order)
    if sized:
        spare_psi = practical.SPARE_PSI * practical.keeps_spare(job)
        return replace(sizing_of(job, sized, "practical", proven, spare_psi), in_order=in_order)
    bend = practical.bending(job, clock.share(0.4, "Trying other sizes"), in_order)
    remedies = practical.what_would_pass(
        job, clock.share(0.6, "Calculating the remedies"), in_order
    )
    if bend:
        return Sizing(
            None,
            None,
            proven,
            None,
            "practical",
            remedies=[*remedies, bend[0]],
            bent=replace(bend[1], skim=None),
        )
    failed = _no_sizes_pass(space, "practical", proven, clock.share(1, "Calculating the remedies"))
    others = (r for r in failed.remedies if not remedies or r.text.startswith("Add a pump"))
    return replace(
        failed,
        remedies=[*remedies, *(others if failed.shortfall_psi else ())],
        findings=failed.findings * (not remedies),
    )


def check_request(job: Job, minimize: str, seconds: float) -> None:
    if minimize not in GOALS or not seconds > 0:
        raise InputError(
            'Minimize "material", "pressure" or "practical", with a time limit above 0 seconds.'
        )
    if not job.supply.known and minimize != "pressure":
        message = "It is missing. Sizes need a pressure to pass on."
        raise InputError([Problem("[supply] pressure", message, ("supply", "pressure"))])
    if not job.sprinklers and minimize == "pressure":
        raise InputError("A job without sprinklers has no demand pressure. Minimize material.")


def space_for(job: Job) -> Space:
    plain = Space(job)
    # A pipe that came without a size has not yet had its fittings looked up.
    names = {"pipe": [{"from": pipe.start, "to": pipe.end} for pipe in job.pipes]}
    reader = Reader(lambda path: place_in_job(names, path))
    check_job(plain.by_service[0], reader, unsized=False, node_rows={})
    reader.finish()
    return plain.doubting()


def _as_given(space: Space) -> Design | None:
    job = space.job
    sizes = {index: [pipe.size] for index, pipe in enumerate(job.pipes)}
    sizes[SERVICE] = [service.pipe.size for service in job.services]
    design = {
        index: place
        for index, options in space.options.items()
        for place, option in enumerate(options)
        if [pipe.size for pipe in option.pipes] == sizes[index]
    }
    return design if len(design) == len(space.options) else None


def _search(space: Space, question: Question, clock: Clock) -> tuple[Design | None, bool, Question]:
    """Gives up the order rule if nothing passes with it, and says which question was answered."""
    given = _as_given(space)
    design, proven = solve(space, question, clock.share(0.5), given)
    if design is None and question.in_order:
        if clock.overdue:
            return None, False, question
        question = question._replace(in_order=False)
        design, proven = solve(space, question, clock.share(0.5), given)
    return design, proven, question


def _no_sizes_pass(space: Space, minimize: str, proven: bool, clock: Clock) -> Sizing:
    job = space.job
    worked = job.supply.known and not clock.overdue
    shortfall, remedies = shortfall_and_remedies(job, clock) if worked else (None, [])
    findings = []
    if shortfall is None and not clock.overdue:
        generous = changes.boosted(space.job_for(space.single_sizes()[-1]), 300)
        findings = [finding for finding in work_job(generous).findings if finding.level == "fail"]
    return Sizing(
        None,
        None,
        proven,
        shortfall,
        minimize,
        bool(job.prices),
        findings=findings,
        remedies=remedies,
    )
