"""Row-weighting local search for a cover of p columns.

Each move swaps in a column that covers a random uncovered row. Rows that stay uncovered gain weight, and
columns that have just moved are tabu.
"""

import numpy as np

from spcp.search.cover.presolve import CoverMatrix
from spcp.search.kernel import Ints, Items, kernel, signed, step, unsigned


class LocalSearch:
    """A resumable search. `plan` holds at most p distinct columns."""

    def __init__(self, cover: CoverMatrix, p: int, start: Ints, seed: int) -> None:
        self._lists = cover.lists
        self._p = min(p, len(cover.columns))
        self._weights = np.ones(len(cover.rows), np.intp)
        self._seed = seed
        self.plan = start

    def search(self, work: int) -> bool:
        """Go on for about `work` operations, and say whether `plan` now covers every row."""
        self._seed += 1
        plan = np.empty(self._p, np.intp)
        count, covered = _search(*self._lists, self.plan, plan, self._weights, work, self._seed)
        self.plan = plan[:count]
        return covered


@kernel
def _search(
    row_starts: Items,
    row_items: Items,
    column_starts: Items,
    column_items: Items,
    start: Ints,
    plan: Ints,
    weights: Ints,
    work: int,
    random: int,
) -> tuple[int, bool]:
    rows, columns = len(row_starts) - 1, len(column_starts) - 1
    # For each row: how many columns of the plan cover it, and the sum of their slots. With one, that is its
    # slot.
    cover_counts, slot_sums = np.zeros(rows, np.intp), np.zeros(rows, np.intp)
    # The weight of the uncovered rows that each column would cover, and of the rows that only each slot
    # covers.
    gain, loss = np.zeros(columns, np.intp), np.zeros(len(plan), np.intp)
    last_moved, saved = np.zeros(columns, np.intp), np.zeros(len(plan), np.intp)
    uncovered, position = np.empty(rows, np.intp), np.empty(rows, np.intp)
    for row in range(rows):
        uncovered[row] = position[row] = row
        _add_to_gains(row_starts, row_items, row, gain, weights[row])
    uncovered_count, count, clock = rows, 0, 2

    while uncovered_count and (work > 0 or count < len(plan)):
        random = random * 6364136223846793005 + 1442695040888963407
        row = uncovered[(random >> 33 & 0x3FFFFFFF) % uncovered_count]
        clock += 1
        entering, slot = -1, count
        if clock - 3 < len(start) and count < len(plan):
            entering = start[clock - 3]
            if not gain[entering]:
                continue
        elif count < len(plan):
            for column in row_items[row_starts[row] : row_starts[row + 1]]:
                if entering < 0 or gain[column] > gain[entering]:
                    entering = signed(column)
        else:
            best, oldest, tabu_from = -(1 << 62), 0, clock - 1 - (random >> 20 & 1)
            for column in row_items[row_starts[row] : row_starts[row + 1]]:
                if last_moved[column] >= tabu_from or gain[column] < best:
                    continue
                for member in column_items[column_starts[column] : column_starts[column + 1]]:
                    if cover_counts[member] == 1:
                        saved[unsigned(slot_sums[member])] += weights[member]
                for other in range(count):
                    change = gain[column] - loss[other] + saved[other]
                    saved[other] = 0
                    if change >= best and last_moved[plan[other]] < tabu_from:
                        age = last_moved[column] + last_moved[plan[other]]
                        if change > best or age < oldest:
                            entering, slot, best, oldest = signed(column), other, change, age
                work -= count + signed(column_starts[column + 1] - column_starts[column])
            work -= 50
            if entering < 0:
                continue
            leaving = plan[slot]
            last_moved[entering] = last_moved[leaving] = clock
            for member in column_items[column_starts[leaving] : column_starts[leaving + 1]]:
                cover_counts[member] -= 1
                slot_sums[member] -= slot
                if cover_counts[member] == 1:
                    loss[slot_sums[member]] += weights[member]
                elif cover_counts[member] == 0:
                    work -= _add_to_gains(row_starts, row_items, signed(member), gain, weights[member])
                    uncovered[uncovered_count], position[member] = member, uncovered_count
                    uncovered_count += 1

        plan[slot], loss[slot] = entering, 0
        for member in column_items[column_starts[entering] : column_starts[entering + 1]]:
            if cover_counts[member] == 1:
                loss[slot_sums[member]] -= weights[member]
            elif cover_counts[member] == 0:
                loss[slot] += weights[member]
                _add_to_gains(row_starts, row_items, signed(member), gain, -weights[member])
                uncovered_count -= 1
                uncovered[position[member]], position[uncovered[uncovered_count]] = (
                    uncovered[uncovered_count],
                    position[member],
                )
            cover_counts[member] += 1
            slot_sums[member] += slot
        if slot == count:
            count += 1
        else:
            for row in uncovered[:uncovered_count]:
                weights[row] += 1
                work -= _add_to_gains(row_starts, row_items, row, gain, signed(1))
    return count, uncovered_count == 0


@step
def _add_to_gains(row_starts: Items, row_items: Items, row: int, gain: Ints, amount: int) -> int:
    """Add `amount` to the gain of each of the row's columns. Returns the work done."""
    for entry in range(row_starts[row], row_starts[row + 1]):
        gain[row_items[entry]] += amount
    return signed(row_starts[row + 1] - row_starts[row])
