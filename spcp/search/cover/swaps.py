"""Local search for a cover: swap in a column for a bare row, and make bare rows ever more urgent."""

import numpy as np

from spcp.search.cover.matrix import Cover
from spcp.search.kernel import Ints, Items, kernel, signed, step, unsigned


class Swaps:
    """A search that can be resumed. `plan` holds at most p distinct columns."""

    def __init__(self, cover: Cover, p: int, start: Ints, seed: int) -> None:
        self._lists = cover.lists
        self._p = min(p, len(cover.columns))
        self._urgency = np.ones(len(cover.rows), np.intp)
        self._seed = seed
        self.plan = start

    def search(self, work: int) -> bool:
        """Go on for about `work` operations, and say whether `plan` now covers every row."""
        self._seed += 1
        plan = np.empty(self._p, np.intp)
        count, covered = _search(*self._lists, self.plan, plan, self._urgency, work, self._seed)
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
    urgency: Ints,
    work: int,
    random: int,
) -> tuple[int, bool]:
    rows, columns = len(row_starts) - 1, len(column_starts) - 1
    # For a row: how many columns of the plan hold it, and the sum of their places in the plan.
    holders, holder = np.zeros(rows, np.intp), np.zeros(rows, np.intp)
    # The urgency of the bare rows that a column holds, and of the rows that only a place holds.
    gain, loss = np.zeros(columns, np.intp), np.zeros(len(plan), np.intp)
    moved, saved = np.zeros(columns, np.intp), np.zeros(len(plan), np.intp)
    bare, position = np.empty(rows, np.intp), np.empty(rows, np.intp)
    for row in range(rows):
        bare[row] = position[row] = row
        _spread(row_starts, row_items, row, gain, urgency[row])
    bare_count, count, clock = rows, 0, 2

    while bare_count and (work > 0 or count < len(plan)):
        random = random * 6364136223846793005 + 1442695040888963407
        row = bare[(random >> 33 & 0x3FFFFFFF) % bare_count]
        clock += 1
        entering, place = -1, count
        if clock - 3 < len(start) and count < len(plan):
            entering = start[clock - 3]
            if not gain[entering]:
                continue
        elif count < len(plan):
            for column in row_items[row_starts[row] : row_starts[row + 1]]:
                if entering < 0 or gain[column] > gain[entering]:
                    entering = signed(column)
        else:
            best, oldest, rest = -(1 << 62), 0, clock - 1 - (random >> 20 & 1)
            for column in row_items[row_starts[row] : row_starts[row + 1]]:
                if moved[column] >= rest or gain[column] < best:
                    continue
                for held in column_items[column_starts[column] : column_starts[column + 1]]:
                    if holders[held] == 1:
                        saved[unsigned(holder[held])] += urgency[held]
                for other in range(count):
                    change = gain[column] - loss[other] + saved[other]
                    saved[other] = 0
                    if change >= best and moved[plan[other]] < rest:
                        age = moved[column] + moved[plan[other]]
                        if change > best or age < oldest:
                            entering, place, best, oldest = signed(column), other, change, age
                work -= count + signed(column_starts[column + 1] - column_starts[column])
            work -= 50
            if entering < 0:
                continue
            leaving = plan[place]
            moved[entering] = moved[leaving] = clock
            for held in column_items[column_starts[leaving] : column_starts[leaving + 1]]:
                holders[held] -= 1
                holder[held] -= place
                if holders[held] == 1:
                    loss[holder[held]] += urgency[held]
                elif holders[held] == 0:
                    work -= _spread(row_starts, row_items, signed(held), gain, urgency[held])
                    bare[bare_count], position[held] = held, bare_count
                    bare_count += 1

        plan[place], loss[place] = entering, 0
        for held in column_items[column_starts[entering] : column_starts[entering + 1]]:
            if holders[held] == 1:
                loss[holder[held]] -= urgency[held]
            elif holders[held] == 0:
                loss[place] += urgency[held]
                _spread(row_starts, row_items, signed(held), gain, -urgency[held])
                bare_count -= 1
                bare[position[held]], position[bare[bare_count]] = bare[bare_count], position[held]
            holders[held] += 1
            holder[held] += place
        if place == count:
            count += 1
        else:
            for row in bare[:bare_count]:
                urgency[row] += 1
                work -= _spread(row_starts, row_items, row, gain, signed(1))
    return count, bare_count == 0


@step
def _spread(row_starts: Items, row_items: Items, row: int, gain: Ints, amount: int) -> int:
    for entry in range(row_starts[row], row_starts[row + 1]):
        gain[row_items[entry]] += amount
    return signed(row_starts[row + 1] - row_starts[row])
