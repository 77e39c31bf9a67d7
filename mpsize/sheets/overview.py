"""A Report's summary as blocks: project, verdicts, margins, pressure budget and advice."""

from typing import NamedTuple

from mpsize.hydraulics.design_sets import areas_alone
from mpsize.job.model import STANDARDS
from mpsize.report.model import Remedy, Report
from mpsize.sheets.blocks import LEVELS, SEEN, STATUSES, VERDICTS, Grid, facts
from mpsize.values.text import counted, listed
from mpsize.values.units import Units, amount, psi
from mpsize.values.wording import PAPER, Voice

METRIC_NOTE = "Calculated in US units and converted, so a last digit may not add up."


class Bar(NamedTuple):
    """Where the pressure goes. Each part is a label, a value, and its share of the bar."""

    title: str
    parts: list[tuple[str, str, float]]
    total: str
    available_share: float | None


def headline(report: Report, units: Units) -> str:
    return f"{STATUSES[report.status]}: {units.text(report.headline)}"


def basis(report: Report) -> str:
    """The standard and the code that the job is designed to."""
    job = report.job
    names = [STANDARDS[job.standard]] if job.standard else []
    names += [job.code.title] if report.results.water else []
    if names and job.project.edition:
        names[0] += f" ({job.project.edition})"
    return " and ".join(names)


def project(report: Report, units: Units) -> Grid:
    about = report.job.project
    plumber = ", ".join(filter(None, (about.plumber, about.license and f"license {about.license}")))
    rows = [("Project", about.name), ("Address", about.address), ("Owner", about.owner)]
    rows += [("Permit number", about.permit), ("Parcel number", about.parcel)]
    size = [counted(about.dwelling_units, "dwelling")] if about.dwelling_units > 1 else []
    size += [f"{about.stories}-story"] if about.stories else []
    size += [units.text(amount(about.floor_area_ft2, "ft²"))] if about.floor_area_ft2 else []
    rows += [
        ("Building", ", ".join(size)),
        ("Contractor", about.contractor),
        ("Plumber", plumber),
        ("Phone", about.phone),
        ("Date", about.date),
        ("Design standard", basis(report)),
        (
            "Pressure data",
            ", ".join(filter(None, (report.job.supply.source, report.job.supply.date))),
        ),
    ]
    return facts("", rows)


def checks(report: Report, units: Units) -> Grid:
    verdicts = VERDICTS | ({True: "as described:"} if report.status == "incomplete" else {})
    rows = [[c.name, verdicts[c.passed], units.text(c.text)] for c in report.checks]
    return Grid(
        "", (), "lll", rows, strong=[i for i, c in enumerate(report.checks) if c.passed is False]
    )


def governing(report: Report) -> str:
    balanced = report.results.hydraulic
    if balanced is None:
        return ""
    chosen = balanced.demand.design_set
    if len(chosen.names) == 1:
        return f"{balanced.governing}, alone in {chosen.place}"
    return f"{listed(chosen.names)} ({chosen.place}); {balanced.governing} is the most demanding"


def governing_elsewhere(report: Report) -> str:
    """Empty where both calculations find the same room the hardest."""
    _, sheet, _, balanced = report.results
    if (
        not (sheet and balanced)
        or sheet.worked.design_set.place == balanced.demand.design_set.place
    ):
        return ""
    paper = sheet.worked.design_set
    return (
        f"The worksheet is governed by {listed(paper.names)} in {paper.place}, and the balanced "
        f"calculation by {balanced.demand.design_set.place}. Both must pass."
    )


def to_attach(report: Report) -> list[str]:
    """What a reviewer will want, and the package does not hold."""
    job, found = report.job, []
    if not job.plan.drawn:
        found.append(
            "A floor plan to scale, with the "
            + ("sprinklers and piping" if job.sprinklers else "fixtures and piping")
        )
    if job.sprinklers:
        found.append("Data sheets for the sprinklers, pipe and fittings")
        found.append("Sections through any sloped or beamed ceiling, and the freeze protection")
    found.append("The well's or the utility's record of the supply pressure")
    curves = [device.name for device in job.devices if device.loss]
    curves += ["meter"] * bool(job.meter and job.meter.loss is not None) + ["pump"] * bool(
        job.supply.pump
    )
    if curves:
        found.append(f"The maker's data for the {listed(list(dict.fromkeys(curves)))}")
    return found + ["A site plan that shows the service"] * bool(job.services)


