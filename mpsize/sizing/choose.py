"""Choosing sizes for a job, verifying them, and working out what else the plumber will ask."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile

from mpsize.catalog.names import pipe_label
from mpsize.domestic.capacity import distribution_material
from mpsize.hydraulics.shortfalls import fails
from mpsize.hydraulics.system import System
from mpsize.job.build import place_in_job
from mpsize.job.checks import check_job
from mpsize.job.findings import pipe_names
from mpsize.job.model import Job
from mpsize.job.runs import run_of
from mpsize.reading.fields import Reader
from mpsize.report import changes
from mpsize.report.calculate import calculate
from mpsize.report.model import Report
from mpsize.report.outcome import work_job
from mpsize.report.verdict import judge
from mpsize.sizing import pace, practical
from mpsize.sizing.materials import price
from mpsize.sizing.model import NextMeter, Sizing
from mpsize.sizing.search import Clock, Question
from mpsize.sizing.shortfall import shortfall_and_remedies
from mpsize.sizing.solve import solve
from mpsize.sizing.space import SERVICE, Design, Space, cost_of, idle_pipes
from mpsize.values.errors import InputError, Problem, SolveError
from mpsize.values.findings import Finding, Progress
from mpsize.values.text import listed
from mpsize.values.units import nominal
from mpsize.values.wording import either, key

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
        before, space = clock.left(), space_for(job)
        setup_s = before - clock.left()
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
        cut_short = clock.ran_out and found.job is None
        notes = _limits_of_search(space, found, cut_short)
        return replace(found, cut_short=cut_short, findings=[*found.findings, *notes])


def _limits_of_search(space: Space, found: Sizing, cut_short: bool) -> Iterator[Finding]:
    if cut_short:
        fact = "Time ran out, so less pressure or a smaller change than is shown may be enough."
        yield Finding("warn", "out_of_time", fact, either("Try a longer --time-limit."))
    if rooms := [room.place for room in pace.skimmed_rooms(space)]:
        fact = (
            f"Any saving, shortfall or remedy shown is an estimate: in {listed(rooms)} it rests on "
            "the combinations of sprinklers that seemed worst."
        )
        checked = " The sizes themselves were checked on all of them." if found.job else ""
        yield Finding("note", "skimmed", fact + checked)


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
    if space.readings and minimize == "material" and clock.left() > 0:
        findings += _worth_asking(
            space, question, design, clock.aside("Costing the open questions")
        )
    order_cost, order_proven = None, False
    if question.in_order and minimize == "material":
        free = question._replace(in_order=False)
        order_cost, order_proven = _saving(
            space, free, design, clock.aside("Costing the order rule")
        )
    return replace(
        chosen,
        single_size_cost=_single_size_cost(space, chosen.report, clock),
        in_order=space.in_order(design),
        order_cost=order_cost,
        order_cost_proven=proven and order_proven and not pace.skimmed_rooms(space),
        next_meter=_next_meter(
            space, question, design, chosen.report, clock.aside("Trying a larger meter")
        )
        if clock.left() > 0
        else None,
        findings=[*findings, *chosen.findings],
    )


def sizing_of(job: Job, sized: Job, minimize: str, proven: bool) -> Sizing:
    """Puts the sizes through the ordinary calculation. Only what no size can cure may fail it."""
    report = calculate(sized)
    balanced = report.results.hydraulic
    if sized.skim is not None and balanced and balanced.passed is False:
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
        findings=list(_notes(job, sized, report)),
    )


def _practical(space: Space, in_order: bool, clock: Clock, search: Clock) -> Sizing:
    job = space.job
    sized, proven = practical.practical_sizes(job, search.share(0.5), in_order)
    if sized:
        return replace(sizing_of(job, sized, "practical", proven), in_order=in_order)
    bend = practical.bending(job, clock.share(0.4, "Trying other sizes"), in_order)
    remedies = practical.what_would_pass(
        job, clock.share(0.6, "Calculating the remedies"), in_order
    )
    if bend:
        return Sizing(
            None, None, proven, None, "practical", remedies=[*remedies, bend[0]], bent=bend[1]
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


def _passes(space: Space, job: Job) -> bool:
    return all(work_job(each).passed for each in (job, *(read(job) for read in space.readings)))


def _worth_asking(
    space: Space, question: Question, design: Design, clock: Clock
) -> Iterator[Finding]:
    """The questions that keep the sizes above those of the job as described."""
    plain = space.described
    smaller = solve(plain, question, clock, design).design
    if smaller is None or space.cost(smaller) > space.cost(design) - 1e-9:
        return
    saved = 100 * (1 - space.cost(smaller) / space.cost(design))
    for asked in judge(plain.job_for(smaller)).doubts:
        if asked.turns:
            fact = (
                f"{asked.doubt.question} These sizes also pass {asked.words.rstrip(',')}. If "
                "the job "
                f"is right as described, smaller ones pass, and save up to {saved:.1f}% of "
                "the pipe."
            )
            yield Finding("note", "could_be_smaller", fact, asked.doubt.fix)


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


def _saving(space: Space, question: Question, design: Design, clock: Clock) -> tuple[float, bool]:
    """What a looser question saves against this design, and whether that is the most it can."""
    better, proven = solve(space, question, clock, design) if clock.worthwhile else (None, False)
    return max(space.cost(design) - space.cost(better or design), 0.0), proven


def _single_size_cost(space: Space, report: Report | None, clock: Clock) -> float | None:
    """The set that governs the chosen sizes is tried first, since it is quick and likely
    to fail.
    """
    balanced = report.results.hydraulic if report else None
    for design in takewhile(lambda _: clock.left() > 0, space.single_sizes()):
        with suppress(SolveError):
            if space.faults(design):
                continue
            job = space.job_for(design)
            if balanced and fails(system := System(job), system.demand(balanced.demand.design_set)):
                continue
            if _passes(space, job):
                return space.cost(design)
    return None


def _next_meter(
    space: Space, question: Question, design: Design, report: Report | None, clock: Clock
) -> NextMeter | None:
    larger = changes.larger_meter(space.job)
    if larger is None or larger[1].meter is None or report is None or report.margin_psi is None:
        return None
    margin = work_job(replace(report.job, meter=larger[1].meter)).margin_psi
    roomier = Space(larger[1]).doubting() if space.readings else Space(larger[1])
    saving = _saving(roomier, question, design, clock)[0] if question.goal == "material" else None
    return NextMeter(
        larger[1].meter.size, None if margin is None else margin - report.margin_psi, saving
    )


def _notes(job: Job, sized: Job, report: Report) -> Iterator[Finding]:
    idle = [
        job.pipes[index].name for index in sorted(idle_pipes(job)) if not job.pipes[index].locked
    ]
    if idle:
        text = (
            f"Not sized, since no sprinkler or placed fixture draws through: {listed(idle)}. "
            f"Each keeps its size, or is given {nominal('3/4')} if it had none."
        )
        yield Finding("warn", "not_sized", text, "Check them.")
    if any(part.loss_per_100ft is not None and part.pipe.size for part in job.services):
        text = "The service keeps its size, since its loss is given for that size."
        yield Finding("note", "service_kept", text)
    pairs = zip(job.all_pipes, sized.all_pipes, strict=True)
    stale = [new.name for old, new in pairs if old.size != new.size and new.fitting_length_ft]
    if stale:
        text = (
            f"The extra fitting length of {listed(stale)} is used as given, though the size "
            "changed."
        )
        yield Finding("warn", "fitting_length", text, f"Check {key('pipe.fitting_length')}.")
    metric = [
        old
        for old, new in zip(job.all_pipes, sized.all_pipes, strict=True)
        if old.size_mm and not new.size_mm
    ]
    if metric:
        text = (
            f"The sizes chosen for {pipe_names(metric)} are US nominal sizes. Metric plastic pipe "
            "of the same name is narrower."
        )
        yield Finding("warn", "inch_sizes", text)
    unpriced = {
        run_of(p, job.catalog).section.label for p in sized.all_pipes if price(job, p) is None
    }
    if job.prices and unpriced:
        text = f"There is no price for {listed(sorted(unpriced))}; the cost is estimated by volume."
        yield Finding("note", "unpriced", text)
    water = report.results.water
    if water and water.capacities and not water.pipes:
        size = next((s.size for s in water.capacities if s.flow_gpm >= water.flow_gpm), None)
        pipe = pipe_label(size, distribution_material(sized))
        yield Finding(
            "note", "distribution", f"With this service, the whole domestic demand needs {pipe}."
        )
