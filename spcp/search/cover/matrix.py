"""A covering problem, rid of the rows and columns that cannot matter."""

import numpy as np

from spcp.search.cover.bits import as_lists, bit_count, sizes, transposed
from spcp.search.kernel import Bitsets, Ints, Items, kernel, unsigned

# Another round of dominance pays only while the last one dropped this share of the rows.
_WORTHWHILE = 0.05


class Cover:
    """Row i here is row `rows[i]` of `reach`, and likewise for `columns`.

    A row goes if it holds all the columns of another, and a column if another holds all its rows.
    So a cover here covers `reach`, and rows that have no cover here have none in `reach` either.
    Every row of `reach` must have a column.
    """

    def __init__(self, reach: Bitsets, column_count: int) -> None:
        self._reach = reach
        self.rows, self.columns = np.arange(len(reach)), np.arange(column_count)
        by_row, kept = reach, _undominated(reach, smallest=True)
        while True:
            self.rows = self.rows[kept]
            by_column = transposed(by_row, kept, len(self.columns))
            kept = _undominated(by_column, smallest=False)
            self.columns = self.columns[kept]
            by_row = transposed(by_column, kept, len(self.rows))
            self._by_column = by_column[kept]
            kept = _undominated(by_row, smallest=True)
            if len(kept) >= (1 - _WORTHWHILE) * len(self.rows):
                break
        self.by_row = by_row
        self.lists: tuple[Items, Items, Items, Items] = (*as_lists(by_row), *as_lists(self._by_column))

    def stand_ins(self, columns: Ints) -> Ints:
        """For each of these columns of `reach`, the column here that is most like it."""
        return _most_alike(self._reach, self.rows, columns, self._by_column)


def _undominated(sets: Bitsets, smallest: bool) -> Ints:
    counts = sizes(sets)
    order = (counts if smallest else -counts).argsort(kind="stable")
    return order[: _keep_extremes(sets, order, smallest)]


@kernel
def _keep_extremes(sets: Bitsets, order: Ints, smallest: bool) -> int:
    """Move to the front of `order` the sets that contain, or else lie within, no earlier one."""
    words = sets.shape[1]
    # Most pairs are told apart by one word: the fullest of the set that might be the smaller.
    fullest = np.empty(len(order), np.intp)
    kept = 0
    for index in order:
        telling, most = 0, 0
        for place in range(words):
            if bit_count(sets[index, place]) > most:
                telling, most = place, bit_count(sets[index, place])
        dominated = False
        for earlier in range(kept):
            inner, outer = unsigned(index), unsigned(order[earlier])
            word = unsigned(telling)
            if smallest:
                inner, outer, word = outer, inner, unsigned(fullest[earlier])
            if sets[inner, word] & ~sets[outer, word]:
                continue
            dominated = True
            for place in range(words):
                if sets[inner, place] & ~sets[outer, place]:
                    dominated = False
                    break
            if dominated:
                break
        if not dominated:
            order[kept], fullest[kept] = index, telling
            kept += 1
    return kept


@kernel
def _most_alike(reach: Bitsets, rows: Ints, columns: Ints, by_column: Bitsets) -> Ints:
    alike = np.empty(len(columns), np.intp)
    held = np.empty(by_column.shape[1], np.int64)
    for index, column in enumerate(columns):
        for place in range(len(held)):
            held[place] = 0
        for row in range(len(rows)):
            held[row >> 6] |= (reach[rows[row], column >> 6] >> (column & 63) & 1) << (row & 63)
        most = -1
        for other in range(len(by_column)):
            shared = 0
            for place in range(len(held)):
                shared += bit_count(held[place] & by_column[other, place])
            if shared > most:
                alike[index], most = other, shared
    return alike
