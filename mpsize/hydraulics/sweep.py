"""The deciding design sets of a very large room, found by balancing thousands of them at once.

A set is passed over if another needs as much pressure and draws as much water, and so fails
whenever it does. Those that are left, and any that did not settle, get the ordinary calculation.
Should that disagree with the sweep, every set gets it.
"""

from collections.abc import Iterator
from itertools import chain, combinations

import numpy as np

from mpsize.hydraulics.bounds import TIE
from mpsize.hydraulics.demand import Demand
from mpsize.hydraulics.design_sets import DesignSet, open_at_once
from mpsize.hydraulics.many_sets import ManySets
from mpsize.hydraulics.matrix import Array
from mpsize.hydraulics.system import SUCTION_PSI, System
from mpsize.values.findings import Progress

_AT_ONCE = 2048
_AGREES_PSI = 2e-3


def swept(system: System, room: DesignSet, progress: Progress | None = None) -> list[Demand]:
    count, size = open_at_once(system.job), len(room.sprinklers)
    sets = np.fromiter(chain.from_iterable(combinations(range(size), count)), np.intp)
    sets = sets.reshape(-1, count)
    sweep, parts = ManySets(system, room), []
    for start in range(0, len(sets), _AT_ONCE):
        if progress:
            progress("Balancing design sets", start, len(sets))
        some = sets[start : start + _AT_ONCE]
        is_open = np.zeros((size, len(some)), bool)
        is_open[some.T, np.arange(len(some))] = True
        with np.errstate(all="ignore"):
            parts.append(sweep.balance(is_open))
    low, *needs = figures = np.concatenate(parts, axis=1)
    settled = np.isfinite(figures).all(axis=0)
    chosen = {
        *np.flatnonzero(~settled),
        *_unbeaten(np.array(needs), settled),
        *_unbeaten(np.array([*needs, needs[0] - low]), settled & (low < SUCTION_PSI)),
    }

    def demand(number: int) -> Demand:
        return system.demand_of(room, {room.sprinklers[member].at for member in sets[number]})

    found = {number: demand(number) for number in sorted(chosen)}
    if any(abs(found[n].first_node_psi - needs[0][n]) > _AGREES_PSI for n in found if settled[n]):
        return list(map(demand, range(len(sets))))
    return list(found.values())


def _unbeaten(figures: Array, among: Array) -> Iterator[int]:
    """Enough of the sets that each of the rest is matched by one of them in every figure."""
    left = np.flatnonzero(among)
    left = left[np.argsort(-figures[0, left].round(4), kind="stable")]
    while len(left):
        yield left[0]
        left = left[(figures[:, left] > figures[:, left[:1]] + TIE).any(axis=0)]
