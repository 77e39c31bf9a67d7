"""Cells, the rules that work them out, and the lines of a filled sheet.

A printed sheet must add up on a calculator, so every cell is rounded as it is printed and later
cells use the rounded value.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from mpsize.supply.service import WORKSHEET_PSI_PER_FOOT
from mpsize.values.numbers import half_up
from mpsize.values.units import amount, feet, psi
from mpsize.worksheets.form import Entry, Form

_DIGITS = {"gpm": 1, "psi/ft": 3}

# Values by cell id. None is a value that is not known, and it leaves what needs it unknown too.
Cells = Mapping[str, float | None]


@lru_cache(maxsize=4096)
def as_printed(value: float, unit: str) -> float:
    return half_up(value, _DIGITS.get(unit, 2))


class Rule(NamedTuple):
    """How one cell follows from others. `work` and `show` take the values of `needs`, in order."""

    id: str
    unit: str
    needs: tuple[str, ...]
    work: Callable[..., float | None]
    show: Callable[..., str] = lambda *_: ""

    def value(self, cells: Cells) -> float | None:
        values = [cells.get(cell) for cell in self.needs]
        found = None if None in values else self.work(*values)
        return None if found is None else as_printed(found, self.unit)

    def working(self, cells: Cells) -> str:
        values = [cells.get(cell) for cell in self.needs]
        return "" if None in values else self.show(*values)


def work_out(rules: Iterable[Rule], given: Cells) -> dict[str, float | None]:
    cells = dict(given)
    for rule in rules:
        cells[rule.id] = rule.value(cells)
    return cells


def copy(cell: str, source: str) -> Rule:
    return Rule(cell, "psi", (source,), lambda value: value)


def less(cell: str, start: str, loss: str) -> Rule:
    return Rule(cell, "psi", (start, loss), lambda a, b: a - b)


def total(cell: str, unit: str, parts: Iterable[str]) -> Rule:
    def show(*values: float) -> str:
        return " + ".join(amount(value, unit) for value in values) if len(values) > 1 else ""

    return Rule(cell, unit, tuple(parts), lambda *values: sum(values), show)


def height_loss(cell: str, height: str) -> Rule:
    def show(height_ft: float) -> str:
        return f"{feet(height_ft)} × {amount(WORKSHEET_PSI_PER_FOOT, 'psi/ft')}"

    return Rule(cell, "psi", (height,), lambda height_ft: height_ft * WORKSHEET_PSI_PER_FOOT, show)


def service_friction(cell: str) -> Rule:
    def show(loss: float, length: float) -> str:
        return f"{amount(loss, 'psi/100 ft')} × {feet(length)} ÷ 100" if length else ""

    return Rule(cell, "psi", ("loss_per_100ft", "4"), lambda loss, ft: loss * ft / 100, show)


def explain(rule: Rule, cells: Cells) -> str:
    """The working, spelled out even for a plain subtraction or copy."""
    values = [value for cell in rule.needs if (value := cells.get(cell)) is not None]
    plain = " − ".join(map(psi, values)) if rule.unit == "psi" and len(values) == 2 else ""
    return rule.working(cells) or plain


class Given(NamedTuple):
    """A cell that is taken from the job or a table, and a word on where from."""

    value: float | None
    working: str = ""
    table: str = ""


class Line(NamedTuple):
    """One line of a filled sheet. `size` stands in for the value on the meter's line."""

    entry: Entry
    value: float | None
    working: str = ""
    table: str = ""
    size: str | None = None


def printed_cells(form: Form, given: Mapping[str, Given]) -> dict[str, float | None]:
    entries = form.lines | form.blanks
    return {
        cell: None if value is None else as_printed(value, entries[cell].unit)
        for cell, (value, _, _) in given.items()
    }


def sheet_lines(
    form: Form,
    rules: Iterable[Rule],
    cells: Cells,
    given: Mapping[str, Given],
    meter_size: str | None = None,
) -> dict[str, Line]:
    """The form's lines with their working. For a ruled line, `given` holds a leading remark."""
    ruled = {rule.id: rule for rule in rules}
    lines = {}
    for cell, entry in form.lines.items():
        _, remark, table = given.get(cell, Given(None))
        working = ruled[cell].working(cells) if cell in ruled else ""
        words = ": ".join(filter(None, (remark, working)))
        size = meter_size if entry.unit == "size" else None
        lines[cell] = Line(entry, cells.get(cell), words, table, size)
    return lines
