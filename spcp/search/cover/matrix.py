"""A covering problem, rid of the rows and columns that cannot matter."""

from collections.abc import Callable

import numpy as np

from spcp.search.cover.bits import as_lists, bit_count, first_item, packed, transpose, unpacked
from spcp.search.kernel import Bitsets, Flags, Ints, Items, kernel, signed, unsigned

# Another round of dominance pays only while the last one dropped this share of the rows.
_WORTHWHILE = 0.05


class Cover:
    """Row i here is row `rows[i]` of the problem given, and likewise for `columns`.

    A row goes if it holds all the columns of another, and a column if another holds all its rows.
    So a cover here is a cover there, and rows that have no cover here have none there either.
    `lists` holds the starts and items of the rows, then those of the columns.
    """

    def __init__(
        self, by_column: Bitsets, wanted: Flags, rounds: int, checkpoint: Callable[[], None]
    ) -> None:
        by_row = transpose(by_column, len(wanted))
        rows, columns = packed(wanted), packed(np.ones(len(by_column), np.bool_))
        self._heirs = np.arange(len(by_column))
        _drop_dominated(by_row, by_column, rows, columns, self._heirs, False)
        for _ in range(rounds):
            checkpoint()
            _drop_dominated(by_column, by_row, columns, rows, self._heirs, True)
            if _drop_dominated(by_row, by_column, rows, columns, self._heirs, False) <= _WORTHWHILE:
                break
        self.rows, self.columns = unpacked(rows), unpacked(columns)
        row_numbers, self._numbers = np.empty(len(by_row), np.intp), np.empty(len(by_column), np.intp)
        row_numbers[self.rows] = np.arange(len(self.rows))
        self._numbers[self.columns] = np.arange(len(self.columns))
        self.lists: tuple[Items, Items, Items, Items] = (
            *as_lists(by_row, self.rows, columns, self._numbers),
            *as_lists(by_column, self.columns, rows, row_numbers),
        )

    def stand_ins(self, columns: Ints) -> Ints:
        """For each of these columns of the problem given, a column here that holds all its rows."""
        while ((heirs := self._heirs[columns]) != columns).any():
            columns = heirs
        return self._numbers[columns]


@kernel
def _drop_dominated(
    sets: Bitsets, flipped: Bitsets, live: Ints, live_items: Ints, heirs: Ints, keep_larger: bool
) -> float:
    """Where one live set lies within another, drop one of the two. Returns the share that was dropped."""
    # The other sets that hold every item so far, as the words that are not yet 0 and their places.
    words, places = np.empty(len(live), np.int64), np.empty(len(live), np.uint32)
    seen = dropped = 0
    for index in range(len(sets)):
        bit = 1 << (index & 63)
        if not live[index >> 6] & bit:
            continue
        seen += 1
        for place in range(len(live)):
            words[place], places[place] = live[place], place
        words[index >> 6] ^= bit
        count = len(live)
        # One item from each word goes first: items that lie far apart rule out more.
        for turn in range(2 * len(live_items)):
            skimming = turn < len(live_items)
            place = turn if skimming else turn - len(live_items)
            items = sets[index, place] & live_items[place]
            items = items & -items if skimming else items & (items - 1)
            while items and count:
                item, kept = first_item(place, items), 0
                for entry in range(count):
                    word = words[entry] & flipped[item, places[entry]]
                    words[unsigned(kept)], places[unsigned(kept)] = word, places[entry]
                    kept += word != 0
                count = kept
                items &= items - 1
        for entry in range(count):
            if keep_larger and words[entry]:
                live[index >> 6] ^= bit
                heirs[index] = first_item(signed(places[entry]), words[entry])
                dropped += 1
                break
            live[places[entry]] ^= words[entry]
            dropped += bit_count(words[entry])
    return dropped / max(seen, 1)
