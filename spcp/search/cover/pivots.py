"""The steps of the dual simplex method, on the arrays that `Relaxation` describes.

`inverse[t, b]` is how fast basic column b rises with the surplus of tight row t.
"""

import numpy as np

from spcp.search.kernel import Flags, Ints, Items, Table, Vector, kernel, signed, step, unsigned

FREE, CHOSEN, BANNED = 0, 1, 2
_TOLERANCE = 1e-7
_NOISE = 1e-11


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
    places: Ints,
    values: Vector,
    norms: Vector,
    costs: Vector,
    size: int,
    objective: float,
    enough: float,
    pivots: int,
) -> tuple[int, float, bool]:
    """Returns the size of the basis, the objective, and whether the method has ended."""
    columns, variables = len(state), len(values)
    slopes, eligible = np.empty(variables), np.empty(variables, np.uint32)
    # By place in the basis: the leaving variable's row of the inverse, how the entering one moves each
    # basic column, and that column's own row times the leaving one. Then the last two for each surplus.
    leaving_row, moves, overlaps = np.empty(len(inverse)), np.empty(len(inverse)), np.empty(len(inverse))
    by_row = np.empty((len(covered), 2))
    for _ in range(pivots):
        leaving = _most_infeasible(state, covered, values, norms)
        if leaving < 0 or objective > enough:
            return size, objective, True
        if size + 2 > len(inverse):
            break

        # How fast each variable raises the leaving one.
        for variable in range(variables):
            slopes[variable] = 0.0
        for place in range(size):
            leaving_row[place] = inverse[place, places[leaving]] if leaving < columns else 0.0
            moves[place] = overlaps[place] = 0.0
        if leaving >= columns:
            for entry in range(row_starts[leaving - columns], row_starts[leaving - columns + 1]):
                slopes[row_items[entry]] = 1.0
                held = places[row_items[entry]]
                if held >= 0:
                    for place in range(size):
                        leaving_row[place] += inverse[place, unsigned(held)]
        norm = 1.0 * (leaving >= columns)
        for place in range(size):
            slope = leaving_row[place]
            if abs(slope) > _NOISE:
                norm += slope * slope
                slopes[columns + tight[place]] = slope
                for entry in range(row_starts[tight[place]], row_starts[tight[place] + 1]):
                    slopes[row_items[entry]] -= slope
        for place in range(size):
            slopes[basic[place]] = 0.0

        entering = _ratio_test(state, costs, slopes, 1.0 if values[leaving] < 0 else -1.0, eligible)
        if entering < 0:
            return size, objective, True
        slope = slopes[entering]
        rise = max(costs[entering], 0.0) / slope
        objective -= rise * values[leaving]
        for variable in range(variables):
            costs[variable] -= rise * slopes[variable]
        costs[entering], costs[leaving] = 0.0, rise

        # How each basic variable moves, for each unit that the leaving one does.
        for row in range(len(covered)):
            by_row[row, 0] = by_row[row, 1] = 0.0
        if entering >= columns:
            _add_row(moves, inverse, places[entering], 1 / slope, size)
        else:
            for entry in range(column_starts[entering], column_starts[entering + 1]):
                by_row[column_items[entry], 0] = 1 / slope
                held = places[columns + column_items[entry]]
                if held >= 0:
                    _add_row(moves, inverse, held, -1 / slope, size)
        for place in range(size):
            factor = leaving_row[place]
            if abs(factor) > _NOISE:
                _add_row(overlaps, inverse, place, factor, size)
                for other in range(size):
                    inverse[place, other] -= factor * moves[other]
        value = values[leaving]
        for place in range(size):
            column, move, overlap = basic[place], moves[place], overlaps[place]
            if abs(move) > _NOISE:
                values[column] -= value * move
                norms[column] = max(norms[column] + move * (move * norm - 2 * overlap), 1e-6)
            if abs(move) + abs(overlap) > _NOISE:
                for entry in range(column_starts[column], column_starts[column + 1]):
                    by_row[column_items[entry], 0] += move
                    by_row[column_items[entry], 1] += overlap
        for row in range(len(covered)):
            surplus = unsigned(columns + row)
            move = by_row[row, 0] if places[surplus] < 0 else 0.0
            values[surplus] -= value * move
            norms[surplus] = max(norms[surplus] + move * (move * norm - 2 * by_row[row, 1]), 1.0)
        values[leaving], values[entering], norms[entering] = 0.0, -value / slope, norm / (slope * slope)
        size = _exchange(
            inverse, basic, tight, places, leaving_row, moves, size, columns, leaving, entering, slope
        )
    return size, objective, False


@step
def _add_row(total: Vector, inverse: Table, row: int, factor: float, size: int) -> None:
    for place in range(size):
        total[place] += factor * inverse[unsigned(row), place]


@step
def _most_infeasible(state: Ints, covered: Flags, values: Vector, norms: Vector) -> int:
    """By steepest edge. A row that a chosen column holds mends itself once the others are right."""
    best, steepest = -1, _TOLERANCE**2
    for variable in range(len(values)):
        value = values[variable]
        if variable < len(state):
            value = value if state[variable] == BANNED else min(value, 0.0)
        else:
            value = min(value, 0.0) * (not covered[variable - len(state)])
        if value * value > steepest * norms[variable] and abs(value) > _TOLERANCE:
            best, steepest = variable, value * value / norms[variable]
    return best


@step
def _ratio_test(state: Ints, costs: Vector, slopes: Vector, sign: float, eligible: Items) -> int:
    """Harris's: of the variables whose cost reaches 0 about first, the one with the largest pivot."""
    count = 0
    for variable in range(len(slopes)):
        eligible[unsigned(count)] = variable
        count += (sign * slopes[variable] > _TOLERANCE) & (
            variable >= len(state) or state[variable] != BANNED
        )
    limit = np.inf
    for index in range(count):
        cost, slope = max(costs[eligible[index]], 0.0) + 1e-9, abs(slopes[eligible[index]])
        if cost < limit * slope:
            limit = cost / slope
    entering, largest = -1, 0.0
    for index in range(count):
        cost, slope = costs[eligible[index]], abs(slopes[eligible[index]])
        if cost <= limit * slope and slope > largest:
            entering, largest = signed(eligible[index]), slope
    return entering


@step
def _exchange(
    inverse: Table,
    basic: Ints,
    tight: Ints,
    places: Ints,
    leaving_row: Vector,
    moves: Vector,
    size: int,
    columns: int,
    leaving: int,
    entering: int,
    slope: float,
) -> int:
    """Add to the basis the row that is now tight and the column that enters, then take out the others."""
    tight_count = basic_count = size
    if leaving >= columns:
        for place in range(size):
            inverse[size, place] = moves[place]
        tight[size], places[leaving], leaving_row[size] = leaving - columns, size, -1.0
        tight_count += 1
    if entering < columns:
        for place in range(tight_count):
            inverse[place, size] = -leaving_row[place] / slope
        basic[size], places[entering] = entering, size
        basic_count += 1
    if leaving < columns:
        basic_count -= 1
        gap = places[leaving]
        for place in range(tight_count):
            inverse[place, gap] = inverse[place, basic_count]
        basic[gap] = basic[basic_count]
        places[basic[gap]], places[leaving] = gap, -1
    if entering >= columns:
        tight_count -= 1
        gap = places[entering]
        for place in range(basic_count):
            inverse[gap, place] = inverse[tight_count, place]
        tight[gap] = tight[tight_count]
        places[columns + tight[gap]], places[entering] = gap, -1
    return basic_count
