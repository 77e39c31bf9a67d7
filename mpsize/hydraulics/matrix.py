"""Solving a large resistor network, whose joints stay the same while their conductances change.

Node 0 is held at zero. Each solver takes the pipes' conductances, the diagonal of the matrix, and
any number of right-hand sides. The last two, and the result, have a row for each node but node 0.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mpsize.values.errors import SolveError

Array = NDArray[Any]
Solver = Callable[[Array, Array, Array], Array]

# The sum of the cubes of the slices' widths, up to which they cost less than importing scipy.
MOST_SLICED_WORK = 1e8
# A narrower slice takes about as long, so there is no gain in making one.
_LEAST_WIDTH = 32
_MOST_SPOKES = 4
_CUT_OFF = "Part of the network is cut off from the supply."


def solver_for(nodes: int, a: Array, b: Array) -> Solver:
    """`a` and `b` are the ends of the pipes."""
    inner = (a > 0) & (b > 0)
    thinned = _Thinned(nodes - 1, np.minimum(a, b)[inner] - 1, np.maximum(a, b)[inner] - 1)
    return lambda gain, diagonal, sides: thinned.solve(gain[inner], diagonal, sides)


class _Thinned:
    """Takes out about every other node, all at once. Each one's pipes, its spokes, give way to a
    pipe between each two of its neighbors. `near` and `far` are each pipe's ends, the lower first.
    """

    def __init__(self, count: int, near: Array, far: Array) -> None:
        stays = (np.bincount(np.concatenate([near, far]), minlength=count) > _MOST_SPOKES).tolist()
        stays[0], outward = True, np.argsort(near)
        for a, b in zip(near[outward].tolist(), far[outward].tolist(), strict=True):
            if not stays[a]:
                stays[b] = True
        kept = self._kept = np.array(stays)
        self._whole = kept[near] & kept[far]
        hubs, spokes = np.where(kept[near], far, near), np.flatnonzero(~self._whole)
        self._spokes = spokes[np.argsort(hubs[spokes])]
        self._hub, self._rim = hubs[self._spokes], (near + far - hubs)[self._spokes]
        steps = range(1, _MOST_SPOKES)
        firsts = [np.flatnonzero(self._hub[step:] == self._hub[:-step]) for step in steps]
        self._first = np.concatenate(firsts)
        self._second = np.concatenate([f + step for f, step in zip(firsts, steps, strict=True)])
        number = np.cumsum(kept) - 1
        one = number[np.concatenate([near[self._whole], self._rim[self._first]])]
        other = number[np.concatenate([far[self._whole], self._rim[self._second]])]
        self._rest = _for_shape(int(kept.sum()), np.minimum(one, other), np.maximum(one, other))

    def solve(self, gain: Array, diagonal: Array, sides: Array) -> Array:
        hub, rim, kept, spoke = self._hub, self._rim, self._kept, gain[self._spokes]
        share = spoke / diagonal[hub]

        def passed(values: Array, source: Array, target: Array) -> Array:
            each = (np.bincount(target, share * column[source], len(kept)) for column in values.T)
            return np.column_stack(list(each))

        solved = np.zeros_like(sides)
        solved[kept] = self._rest(
            np.concatenate([gain[self._whole], spoke[self._first] * share[self._second]]),
            (diagonal - np.bincount(rim, spoke * share, len(kept)))[kept],
            (sides + passed(sides, hub, rim))[kept],
        )
        solved[~kept] = (sides / diagonal[:, None] + passed(solved, rim, hub))[~kept]
        return solved


def _for_shape(count: int, near: Array, far: Array) -> Solver:
    cuts = _cuts(count, near, far)
    if np.sum(np.diff(cuts) ** 3.0) <= MOST_SLICED_WORK:
        return _Slices(cuts, near, far).solve
    return partial(_factored, near, far)


def _cuts(count: int, near: Array, far: Array) -> Array:
    """Where to cut the nodes into slices, so that a pipe stays in one or leads to the next."""
    reach = np.arange(count)
    np.maximum.at(reach, near, far)
    reach = np.maximum.accumulate(reach)
    cuts = [0, min(_LEAST_WIDTH, count)]
    while cuts[-1] < count:
        cuts.append(min(max(reach[cuts[-1] - 1] + 1, cuts[-1] + _LEAST_WIDTH), count))
    return np.array(cuts)


class _Slices:
    """Block tridiagonal elimination. Nodes are numbered outward from the supply, so the slices of
    a grid are about as wide as the grid. They are eliminated from the farthest in.

    Each slice keeps its rows of the matrix as one dense block: the columns of the slice before it,
    then its own.
    """

    def __init__(self, cuts: Array, near: Array, far: Array) -> None:
        self._spans = list(pairwise(cuts.tolist()))
        widths, first = np.diff(cuts), np.concatenate([[0], cuts[:-2]])
        lengths = cuts[1:] - first
        offsets = np.concatenate([[0], np.cumsum(widths * lengths)])
        slice_of = np.repeat(np.arange(len(widths)), widths)
        diagonal = np.arange(cuts[-1])
        self._within = slice_of[near] == slice_of[far]
        rows = np.concatenate([far, near[self._within], diagonal])
        columns = np.concatenate([near, far[self._within], diagonal])
        own = slice_of[rows]
        places = offsets[own] + (rows - cuts[own]) * lengths[own] + columns - first[own]
        self._places, self._place_of = np.unique(places, return_inverse=True)
        self._cells = np.zeros(offsets[-1])
        blocks = np.split(self._cells, offsets[1:-1])
        self._blocks = [each.reshape(w, -1) for each, w in zip(blocks, widths, strict=True)]

    def solve(self, gain: Array, diagonal: Array, sides: Array) -> Array:
        values = np.concatenate([-gain, -gain[self._within], diagonal])
        self._cells[self._places] = np.bincount(self._place_of, values)
        count, eliminated = sides.shape[1], []
        passed_in = np.zeros((1, 1 + count))
        for (start, end), block in zip(self._spans[::-1], self._blocks[::-1], strict=True):
            inward, own = block[:, : start - end], block[:, start - end :]
            known = np.concatenate([inward, sides[start:end] - passed_in[:, -count:]], axis=1)
            try:
                eliminated.append(np.linalg.solve(own - passed_in[:, :-count], known))
            except np.linalg.LinAlgError:
                raise SolveError(_CUT_OFF) from None
            passed_in = inward.T @ eliminated[-1]
        solved = [np.zeros((0, count))]
        for each in reversed(eliminated):
            solved.append(each[:, -count:] - each[:, :-count] @ solved[-1])
        return np.concatenate(solved)


def _factored(near: Array, far: Array, gain: Array, diagonal: Array, sides: Array) -> Array:
    """Sparse LU, for a network of any size and shape."""
    from scipy.sparse import csc_matrix
    from scipy.sparse.linalg import splu

    own = np.arange(len(diagonal))
    places = (np.concatenate([near, far, own]), np.concatenate([far, near, own]))
    matrix = csc_matrix((np.concatenate([-gain, -gain, diagonal]), places))
    try:
        factors = splu(
            matrix,
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            panel_size=1,
            relax=1,
            options={"SymmetricMode": True},
        )
    except RuntimeError:
        raise SolveError(_CUT_OFF) from None
    return np.asarray(factors.solve(sides))
