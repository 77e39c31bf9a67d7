"""Chosen sizes as blocks."""

from mpsize.catalog.names import material_label
from mpsize.sheets.blocks import LEVELS, Grid, facts
from mpsize.sizing.model import Sizing
from mpsize.sizing.practical import SPARE_PSI, keeps_spare
from mpsize.values.findings import Finding
from mpsize.values.units import US, amount, gpm, nominal, psi
from mpsize.values.wording import PAPER, Voice


def headline(sizing: Sizing) -> str:
    if sizing.job and sizing.minimize == "practical":
        spare = f", with {psi(SPARE_PSI)} or more to spare" * keeps_spare(sizing.job)
        return US.text(
            f"Practical sizes: {'the least' if sizing.proven else 'little'} pipe in few "
            f"sizes{spare}"
        )
    if sizing.job:
        best = {"material": "least material", "pressure": "least pressure"}[sizing.minimize]
        if sizing.proven:
            return f"Proven optimum: no sizes pass with {best.replace('least', 'less')}"
        return f"Best found, not proven: the {best} of the sizes tried"
    if sizing.minimize == "practical" and sizing.remedies and not sizing.shortfall_psi:
        first = PAPER.say(sizing.remedies[0].text).removeprefix("Or ")
        return US.text(f"NO PRACTICAL SIZES PASS: {first[0].lower()}{first[1:]}")
    lead = "NO SIZES PASS" if sizing.proven else "NO SIZES WERE FOUND TO PASS"
    if sizing.shortfall_psi == 0:
        return f"{lead} in the time allowed, though some do. Allow more time"
    if sizing.cut_short and sizing.shortfall_psi is None and not sizing.proven:
        return f"{lead} in the time allowed. Allow more time"
    if sizing.cut_short:
        return US.text(
            lead + (f": up to {psi(sizing.shortfall_psi)} short" if sizing.shortfall_psi else "")
        )
    why = (
        f"{psi(sizing.shortfall_psi)} short at best"
        if sizing.shortfall_psi
        else "more pressure alone will not help"
    )
    return US.text(f"{lead}: {why}")


def changes(sizing: Sizing) -> Grid:
    rows = [
        [
            after.name,
            material_label(after.material) or "by ID",
            US.number(after.length_ft, "ft"),
            before.size or "—",
            after.size or "—",
            "locked" if after.locked else "changed" if before.size != after.size else "",
        ]
        for before, after in sizing.changes
    ]
    strong = {index for index, row in enumerate(rows) if row[-1] == "changed"}
    return Grid(
        "Sizes", ["Pipe", "Material", "ft", "Before", "After", ""], "llrrrl", rows, strong=strong
    )


def summary(sizing: Sizing) -> Grid:
    def cost(value: float) -> str:
        return f"{value:,.2f}" if sizing.priced else amount(value, "gal", 2)

    def against(other: float | None) -> str:
        if not other or sizing.cost is None:
            return ""
        change = 100 * (sizing.cost - other) / other
        word = "less" if change < 0 else "more"
        return f"{cost(other)}; these take " + (
            f"{abs(change):.1f}% {word}" if abs(change) >= 0.05 else "the same"
        )

    rows = [
        ("Pipe cost" if sizing.priced else "Pipe volume", cost(sizing.cost or 0.0)),
        ("Before", against(sizing.cost_before)),
        ("Smallest single size", against(sizing.single_size_cost)),
    ]
    balanced = sizing.report.results.hydraulic if sizing.report else None
    if balanced:
        rows.append(("Demand", f"{gpm(balanced.total_gpm)} at {psi(balanced.demand.pressure_psi)}"))
    if sizing.order_cost is not None:
        certain = sizing.order_cost_proven
        text = "costs nothing" if certain else "cost not known; choose again in any order to see"
        if sizing.order_cost >= 0.005:
            text = f"costs {'' if certain else 'at least '}{cost(sizing.order_cost)}"
            text += ", which any order would save"
        rows.append(("No larger than its feeder", text))
    if sizing.next_meter:
        size, gain, saving = sizing.next_meter
        text = "" if gain is None else f"would gain {psi(gain)}"
        text += f" and save {cost(saving)} of pipe" if saving and saving >= 0.005 else ""
        rows.append((f"A {nominal(size)} meter", text and f"{text}. Your meter is kept."))
    return facts("Pipe required", [(US.text(label), US.text(text)) for label, text in rows])


def notes(sizing: Sizing, voice: Voice) -> Grid | None:
    return remarks("About these sizes" if sizing.job else "Why", sizing.findings, voice)


def remarks(title: str, findings: list[Finding], voice: Voice) -> Grid | None:
    rows = [[LEVELS[finding.level], finding.worded(US, voice)] for finding in findings]
    return Grid(title, (), "ll", rows) if rows else None
