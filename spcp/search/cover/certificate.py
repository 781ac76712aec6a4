"""Lower bounds from dual values, recomputed in integers so that no rounding error can make one false."""

import numpy as np

from spcp.search.cover.pivots import FIXED_TO_ONE, FIXED_TO_ZERO, FREE
from spcp.search.kernel import Flags, Ints, Items, Vector, kernel

ONE = 1 << 30


@kernel
def integer_duals(duals: Vector, covered: Flags) -> Ints:
    """The duals in units of 1 / ONE. Any nonnegative values give a valid bound, so rounding is safe."""
    scaled = np.zeros(len(duals), np.intp)
    for row in range(len(duals)):
        if duals[row] > 0 and not covered[row]:
            scaled[row] = int(min(duals[row], 1.0) * ONE)
    return scaled


@kernel
def prune_or_fix(
    row_starts: Items, row_items: Items, duals: Ints, covered: Flags, state: Ints, p: int
) -> bool:
    """Whether no cover of p columns agrees with `state`. If one may, apply reduced-cost fixing to `state`.

    This is the Lagrangian bound. A column's load is the sum of its rows' duals, and its reduced cost is
    1 - load. A cover's size is at least the sum of all the duals plus the reduced costs of its columns.
    """
    loads = np.zeros(len(state), np.intp)
    slack = p * ONE
    for row in range(len(duals)):
        if duals[row]:
            slack -= duals[row]
            for entry in range(row_starts[row], row_starts[row + 1]):
                loads[row_items[entry]] += duals[row]
    for column in range(len(state)):
        if state[column] == FIXED_TO_ONE:
            slack -= ONE
        elif state[column] == FREE:
            slack += max(loads[column] - ONE, 0)
    if slack < 0:
        return True
    for column in range(len(state)):
        if state[column] == FREE and ONE - loads[column] > slack:
            state[column] = FIXED_TO_ZERO
    return False


@kernel
def most_constrained_row(row_starts: Items, row_items: Items, covered: Flags, state: Ints) -> tuple[int, int]:
    """The uncovered row with the fewest free columns, and how many it has. The row is -1 if there is none."""
    best_row, fewest = -1, len(state) + 1
    for row in range(len(covered)):
        if not covered[row]:
            count = 0
            for entry in range(row_starts[row], row_starts[row + 1]):
                count += state[row_items[entry]] == FREE
                if count >= fewest:
                    break
            if count < fewest:
                best_row, fewest = row, count
    return best_row, fewest


@kernel
def max_column_load(column_starts: Items, column_items: Items, duals: Ints) -> int:
    """The largest load of any column. The sum of all the duals, divided by this, bounds a cover's size."""
    largest = 0
    for column in range(len(column_starts) - 1):
        load = 0
        for entry in range(column_starts[column], column_starts[column + 1]):
            load += duals[column_items[entry]]
        largest = max(largest, load)
    return largest
