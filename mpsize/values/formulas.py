"""The hydraulic formulas of sprinkler practice. Flows in gpm, bores in inches, pressures in psi."""

import math
from functools import lru_cache

EXPONENT = 1.85
PSI_PER_FOOT = 0.433


@lru_cache(maxsize=1024)
def resistance_per_foot(bore_in: float, c: float) -> float:
    """Hazen-Williams friction for one foot at 1 gpm."""
    return float(4.52 / (c**EXPONENT * bore_in**4.87))


def friction_per_foot(flow_gpm: float, bore_in: float, c: float) -> float:
    """Hazen-Williams, psi/ft.

    >>> round(friction_per_foot(30, 1.610, 120), 3)
    0.034
    """
    return float(resistance_per_foot(bore_in, c) * abs(flow_gpm) ** EXPONENT)


def flow_at_friction(psi_per_foot: float, bore_in: float, c: float) -> float:
    """The flow that loses this much; nothing if there is no pressure to lose."""
    return float((max(psi_per_foot, 0) / resistance_per_foot(bore_in, c)) ** (1 / EXPONENT))


def velocity_fps(flow_gpm: float, bore_in: float) -> float:
    """
    >>> round(velocity_fps(30, 1.049), 2)
    11.14
    """
    return 0.4085 * abs(flow_gpm) / bore_in**2


def velocity_pressure(flow_gpm: float, bore_in: float) -> float:
    return 0.001123 * flow_gpm**2 / bore_in**4


def discharge(k: float, pressure_psi: float) -> float:
    """Q = K√P. A sprinkler never draws water in."""
    return k * math.sqrt(max(pressure_psi, 0))


def flow_test_pressure(static: float, residual: float, test_gpm: float, flow_gpm: float) -> float:
    """What a main gives at a flow, from a hydrant test."""
    return float(static - (static - residual) * (max(flow_gpm, 0) / test_gpm) ** EXPONENT)