def rooms(report: Report, units: Units, most: int | None = None) -> Grid | None:
    if not report.rooms:
        return None
    pressure = units.label("psi")
    headers = ["Design area" if areas_alone(report.job) else "Compartment", "Flowing"]
    headers += [
        f"Flow\n{units.label('gpm')}",
        f"Demand\n{pressure}",
        f"Balanced\nmargin, {pressure}",
    ]
    headers += [f"Worksheet\nmargin, {pressure}"] if report.results.multipurpose else []

    def margin(value: float | None) -> str:
        short = " short" if value is not None and value < 0 else ""
        return units.number(value, "psi") + short or "—"

    rows = [
        [
            room.name,
            listed(room.sprinklers, 4).replace(" and ", ", "),
            units.number(room.flow_gpm, "gpm") or "—",
            units.number(room.pressure_psi, "psi") or "—",
            margin(room.balanced_margin_psi),
            margin(room.worksheet_margin_psi),
        ][: len(headers)]
        for room in report.rooms[:most]
    ]
    more = len(report.rooms) - len(rows)
    note = f"And {more} more, each with a greater margin." if more else ""
    return Grid(
        "Pressure margins, lowest first", headers, "llrrrr"[: len(headers)], rows, note, [0]
    )


def pressure_bar(report: Report, units: Units) -> Bar | None:
    budget = report.budget
    if budget is None:
        return None
    # A gain, such as a valve below the main, lengthens what is available.
    gains = -sum(min(value, 0) for _, value in budget.parts)
    available = None if budget.available_psi is None else budget.available_psi + gains
    scale = max(budget.needed_psi + gains, available or 0.0, 1e-6)
    parts = [
        (label.replace("Height", "Elevation"), units.text(psi(value)), max(value, 0) / scale)
        for label, value in budget.parts
        if abs(value) >= 0.005
    ]
    total = f"Required {psi(budget.needed_psi)}"
    total += "" if budget.available_psi is None else f", available {psi(budget.available_psi)}"
    share = None if available is None else available / scale
    return Bar(f"Where the pressure goes ({budget.title})", parts, units.text(total), share)


def _then(remedy: Remedy) -> str:
    if remedy.passes or remedy.likely:
        return "passes" if remedy.passes else "should pass"
    return "leaves a question" if remedy.asks else "still fails"


def remedies(found: list[Remedy], units: Units, voice: Voice = PAPER) -> Grid | None:
    rows = [
        [
            units.text(voice.say(remedy.text)),
            "" if remedy.gain_psi is None else units.text(f"gains {psi(remedy.gain_psi)}"),
            _then(remedy),
        ]
        for remedy in found
    ]
    return Grid("What would help most", (), "lrl", rows) if rows else None


def findings(
    report: Report, units: Units, voice: Voice | None, levels: str = "fail warn note"
) -> Grid | None:
    """Without a voice, the facts alone, as a permit prints them."""
    shown = [finding for finding in report.findings if finding.level in levels]
    rows = [
        ["QUESTION" if finding.question else LEVELS[finding.level], finding.worded(units, voice)]
        for finding in shown
    ]
    rows += [["Note", METRIC_NOTE]] if units.metric and "note" in levels else []
    strong = [index for index, finding in enumerate(shown) if finding.level == "fail"]
    return (
        Grid("Notes" if "note" in levels else "", (), "ll", rows, strong=strong) if rows else None
    )


def sources(report: Report) -> Grid | None:
    """Each source once, with all that was taken from it."""
    taken: dict[tuple[str, str], list[str]] = {}
    for source in report.sources:
        taken.setdefault((source.citation, SEEN[source.basis]), []).append(source.subject)
    rows = [["; ".join(subjects), *cited] for cited, subjects in taken.items()]
    strong = [index for index, row in enumerate(rows) if row[2] == SEEN["memory"]]
    headers = ["Value", "Source", "How it was obtained"]
    return Grid("Sources used", headers, "lll", rows, strong=strong) if rows else None


def not_checked(report: Report) -> str:
    return f"Not checked: {'. '.join(report.not_checked)}."
