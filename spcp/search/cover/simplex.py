"""The linear relaxation of a cover, by the dual simplex method.

These programs are small and come by the thousand, most of them a few pivots from the last, so a general
solver would spend its time setting up. Nothing here is trusted: `certificate` checks the prices.
"""

import copy
from collections.abc import Callable
from typing import Self

import numpy as np

from spcp.search.cover.matrix import Cover
from spcp.search.cover.pivots import CHOSEN, FREE, pivot
from spcp.search.kernel import Items, Vector

_WORK_BETWEEN_CHECKS = 50_000_000


class Relaxation:
    """Minimise the sum of x over Ax - s = 1 and x, s >= 0. The variables are the x, then the s.

    The basis is as many columns (`basic`) as rows whose s is 0 (`tight`), and the inverse of just that
    square of A. `places` says where a variable stands in either list. A chosen column's x counts from 1.
    """

    def __init__(self, cover: Cover) -> None:
        rows, columns = len(cover.rows), len(cover.columns)
        self.lists: tuple[Items, Items, Items, Items] = cover.lists
        self.objective = 0.0
        self.state = np.full(columns, FREE)
        self.covered = np.zeros(rows, np.bool_)
        self._size = 0
        self._inverse = np.empty((min(rows, columns, 62) + 2,) * 2)
        self._basic, self._tight = np.empty(rows + 2, np.intp), np.empty(rows + 2, np.intp)
        self._places = np.full(columns + rows, -1)
        self._values, self._costs = np.zeros(columns + rows), np.zeros(columns + rows)
        self._norms = np.ones(columns + rows)
        self._values[columns:] = -1
        # Costs a hair apart keep the method from stalling on ties.
        self._costs[:columns] = 1 - 1e-6 * (np.arange(columns) * 0.6180339887498949 % 1)

    def copy(self) -> Self:
        twin = copy.copy(self)
        vars(twin).update(
            {name: value.copy() for name, value in vars(self).items() if hasattr(value, "copy")}
        )
        return twin

    @property
    def prices(self) -> Vector:
        return self._costs[len(self.state) :]

    @property
    def shares(self) -> Vector:
        """Each free column's x."""
        return self._values[: len(self.state)] * (self.state == FREE)

    def choose(self, column: int) -> None:
        starts, items = self.lists[2:]
        self.state[column] = CHOSEN
        self.covered[items[starts[column] : starts[column + 1]]] = True
        self._values[column] -= self._places[column] >= 0

    def solve(self, enough: float, checkpoint: Callable[[], None]) -> None:
        """Raise the objective to the optimum, or past `enough`. It gives up if it seems to be cycling."""
        left = 2000 + 50 * len(self.covered)
        while left > 0:
            if self._size + 2 > len(self._inverse):
                self._inverse = np.pad(self._inverse, (0, len(self._inverse) // 3))
            pivots = min(200, 1 + _WORK_BETWEEN_CHECKS // (self._inverse.size + len(self.lists[1])))
            left -= pivots
            self._size, self.objective, ended = pivot(
                *self.lists, self.state, self.covered, self._inverse, self._basic, self._tight, self._places,
                self._values, self._norms, self._costs, self._size, self.objective, enough, pivots,
            )  # fmt: skip
            if ended:
                break
            checkpoint()
