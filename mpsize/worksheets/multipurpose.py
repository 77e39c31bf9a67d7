"""The multipurpose worksheet: every pair is worked, and the one with the least margin is shown."""

from typing import NamedTuple

from mpsize.hydraulics.allowance import Allowance, paper_allowance
from mpsize.hydraulics.design_sets import DesignSet, compartments, sets_of
from mpsize.job.model import Job
from mpsize.supply.chain import Chain
from mpsize.values.findings import Finding, Progress
from mpsize.values.text import listed
from mpsize.values.units import psi
from mpsize.worksheets import multipurpose_rules as rules_of
from mpsize.worksheets.columns import Column, columns_for
from mpsize.worksheets.form import load_form
from mpsize.worksheets.rules import Given, Line, Rule, printed_cells, sheet_lines, work_out
from mpsize.worksheets.supply_lines import (
    NOT_GIVEN,
    off_curve,
    optimistic_service,
    sprinkler_chain,
    supply_lines,
    unless_given,
)

_SHEET = "Multipurpose worksheet"


class Worked(NamedTuple):
    """The worksheet's cells for one design set."""

    design_set: DesignSet
    columns: list[Column]
    worst: Column
    rules: list[Rule]
    given: dict[str, Given]
    cells: dict[str, float | None]

    @property
    def margin_psi(self) -> float | None:
        needed, available = self.cells["i"], self.cells["j"]
        return None if needed is None or available is None else round(available - needed, 2)

    @property
    def spare_psi(self) -> float:
        """The margin, or a stand-in that ranks the sets where there is no margin to give."""
        if self.margin_psi is not None:
            return self.margin_psi
        losses = [self.cells[cell] for cell in ("6", "9", "11", "i")]
        unknown = None in losses or self.given["5"].working != NOT_GIVEN
        return -sum(loss or 0.0 for loss in losses) - (1e6 if unknown else 0.0)


class MultipurposeSheet(NamedTuple):
    """`margins` holds each compartment's worst set and its margin, least first."""

    passed: bool | None
    worked: Worked
    lines: dict[str, Line]
    allowance: Allowance
    margins: list[tuple[DesignSet, float | None]]
    by_formula: list[str]
    findings: list[Finding]


def beyond_the_form(job: Job) -> str | None:
    """Why the paper worksheet cannot express this job; None if it can."""
    if job.topology.fire_loops:
        return "looped piping"
    if job.standard == "13R" and any(len(room.sprinklers) > 2 for room in compartments(job)):
        return "more than two sprinklers flowing"
    return None


def work_set(job: Job, design_set: DesignSet, allowance_gpm: float) -> Worked:
    form = load_form("multipurpose")
    columns, cells = columns_for(job, design_set)
    rules = [rules_of.flow_rule(columns, allowance_gpm)]
    rules += [rule for c in columns for rule in rules_of.column_rules(job.catalog, c, columns)]
    cells = work_out(rules, cells)
    given = _from_supply(job, design_set, cells["1"] or 0.0)
    worst = rules_of.most_demanding(columns, cells)
    rest = [*unless_given(rules_of.SUPPLY_RULES, given), *rules_of.closing_rules(columns, worst)]
    cells = work_out(rest, cells | printed_cells(form, given))
    return Worked(design_set, columns, worst, rules + rest, given, cells)


def line_12(job: Job, design_set: DesignSet, flow_gpm: float) -> float | None:
    """What is left for the piping with this flow on line 1, whatever its sizes."""
    given = _from_supply(job, design_set, flow_gpm)
    cells = printed_cells(load_form("multipurpose"), given)
    return work_out(unless_given(rules_of.SUPPLY_RULES, given), cells)["12"]


def _from_supply(job: Job, design_set: DesignSet, flow_gpm: float) -> dict[str, Given]:
    chain = sprinkler_chain(job, design_set.sprinklers)
    return supply_lines(job, chain, flow_gpm, ("6", "9", "11"))


def fill_multipurpose(job: Job, progress: Progress | None = None) -> MultipurposeSheet:
    allowance = paper_allowance(job)
    sets = sets_of(job, 2)
    worst: dict[str, Worked] = {}
    for index, design_set in enumerate(sets):
        if progress and index % 64 == 0:
            progress("Calculating each pair", index, len(sets))
        found = work_set(job, design_set, allowance.flow_gpm)
        if found.spare_psi < worst.setdefault(design_set.place, found).spare_psi:
            worst[design_set.place] = found
    ranked = sorted(worst.values(), key=lambda found: found.spare_psi)
    worked = ranked[0]
    names = listed(worked.design_set.names)
    findings = off_curve(job, worked.given, ("5", "9", "11"), _SHEET)
    if worked.margin_psi is not None and worked.margin_psi < 0:
        text = f"{_SHEET}: {psi(-worked.margin_psi)} short with {names} flowing."
        findings.append(Finding("fail", "worksheet_short", text))
    passed = job.supply.verdict(failed=bool(findings))
    findings += optimistic_service(Chain(job, "sprinklers"), worked.cells["1"] or 0.0, _SHEET)
    remarks = {
        "1": Given(None, names + (f", plus {allowance.reason}" if allowance.flow_gpm else "")),
        "h": Given(None, f"{worked.worst.name}, {worked.worst.sprinkler}"),
    }
    meter = job.meter.size if job.meter else None
    form = load_form("multipurpose")
    by_formula = [
        column.name
        for column in worked.columns
        if column.section
        and not job.catalog.printed_loss(column.section, worked.cells[column.cell("gpm")] or 0.0)
    ]
    return MultipurposeSheet(
        passed,
        worked,
        sheet_lines(form, worked.rules, worked.cells, worked.given | remarks, meter),
        allowance,
        [(found.design_set, found.margin_psi) for found in ranked],
        by_formula,
        findings,
    )
