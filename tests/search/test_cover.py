"""The covering machinery, against HiGHS as SciPy ships it."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from spcp.search.cover.bits import packed
from spcp.search.cover.branching import BranchAndBound
from spcp.search.cover.lagrangian import lagrangian_bound
from spcp.search.cover.local_search import LocalSearch
from spcp.search.cover.presolve import CoverMatrix
from spcp.search.cover.simplex import LPRelaxation

pytestmark = pytest.mark.parametrize("seed", range(6))


def carry_on():
    pass


def problem(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.random((70, 66)) < [0.04, 0.06, 0.1][seed % 3]
    matrix[np.arange(70), rng.integers(66, size=70)] = True
    cover = CoverMatrix(np.array([packed(column) for column in matrix.T]), np.ones(70, bool), 8, carry_on)
    return matrix, cover


def least(matrix, whole):
    ones = np.ones(matrix.shape[1])
    return milp(ones, constraints=LinearConstraint(matrix * 1.0, lb=1), integrality=ones * whole).fun


def test_the_reduced_relaxation_has_the_value_of_the_whole_one(seed):
    matrix, cover = problem(seed)
    relaxation = LPRelaxation(cover)
    relaxation.solve(np.inf, carry_on)
    assert relaxation.duals.sum() == pytest.approx(least(matrix, False), rel=1e-5)
    assert (matrix[:, cover.columns] @ relaxation.primal > 1 - 1e-6).all()


@pytest.mark.parametrize("guessed", [False, True], ids=["from nothing", "from a wild guess"])
def test_the_lagrangian_bound_is_close(seed, guessed):
    matrix, cover = problem(seed)
    value, rng = least(matrix, False), np.random.default_rng(seed)
    start = (rng.random(len(cover.rows)), rng.random(len(cover.columns))) if guessed else None
    duals, _ = lagrangian_bound(cover, value, carry_on, start)
    assert (duals @ matrix[cover.rows] <= 1 + 1e-9).all()
    assert duals.sum() > 0.97 * value


@pytest.mark.parametrize("honest", [True, False], ids=["simplex", "noisy simplex"])
def test_branching_finds_the_smallest_cover_and_refutes_one_fewer(seed, honest, monkeypatch):
    matrix, cover = problem(seed)
    size, rng = round(least(matrix, True)), np.random.default_rng(0)
    if not honest:
        duals = LPRelaxation.duals.fget
        noisy = property(lambda self: duals(self) * rng.uniform(0.99, 1.03, len(self.covered)))
        monkeypatch.setattr(LPRelaxation, "duals", noisy)
    enough, too_few = (BranchAndBound(LPRelaxation(cover), p, carry_on) for p in (size, size - 1))
    assert enough.search(100_000) and too_few.search(100_000)
    assert len(enough.plan) == size
    assert matrix[:, cover.columns[enough.plan]].any(axis=1).all()
    assert too_few.plan is None
    assert round(least(matrix[cover.rows[too_few.rows]], True)) == size


def test_local_search_finds_the_smallest_cover(seed):
    matrix, cover = problem(seed)
    size = round(least(matrix, True))
    local_search = LocalSearch(cover, size, np.arange(0), seed)
    assert local_search.search(10**7)
    assert len(set(local_search.plan)) == size
    assert matrix[:, cover.columns[local_search.plan]].any(axis=1).all()
    assert not LocalSearch(cover, size - 1, np.arange(0), seed).search(10**5)
