"""The one way from a Job to a Report."""

from dataclasses import replace

from mpsize.hydraulics.design_sets import areas_alone
from mpsize.job.model import Job
from mpsize.report import summary
from mpsize.report.advice import remedies
from mpsize.report.model import DoubtMargin, Report, Status
from mpsize.report.not_checked import not_checked
from mpsize.report.outcome import Outcome, by_level
from mpsize.report.sources import merged, source_findings, sources_read
from mpsize.report.unused import unused_input
from mpsize.report.verdict import judge
from mpsize.values.errors import InputError, Problem
from mpsize.values.findings import Finding, Progress
from mpsize.values.text import counted

_NOT_HYDRAULIC = ("uncovered", "shadow", "spacing", "below_listing")


def calculate(job: Job, progress: Progress | None = None) -> Report:
    """Run every calculation that applies to the job.

    Raises InputError for a job past the limits, and SolveError if its network cannot be balanced.
    """
    unsized = [pipe for pipe in job.all_pipes if pipe.size is None and pipe.bore_in is None]
    if unsized:
        message = "It has no size. Give one, or have the sizes chosen first."
        raise InputError(Problem(pipe.name, message) for pipe in unsized[:50])
    if job.skim is not None:
        job = replace(job, skim=None)
    status, outcome, doubts, findings = judge(job, progress)
    results = outcome.results
    sources = merged([*outcome.sources, *sources_read(job, results)])
    short = any(f.level == "fail" and f.code not in _NOT_HYDRAULIC for f in outcome.findings)
    return Report(
        status,
        outcome.margin_psi,
        by_level([*findings, *unused_input(job, results), *source_findings(job, sources)]),
        job,
        results,
        _headline(job, status, outcome, findings),
        [*summary.checks(results), *summary.coverage_check(job)],
        summary.budget(outcome),
        summary.rooms(results),
        remedies(job, outcome) if short else [],
        sources,
        not_checked(job, results),
        [
            DoubtMargin(
                code, doubt.question, not turns if words else None, other and other.margin_psi
            )
            for code, doubt, words, other, turns in doubts
        ],
    )


def _headline(job: Job, status: Status, outcome: Outcome, findings: list[Finding]) -> str:
    if status == "incomplete":
        first, *more = (finding.question for finding in findings if finding.question)
        return f"{first} And {counted(len(more), 'more question')}." if more else first
    partly = job.standard != "13" and areas_alone(job)
    return summary.headline(outcome) + (", in the named design areas only" if partly else "")
