"""The solvers for large networks, against a dense solution of the same equations."""

import numpy as np
import pytest

from mpsize.hydraulics import matrix
from tests.support.jobs import grid


@pytest.mark.parametrize("most_sliced", [0, 1e12])
@pytest.mark.parametrize("seed", range(30))
def test_agrees_with_a_dense_solution(monkeypatch, seed, most_sliced):
    monkeypatch.setattr(matrix, "MOST_SLICED_WORK", most_sliced)
    rng = np.random.default_rng(seed)
    nodes, reach = int(rng.choice([2, 3, 40, 400])), int(rng.choice([1, 4, 50, 400]))
    # A tree, then pipes that close loops. Some lie side by side.
    far = np.concatenate([np.arange(1, nodes), rng.integers(1, nodes, rng.integers(2 * nodes))])
    near = np.maximum(far - rng.integers(1, reach + 1, len(far)), 0)
    a, b = rng.permuted([near, far], axis=0)
    solve = matrix.solver_for(nodes, a, b)
    for _ in range(2):
        gain, sides = 10 ** rng.uniform(-1, 2, len(a)), rng.normal(size=(nodes - 1, 2))
        dense = np.diag(rng.random(nodes) * (rng.random(nodes) < 0.1))
        for start, end, each in zip(a, b, gain, strict=True):
            dense[[start, end], [start, end]] += each
            dense[[start, end], [end, start]] -= each
        expected = np.linalg.solve(dense[1:, 1:], sides)
        assert solve(gain, dense.diagonal()[1:], sides) == pytest.approx(expected, abs=1e-7)


@pytest.mark.filterwarnings("ignore:WARNING")
def test_a_grid_of_many_slices_agrees_with_epanet(beside_epanet):
    ours, theirs = beside_epanet(grid(40, 30, 12))
    assert ours["pressure"] == pytest.approx(theirs.demand(), rel=0.005)
    assert ours["flow"] == pytest.approx(theirs.flow(), rel=0.005)
    theirs.close()
