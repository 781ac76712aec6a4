"""The LP relaxation of set covering, by the dual simplex method.

These programs are small and come by the thousand, most of them a few pivots from the last, so a general
solver would spend its time setting up. No bound rests on this code: `certificate` checks its duals.
"""

import copy
from collections.abc import Callable
from typing import Self

import numpy as np

from spcp.search.cover.pivots import FIXED_TO_ONE, FREE, pivot
from spcp.search.cover.presolve import CoverMatrix
from spcp.search.kernel import Items, Vector

_WORK_BETWEEN_CHECKS = 50_000_000


class LPRelaxation:
    """Minimise sum(x) subject to Ax - s = 1 and x, s >= 0. The variables are the x, then the surpluses s.

    The basis is stored compactly: the `basic` columns, as many `tight` rows (whose s is 0), and the inverse
    of that square submatrix of A. `positions` gives a variable's index in either list, or -1. For a column
    that is fixed to 1, the value stored is x - 1.
    """

    def __init__(self, cover: CoverMatrix) -> None:
        rows, columns = len(cover.rows), len(cover.columns)
        self.lists: tuple[Items, Items, Items, Items] = cover.lists
        self.objective = 0.0
        self.state = np.full(columns, FREE)
        self.covered = np.zeros(rows, np.bool_)
        self._size = 0
        self._inverse = np.empty((min(rows, columns, 62) + 2,) * 2)
        self._basic, self._tight = np.empty(rows + 2, np.intp), np.empty(rows + 2, np.intp)
        self._positions = np.full(columns + rows, -1)
        self._values, self._reduced_costs = np.zeros(columns + rows), np.zeros(columns + rows)
        self._norms = np.ones(columns + rows)
        self._values[columns:] = -1
        # A small perturbation of the costs keeps the method from stalling on degeneracy.
        self._reduced_costs[:columns] = 1 - 1e-6 * (np.arange(columns) * 0.6180339887498949 % 1)

    def copy(self) -> Self:
        twin = copy.copy(self)
        vars(twin).update(
            {name: value.copy() for name, value in vars(self).items() if hasattr(value, "copy")}
        )
        return twin

    @property
    def duals(self) -> Vector:
        return self._reduced_costs[len(self.state) :]

    @property
    def primal(self) -> Vector:
        """The value of each free column, and 0 for the fixed ones."""
        return self._values[: len(self.state)] * (self.state == FREE)

    def fix_to_one(self, column: int) -> None:
        starts, items = self.lists[2:]
        self.state[column] = FIXED_TO_ONE
        self.covered[items[starts[column] : starts[column + 1]]] = True
        self._values[column] -= self._positions[column] >= 0

    def solve(self, cutoff: float, checkpoint: Callable[[], None]) -> None:
        """Iterate to the optimum, or until the objective passes `cutoff`. It stops if it seems to cycle."""
        left = 2000 + 50 * len(self.covered)
        while left > 0:
            if self._size + 2 > len(self._inverse):
                self._inverse = np.pad(self._inverse, (0, len(self._inverse) // 3))
            pivots = min(200, 1 + _WORK_BETWEEN_CHECKS // (self._inverse.size + len(self.lists[1])))
            left -= pivots
            self._size, self.objective, ended = pivot(
                *self.lists, self.state, self.covered, self._inverse, self._basic, self._tight,
                self._positions, self._values, self._norms, self._reduced_costs, self._size, self.objective,
                cutoff, pivots,
            )  # fmt: skip
            if ended:
                break
            checkpoint()
