"""The linear relaxation of a cover, by the dual simplex method on an explicit inverse.

These programs are small and come by the hundred thousand, each a few pivots from the last, so a
general solver would spend its time setting up. Nothing here is trusted: `certificate` checks the prices.
"""

import copy
from collections.abc import Callable
from typing import Any, Self

import numpy as np

from spcp.search.cover.matrix import Cover
from spcp.search.kernel import Flags, Ints, Items, Table, Vector, kernel, step

FREE, CHOSEN, BANNED = 0, 1, 2
_ARRAYS = ("state", "covered", "inverse", "basis", "values", "norms", "costs")
_TOLERANCE = 1e-7
_WORK_BETWEEN_CHECKS = 100_000_000


class Relaxation:
    """Minimise the sum of x over -Ax + s = -1 and x, s >= 0. Variables are the columns, then the rows' s.

    `inverse[i, r]` is entry (r, i) of the basis inverse. A chosen column's x counts from 1.
    """

    def __init__(self, cover: Cover) -> None:
        rows, columns = len(cover.rows), len(cover.columns)
        self.lists: tuple[Items, Items, Items, Items] = cover.lists
        self.state = np.zeros(columns, np.intp)
        self.covered = np.zeros(rows, np.bool_)
        self.inverse = np.eye(rows)
        self.basis = np.arange(columns, columns + rows)
        self.values = np.full(rows, -1.0)
        self.norms = np.ones(rows)
        self.costs = np.zeros(columns + rows)
        # Costs a hair apart keep the method from stalling on ties.
        self.costs[:columns] = 1 - 1e-6 * (np.arange(columns) * 0.6180339887498949 % 1)

    def copy(self) -> Self:
        twin = copy.copy(self)
        for name in _ARRAYS:
            setattr(twin, name, getattr(self, name).copy())
        return twin

    @property
    def prices(self) -> Vector:
        return self.costs[len(self.state) :]

    def shares(self) -> Vector:
        """Each free column's x."""
        shares = np.zeros(len(self.costs))
        shares[self.basis] = self.values
        return shares[: len(self.state)] * (self.state == FREE)

    def choose(self, column: int) -> None:
        starts, items = self.lists[2:]
        rows = items[starts[column] : starts[column + 1]]
        self.state[column] = CHOSEN
        self.covered[rows] = True
        self.values += self.inverse[rows].sum(axis=0)

    def solve(self, objective: float, enough: float, checkpoint: Callable[[], None]) -> float:
        """Raise the objective from where it stands to the optimum, or past `enough`."""
        allowed = 20 * len(self.values) + 100
        arrays: list[Any] = [*self.lists, *(getattr(self, name) for name in _ARRAYS)]
        while True:
            objective, pivots, ended = _pivot(*arrays, objective, enough, allowed)
            allowed -= pivots
            if ended or not allowed:
                return objective
            checkpoint()


@kernel
def _pivot(
    row_starts: Items,
    row_items: Items,
    column_starts: Items,
    column_items: Items,
    state: Ints,
    covered: Flags,
    inverse: Table,
    basis: Ints,
    values: Vector,
    norms: Vector,
    costs: Vector,
    objective: float,
    enough: float,
    allowed: int,
) -> tuple[float, int, bool]:
    rows, columns = len(values), len(state)
    slopes, direction, overlap = np.empty(len(costs)), np.empty(rows), np.empty(rows)
    touched, eligible = np.empty(rows, np.intp), np.empty(len(costs), np.intp)
    pivots = work = 0
    while pivots < allowed and work < _WORK_BETWEEN_CHECKS:
        place = _most_infeasible(state, covered, basis, values, norms)
        if place < 0 or objective > enough:
            return objective, pivots, True

        # How fast each variable's reduced cost falls as the leaving one is pushed to its bound.
        sign, count = (1.0 if values[place] > 0 else -1.0), 0
        for variable in range(len(slopes)):
            slopes[variable] = 0.0
        for row in range(rows):
            if abs(inverse[row, place]) > 1e-11:
                touched[count] = row
                count += 1
                slope = slopes[columns + row] = sign * inverse[row, place]
                for entry in range(row_starts[row], row_starts[row + 1]):
                    slopes[row_items[entry]] -= slope
        entering = _ratio_test(state, costs, slopes, eligible)
        if entering < 0:
            return objective, pivots, True
        rise = max(costs[entering], 0.0) / slopes[entering]
        objective += rise * abs(values[place])
        for variable in range(len(costs)):
            costs[variable] -= rise * slopes[variable]
        costs[entering] = 0.0

        for other in range(rows):
            direction[other] = inverse[entering - columns, other] if entering >= columns else 0.0
        if entering < columns:
            for row in column_items[column_starts[entering] : column_starts[entering + 1]]:
                for other in range(rows):
                    direction[other] -= inverse[row, other]
        _exchange(inverse, values, norms, touched[:count], direction, overlap, place)
        basis[place] = entering
        pivots += 1
        work += rows * count + len(row_items) + len(costs)
    return objective, pivots, False


@step
def _most_infeasible(state: Ints, covered: Flags, basis: Ints, values: Vector, norms: Vector) -> int:
    """By steepest edge. A row that a chosen column holds mends itself once the others are right."""
    best, steepest = -1, 0.0
    for place in range(len(values)):
        value, variable = values[place], basis[place]
        if value * value > steepest * norms[place] and abs(value) > _TOLERANCE:
            if variable < len(state):
                infeasible = value < 0 or state[variable] == BANNED
            else:
                infeasible = value < 0 and not covered[variable - len(state)]
            if infeasible:
                best, steepest = place, value * value / norms[place]
    return best


@step
def _ratio_test(state: Ints, costs: Vector, slopes: Vector, eligible: Ints) -> int:
    """Harris's: of the variables whose cost reaches 0 about first, the one with the largest pivot."""
    count = 0
    for variable in range(len(state)):
        eligible[count] = variable
        count += (slopes[variable] > _TOLERANCE) & (state[variable] != BANNED)
    for variable in range(len(state), len(slopes)):
        eligible[count] = variable
        count += slopes[variable] > _TOLERANCE
    limit = np.inf
    for variable in eligible[:count]:
        limit = min(limit, (max(costs[variable], 0.0) + 1e-9) / slopes[variable])
    entering, largest = -1, 0.0
    for variable in eligible[:count]:
        if costs[variable] <= limit * slopes[variable] and slopes[variable] > largest:
            entering, largest = variable, slopes[variable]
    return entering


@step
def _exchange(
    inverse: Table,
    values: Vector,
    norms: Vector,
    touched: Ints,
    direction: Vector,
    overlap: Vector,
    place: int,
) -> None:
    pivot, norm = direction[place], 0.0
    direction[place] -= 1.0
    for other in range(len(values)):
        direction[other] /= pivot
        overlap[other] = 0.0
    for row in touched:
        factor = inverse[row, place]
        norm += factor * factor
        for other in range(len(values)):
            entry = inverse[row, other]
            overlap[other] += factor * entry
            inverse[row, other] = entry - factor * direction[other]
    value = values[place]
    for other in range(len(values)):
        values[other] -= value * direction[other]
        norms[other] = max(
            norms[other] + direction[other] * (direction[other] * norm - 2 * overlap[other]), 1e-6
        )
    norms[place] = norm / (pivot * pivot)
