"""The iterations of the dual simplex method, on the arrays that `LPRelaxation` describes.

`inverse[t, b]` is the rate at which basic column b rises with the surplus of tight row t.
"""

import numpy as np

from spcp.search.kernel import Flags, Ints, Items, Table, Vector, kernel, signed, step, unsigned

FREE, FIXED_TO_ONE, FIXED_TO_ZERO = 0, 1, 2
_TOLERANCE = 1e-7
_ZERO = 1e-11


@kernel
def pivot(
    row_starts: Items,
    row_items: Items,
    column_starts: Items,
    column_items: Items,
    state: Ints,
    covered: Flags,
    inverse: Table,
    basic: Ints,
    tight: Ints,
    positions: Ints,
    values: Vector,
    norms: Vector,
    reduced_costs: Vector,
    size: int,
    objective: float,
    cutoff: float,
    pivots: int,
) -> tuple[int, float, bool]:
    """Up to `pivots` iterations. Returns the basis size, the objective, and whether the method has ended."""
    columns, variables = len(state), len(values)
    pivot_row, eligible = np.empty(variables), np.empty(variables, np.uint32)
    # By position in the basis: the leaving variable's row of the inverse, the pivot column, and the inner
    # products that update the steepest-edge norms. `by_row` has the last two for the surplus variables.
    leaving_row, pivot_column, inner_products = (
        np.empty(len(inverse)),
        np.empty(len(inverse)),
        np.empty(len(inverse)),
    )
    by_row = np.empty((len(covered), 2))
    for _ in range(pivots):
        leaving = _most_infeasible(state, covered, values, norms)
        if leaving < 0 or objective > cutoff:
            return size, objective, True
        if size + 2 > len(inverse):
            break

        # The pivot row: the rate at which each variable raises the leaving one.
        for variable in range(variables):
            pivot_row[variable] = 0.0
        for position in range(size):
            leaving_row[position] = inverse[position, positions[leaving]] if leaving < columns else 0.0
            pivot_column[position] = inner_products[position] = 0.0
        if leaving >= columns:
            for entry in range(row_starts[leaving - columns], row_starts[leaving - columns + 1]):
                pivot_row[row_items[entry]] = 1.0
                at = positions[row_items[entry]]
                if at >= 0:
                    for position in range(size):
                        leaving_row[position] += inverse[position, unsigned(at)]
        norm = 1.0 * (leaving >= columns)
        for position in range(size):
            alpha = leaving_row[position]
            if abs(alpha) > _ZERO:
                norm += alpha * alpha
                pivot_row[columns + tight[position]] = alpha
                for entry in range(row_starts[tight[position]], row_starts[tight[position] + 1]):
                    pivot_row[row_items[entry]] -= alpha
        for position in range(size):
            pivot_row[basic[position]] = 0.0

        entering = _ratio_test(
            state, reduced_costs, pivot_row, 1.0 if values[leaving] < 0 else -1.0, eligible
        )
        if entering < 0:
            return size, objective, True
        alpha = pivot_row[entering]
        dual_step = max(reduced_costs[entering], 0.0) / alpha
        objective -= dual_step * values[leaving]
        for variable in range(variables):
            reduced_costs[variable] -= dual_step * pivot_row[variable]
        reduced_costs[entering], reduced_costs[leaving] = 0.0, dual_step

        # The pivot column: the change in each basic variable per unit change in the leaving one.
        for row in range(len(covered)):
            by_row[row, 0] = by_row[row, 1] = 0.0
        if entering >= columns:
            _add_row(pivot_column, inverse, positions[entering], 1 / alpha, size)
        else:
            for entry in range(column_starts[entering], column_starts[entering + 1]):
                by_row[column_items[entry], 0] = 1 / alpha
                at = positions[columns + column_items[entry]]
                if at >= 0:
                    _add_row(pivot_column, inverse, at, -1 / alpha, size)
        for position in range(size):
            factor = leaving_row[position]
            if abs(factor) > _ZERO:
                _add_row(inner_products, inverse, position, factor, size)
                for other in range(size):
                    inverse[position, other] -= factor * pivot_column[other]
        value = values[leaving]
        for position in range(size):
            column, move, inner_product = basic[position], pivot_column[position], inner_products[position]
            if abs(move) > _ZERO:
                values[column] -= value * move
                norms[column] = max(norms[column] + move * (move * norm - 2 * inner_product), 1e-6)
            if abs(move) + abs(inner_product) > _ZERO:
                for entry in range(column_starts[column], column_starts[column + 1]):
                    by_row[column_items[entry], 0] += move
                    by_row[column_items[entry], 1] += inner_product
        for row in range(len(covered)):
            surplus = unsigned(columns + row)
            move = by_row[row, 0] if positions[surplus] < 0 else 0.0
            values[surplus] -= value * move
            norms[surplus] = max(norms[surplus] + move * (move * norm - 2 * by_row[row, 1]), 1.0)
        values[leaving], values[entering], norms[entering] = 0.0, -value / alpha, norm / (alpha * alpha)
        size = _exchange(
            inverse,
            basic,
            tight,
            positions,
            leaving_row,
            pivot_column,
            size,
            columns,
            leaving,
            entering,
            alpha,
        )
    return size, objective, False


