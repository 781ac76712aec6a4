"""The LP relaxation to within about 1%, for matrices on which the simplex method is slow.

It is the augmented Lagrangian method, with coordinate descent on an active set of columns.
"""

from collections.abc import Callable

import numpy as np

from spcp.search.cover.presolve import CoverMatrix
from spcp.search.kernel import Items, Vector, kernel

# Early rounds understate the LP value, and a core that is refined on them stays too coarse.
_LEAST_ROUNDS, _LEAST_WARM_ROUNDS, _ROUNDS = 5, 3, 12
_STEPS = 5
_SWEEPS = 10
_PENALTY = 0.1


def lagrangian_bound(
    cover: CoverMatrix, p: float, checkpoint: Callable[[], None], start: tuple[Vector, Vector] | None = None
) -> tuple[Vector, Vector]:
    """Feasible duals, whose sum is a lower bound, and an approximate primal solution.

    It stops once it is clear on which side of p the LP value lies. `start` is a warm start for both
    vectors. It need not be feasible, and a close one saves rounds.
    """
    best = np.zeros(len(cover.rows))
    duals, primal = start or (best, np.zeros(len(cover.columns)))
    penalty, least_rounds = _penalty(duals), _LEAST_WARM_ROUNDS if start else _LEAST_ROUNDS
    multipliers, primal = duals.copy(), primal.copy()
    _update_multipliers(*cover.lists[2:], primal, multipliers, penalty)
    for done in range(1, _ROUNDS + 1):
        checkpoint()
        _coordinate_descent(*cover.lists[2:], primal, multipliers, penalty, _STEPS, _SWEEPS)
        duals = _make_dual_feasible(*cover.lists[:2], np.maximum(multipliers, 0), len(primal))
        best = max(best, duals, key=np.sum)
        penalty = _penalty(duals)
        duality_gap = abs(primal.sum() - best.sum())
        if done >= least_rounds and (best.sum() > p + duality_gap or primal.sum() + duality_gap < p):
            break
    return best, primal


def _penalty(duals: Vector) -> float:
    return max(_PENALTY, 1.5 * float(duals.sum()) / max(int(np.count_nonzero(duals)), 1))


@kernel
def _update_multipliers(
    starts: Items, items: Items, primal: Vector, multipliers: Vector, penalty: float
) -> None:
    """Add `penalty` times each row's violation to its dual. A multiplier's positive part is the dual."""
    for row in range(len(multipliers)):
        multipliers[row] = max(multipliers[row], 0.0) + penalty
    for column in range(len(primal)):
        if primal[column]:
            for entry in range(starts[column], starts[column + 1]):
                multipliers[items[entry]] -= penalty * primal[column]


@kernel
def _coordinate_descent(
    starts: Items, items: Items, primal: Vector, multipliers: Vector, penalty: float, steps: int, sweeps: int
) -> None:
    active = np.empty(len(primal), np.uint32)
    for _ in range(steps):
        count = len(primal)
        for sweep in range(sweeps):
            kept = 0
            for index in range(count):
                column = active[index] if sweep else np.uint32(index)
                load, positive = 0.0, 1
                for entry in range(starts[column], starts[column + 1]):
                    multiplier = multipliers[items[entry]]
                    load += max(multiplier, 0.0)
                    positive += multiplier > 0
                change = max((load - 1) / (penalty * positive), -primal[column])
                if change:
                    primal[column] += change
                    for entry in range(starts[column], starts[column + 1]):
                        multipliers[items[entry]] -= penalty * change
                active[kept] = column
                kept += primal[column] > 0 or load > 0.99
            count = kept
        _update_multipliers(starts, items, primal, multipliers, penalty)


@kernel
def _make_dual_feasible(starts: Items, items: Items, duals: Vector, columns: int) -> Vector:
    """Lower the duals until no column's sum is above 1, and then raise them where there is slack."""
    loads = np.zeros(columns)
    for row in range(len(duals)):
        if duals[row]:
            for entry in range(starts[row], starts[row + 1]):
                loads[items[entry]] += duals[row]
    for lowering in (True, False):
        for row in range(len(duals)):
            if duals[row]:
                largest = 0.0
                for entry in range(starts[row], starts[row + 1]):
                    largest = max(largest, loads[items[entry]])
                change = max(min(1 - largest, 0.0), -duals[row]) if lowering else max(1 - largest, 0.0)
                duals[row] += change
                for entry in range(starts[row], starts[row + 1]):
                    loads[items[entry]] += change
    return duals
