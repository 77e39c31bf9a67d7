"""Showing quantities in US or metric units.

The engine works in US units. Prose that it writes holds quantities as marked values, made by
`amount` and its short forms, and a renderer spells them out with `Units.text`. So one Report reads
in either system, and a number inside a user's own text is never converted.
"""

import re
from typing import NamedTuple

from mpsize.values.numbers import half_up, trimmed

BAR_PER_PSI = 0.0689475729
LITERS_PER_GALLON = 3.785411784
METERS_PER_FOOT = 0.3048
METRIC_K = LITERS_PER_GALLON / BAR_PER_PSI**0.5
MM_PER_MINUTE = LITERS_PER_GALLON / METERS_PER_FOOT**2

NOMINAL_MM = {
    "3/8": 10, "1/2": 15, "5/8": 16, "3/4": 20, "1": 25, "1-1/4": 32, "1-1/2": 40, "2": 50,
    "2-1/2": 65, "3": 80, "3-1/2": 90, "4": 100, "5": 125, "6": 150, "8": 200,
}  # fmt: skip


class _Unit(NamedTuple):
    digits: int
    metric: str
    factor: float
    metric_digits: int
    trim: bool = False


_UNITS = {
    "psi": _Unit(2, "bar", BAR_PER_PSI, 3),
    "gpm": _Unit(1, "L/min", LITERS_PER_GALLON, 1),
    "ft": _Unit(2, "m", METERS_PER_FOOT, 2, trim=True),
    "in": _Unit(3, "mm", 25.4, 1),
    "psi/ft": _Unit(3, "bar/m", BAR_PER_PSI / METERS_PER_FOOT, 4),
    "psi/100 ft": _Unit(2, "bar/100 m", BAR_PER_PSI / METERS_PER_FOOT, 3),
    "ft/s": _Unit(1, "m/s", METERS_PER_FOOT, 2),
    "gal": _Unit(1, "L", LITERS_PER_GALLON, 0, trim=True),
    "ft²": _Unit(0, "m²", METERS_PER_FOOT**2, 1),
    "gpm/ft²": _Unit(3, "mm/min", MM_PER_MINUTE, 2, trim=True),
    "gpm/√psi": _Unit(2, "L/min/√bar", METRIC_K, 1, trim=True),
    "WSFU": _Unit(2, "WSFU", 1.0, 2, trim=True),
}
_MARKED = re.compile("\ufdd0([^|\ufdd0]+)\\|([-+\\d./e]+)\\|(\\d?)\ufdd1")


def amount(value: float, unit: str, digits: int | None = None) -> str:
    """A quantity marked for a sentence."""
    return f"\ufdd0{unit}|{float(value)!r}|{'' if digits is None else digits}\ufdd1"


def psi(value: float) -> str:
    return amount(value, "psi")


def gpm(value: float) -> str:
    return amount(value, "gpm")


def feet(value: float) -> str:
    return amount(value, "ft")


def nominal(size: str | None) -> str:
    """A nominal pipe or meter size marked for a sentence."""
    return f"\ufdd0size|{size}|\ufdd1" if size else ""


class Units(NamedTuple):
    """One system of units for display."""

    metric: bool = False

    def label(self, unit: str) -> str:
        if unit == "size":
            return "mm" if self.metric else "in"
        return _UNITS[unit].metric if self.metric and unit in _UNITS else unit

    def convert(self, value: float, unit: str) -> float:
        return value * _UNITS[unit].factor if self.metric else value

    def number(self, value: float | None, unit: str, digits: int | None = None) -> str:
        """The bare number, or nothing for a missing one. `digits` applies to US units."""
        if value is None:
            return ""
        spec = _UNITS[unit]
        if self.metric or digits is None:
            digits = spec.metric_digits if self.metric else spec.digits
        value = self.convert(value, unit)
        return trimmed(value, digits) if spec.trim else f"{half_up(value, digits):.{digits}f}"

    def size(self, size: str | None) -> str:
        if size and self.metric:
            return str(NOMINAL_MM.get(size, f"{size} in"))
        return size or ""

    def text(self, marked: str) -> str:
        """A sentence with its marked quantities spelled out."""
        return _MARKED.sub(self._spell, marked)

    def _spell(self, found: re.Match[str]) -> str:
        unit, value, digits = found.groups()
        if unit == "size":
            return f"{self.size(value)} {self.label(unit)}"
        number = self.number(float(value), unit, int(digits) if digits else None)
        return f"{number} {self.label(unit)}"


US = Units()
