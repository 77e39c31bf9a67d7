"""The same Newton step as `equations`, on arrays, for large networks. Slow to import."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from mpsize.hydraulics.equations import LEAST_SLOPE, Extras, Link, Outlet
from mpsize.hydraulics.matrix import solver_for
from mpsize.values.formulas import EXPONENT


class SparseEquations:
    def __init__(
        self, nodes: int, links: Sequence[Link], flows: Sequence[float], extras: Extras
    ) -> None:
        self._drop, self._more = np.zeros((2, len(links)))
        for link, (drop, more) in extras.items():
            self._drop[link], self._more[link] = drop, more
        table = np.fromiter(chain.from_iterable(links), float).reshape(-1, 3)
        self._a, self._b = table[:, 0].astype(np.intp), table[:, 1].astype(np.intp)
        self._resistance = table[:, 2]
        self._flows = np.array(flows, dtype=float)
        self._heads = np.zeros(nodes)
        self._solve = solver_for(nodes, self._a, self._b)

    def linearize(self, least_gpm: float) -> float:
        per_gpm = self._resistance * np.abs(self._flows) ** (EXPONENT - 1)
        error = (
            (per_gpm + self._more) * self._flows
            + self._drop
            - self._heads[self._a]
            + self._heads[self._b]
        )
        per_gpm = np.where(self._flows, per_gpm, self._resistance * least_gpm ** (EXPONENT - 1))
        self._gain = 1 / np.maximum(EXPONENT * per_gpm + self._more, LEAST_SLOPE)
        self._base = self._flows - self._gain * error
        return float(np.abs(error).max())

    def respond(self, outlets: Sequence[Outlet]) -> tuple[list[float], list[float]]:
        a, b, gain, count = self._a, self._b, self._gain, len(self._heads)
        table = np.array(outlets, dtype=float)
        at = table[:, 0].astype(np.intp)
        leak = np.bincount(at, table[:, 1], count)
        inflow = np.bincount(b, self._base, count) - np.bincount(a, self._base, count)
        surplus = inflow - np.bincount(at, table[:, 2], count) - leak * self._heads
        diagonal = np.bincount(a, gain, count) + np.bincount(b, gain, count) + leak
        # What the outlets hold back of a rise at the supply: exact where nothing flows.
        solved = self._solve(gain, diagonal[1:], np.column_stack([surplus[1:], leak[1:]]))
        self._fixed = np.concatenate([[0.0], solved[:, 0]])
        self._follows = 1 - np.concatenate([[0.0], solved[:, 1]])
        return (self._heads + self._fixed)[at].tolist(), self._follows[at].tolist()

    def step(self, supply_change: float) -> None:
        change = self._fixed + supply_change * self._follows
        self._flows = self._base + self._gain * (change[self._a] - change[self._b])
        self._heads = self._heads + change

    def state(self) -> tuple[list[float], list[float]]:
        return self._heads.tolist(), self._flows.tolist()
