"""Presolve: the covering matrix without its dominated rows and columns."""

from collections.abc import Callable

import numpy as np

from spcp.search.cover.bits import as_lists, bit_count, first_item, packed, transpose, unpacked
from spcp.search.kernel import Bitsets, Flags, Ints, Items, kernel, signed, unsigned

# Another round of dominance pays only while the last one dropped this share of the rows.
_LEAST_REDUCTION = 0.05


class CoverMatrix:
    """The reduced matrix. Its row i is row `rows[i]` of the original, and likewise for `columns`.

    A row is dropped if its columns include all those of another row, and a column if another covers all its
    rows. So a cover here covers the original, and rows that have no cover here have none there either.
    `lists` is the matrix in compressed sparse form: starts and indices by row, then by column.
    """

    def __init__(
        self, by_column: Bitsets, required: Flags, rounds: int, checkpoint: Callable[[], None]
    ) -> None:
        by_row = transpose(by_column, len(required))
        rows, columns = packed(required), packed(np.ones(len(by_column), np.bool_))
        self._dominators = np.arange(len(by_column))
        _drop_dominated(by_row, by_column, rows, columns, self._dominators, False)
        for _ in range(rounds):
            checkpoint()
            _drop_dominated(by_column, by_row, columns, rows, self._dominators, True)
            if _drop_dominated(by_row, by_column, rows, columns, self._dominators, False) <= _LEAST_REDUCTION:
                break
        self.rows, self.columns = unpacked(rows), unpacked(columns)
        row_numbers, self._numbers = np.empty(len(by_row), np.intp), np.empty(len(by_column), np.intp)
        row_numbers[self.rows] = np.arange(len(self.rows))
        self._numbers[self.columns] = np.arange(len(self.columns))
        self.lists: tuple[Items, Items, Items, Items] = (
            *as_lists(by_row, self.rows, columns, self._numbers),
            *as_lists(by_column, self.columns, rows, row_numbers),
        )

    def dominating_columns(self, columns: Ints) -> Ints:
        """For each of these original columns, a column here that covers all of its remaining rows."""
        while ((dominators := self._dominators[columns]) != columns).any():
            columns = dominators
        return self._numbers[columns]


@kernel
def _drop_dominated(
    sets: Bitsets, transposed: Bitsets, live: Ints, live_items: Ints, dominators: Ints, keep_larger: bool
) -> float:
    """Where one live set contains another, drop one of the two. Returns the share that was dropped."""
    # The other sets that contain every item so far, kept as their nonzero words and those words' positions.
    words, positions = np.empty(len(live), np.int64), np.empty(len(live), np.uint32)
    seen = dropped = 0
    for index in range(len(sets)):
        bit = 1 << (index & 63)
        if not live[index >> 6] & bit:
            continue
        seen += 1
        for position in range(len(live)):
            words[position], positions[position] = live[position], position
        words[index >> 6] ^= bit
        count = len(live)
        # The first pass takes one item from each word, since items that lie far apart eliminate more sets.
        for turn in range(2 * len(live_items)):
            first_pass = turn < len(live_items)
            position = turn if first_pass else turn - len(live_items)
            items = sets[index, position] & live_items[position]
            items = items & -items if first_pass else items & (items - 1)
            while items and count:
                item, kept = first_item(position, items), 0
                for entry in range(count):
                    word = words[entry] & transposed[item, positions[entry]]
                    words[unsigned(kept)], positions[unsigned(kept)] = word, positions[entry]
                    kept += word != 0
                count = kept
                items &= items - 1
        for entry in range(count):
            if keep_larger and words[entry]:
                live[index >> 6] ^= bit
                dominators[index] = first_item(signed(positions[entry]), words[entry])
                dropped += 1
                break
            live[positions[entry]] ^= words[entry]
            dropped += bit_count(words[entry])
    return dropped / max(seen, 1)
