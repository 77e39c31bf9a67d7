"""What else a plumber will ask once sizes are chosen, as far as there is time for it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile

from mpsize.hydraulics.shortfalls import fails
from mpsize.hydraulics.system import System
from mpsize.job.model import Job
from mpsize.report import changes
from mpsize.report.model import Report
from mpsize.report.outcome import work_job
from mpsize.report.verdict import judge
from mpsize.sizing import pace
from mpsize.sizing.model import NextMeter, Sizing
from mpsize.sizing.search import Clock, Question
from mpsize.sizing.solve import solve
from mpsize.sizing.space import Design, Space
from mpsize.values.errors import SolveError
from mpsize.values.findings import Finding


def with_asides(
    chosen: Sizing, space: Space, question: Question, design: Design, clock: Clock
) -> Sizing:
    findings: list[Finding] = []
    if space.readings and question.goal == "material" and clock.left() > 0:
        findings += _worth_asking(
            space, question, design, clock.aside("Costing the open questions")
        )
    order_cost, order_proven = None, False
    if question.in_order and question.goal == "material":
        free = question._replace(in_order=False)
        order_cost, order_proven = _saving(
            space, free, design, clock.aside("Costing the order rule")
        )
    return replace(
        chosen,
        single_size_cost=_single_size_cost(space, chosen.report, clock),
        order_cost=order_cost,
        order_cost_proven=chosen.proven and order_proven and not pace.skimmed_rooms(space),
        next_meter=_next_meter(
            space, question, design, chosen.report, clock.aside("Trying a larger meter")
        )
        if clock.left() > 0
        else None,
        findings=[*findings, *chosen.findings],
    )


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


def _saving(space: Space, question: Question, design: Design, clock: Clock) -> tuple[float, bool]:
    """What a looser question saves against this design, and whether that is the most it can."""
    better, proven = solve(space, question, clock, design) if clock.worthwhile else (None, False)
    return max(space.cost(design) - space.cost(better or design), 0.0), proven


def _passes(space: Space, job: Job) -> bool:
    return all(work_job(each).passed for each in (job, *(read(job) for read in space.readings)))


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