@step
def _add_row(total: Vector, inverse: Table, row: int, factor: float, size: int) -> None:
    for position in range(size):
        total[position] += factor * inverse[unsigned(row), position]


@step
def _most_infeasible(state: Ints, covered: Flags, values: Vector, norms: Vector) -> int:
    """The leaving variable, by dual steepest edge. Rows that a column fixed to 1 covers can be ignored."""
    best, steepest = -1, _TOLERANCE**2
    for variable in range(len(values)):
        value = values[variable]
        if variable < len(state):
            value = value if state[variable] == FIXED_TO_ZERO else min(value, 0.0)
        else:
            value = min(value, 0.0) * (not covered[variable - len(state)])
        if value * value > steepest * norms[variable] and abs(value) > _TOLERANCE:
            best, steepest = variable, value * value / norms[variable]
    return best


@step
def _ratio_test(state: Ints, reduced_costs: Vector, pivot_row: Vector, sign: float, eligible: Items) -> int:
    """Harris's ratio test: of the variables with nearly the least ratio, the one with the largest pivot."""
    count = 0
    for variable in range(len(pivot_row)):
        eligible[unsigned(count)] = variable
        count += (sign * pivot_row[variable] > _TOLERANCE) & (
            variable >= len(state) or state[variable] != FIXED_TO_ZERO
        )
    limit = np.inf
    for index in range(count):
        cost, alpha = max(reduced_costs[eligible[index]], 0.0) + 1e-9, abs(pivot_row[eligible[index]])
        if cost < limit * alpha:
            limit = cost / alpha
    entering, largest = -1, 0.0
    for index in range(count):
        cost, alpha = reduced_costs[eligible[index]], abs(pivot_row[eligible[index]])
        if cost <= limit * alpha and alpha > largest:
            entering, largest = signed(eligible[index]), alpha
    return entering


@step
def _exchange(
    inverse: Table,
    basic: Ints,
    tight: Ints,
    positions: Ints,
    leaving_row: Vector,
    pivot_column: Vector,
    size: int,
    columns: int,
    leaving: int,
    entering: int,
    alpha: float,
) -> int:
    """Update the basis: add the newly tight row and the entering column, and remove those that leave."""
    tight_count = basic_count = size
    if leaving >= columns:
        for position in range(size):
            inverse[size, position] = pivot_column[position]
        tight[size], positions[leaving], leaving_row[size] = leaving - columns, size, -1.0
        tight_count += 1
    if entering < columns:
        for position in range(tight_count):
            inverse[position, size] = -leaving_row[position] / alpha
        basic[size], positions[entering] = entering, size
        basic_count += 1
    if leaving < columns:
        basic_count -= 1
        vacated = positions[leaving]
        for position in range(tight_count):
            inverse[position, vacated] = inverse[position, basic_count]
        basic[vacated] = basic[basic_count]
        positions[basic[vacated]], positions[leaving] = vacated, -1
    if entering >= columns:
        tight_count -= 1
        vacated = positions[entering]
        for position in range(basic_count):
            inverse[vacated, position] = inverse[tight_count, position]
        tight[vacated] = tight[tight_count]
        positions[columns + tight[vacated]], positions[entering] = vacated, -1
    return basic_count
