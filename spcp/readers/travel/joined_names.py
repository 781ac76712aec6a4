"""Splitting the 'Origin - Destination' of ArcGIS's lines, where a name may itself hold ' - '."""

import re
from collections.abc import Collection, Sequence
from itertools import islice

# A word processor makes the hyphen a longer dash.
DASH = re.compile(r"\s[-–—]\s")


def split_names(
    cells: Sequence[str], known: Collection[str] = (), numbers: Sequence[Sequence[str]] = ()
) -> list[tuple[str, str] | None]:
    """Each cell's origin and destination, or None where it has no dash or nothing says which dash it is.

    The cells with one dash, and the trips from a place to itself, teach the names that settle the
    others. So do the names in `known`, and `numbers`, which are the file's own for the two ends.
    """
    lessons = _Lessons(known, numbers)
    pairs: list[tuple[str, str] | None] = [None] * len(cells)
    unsettled = list(range(len(cells)))
    # A name that is known only from outside the file is the weakest evidence, so it is used last.
    for guessing in (False, True):
        while unsettled:
            for row in unsettled:
                if pair := lessons.settle(row, _splits(cells[row]), guessing):
                    pairs[row] = pair
            before, unsettled = len(unsettled), [row for row in unsettled if pairs[row] is None]
            if len(unsettled) == before:
                break
    return pairs


class _Lessons:
    def __init__(self, known: Collection[str], numbers: Sequence[Sequence[str]]) -> None:
        self.names = set(known)
        self.numbers = numbers
        self.name_of_number: list[dict[str, str]] = [{} for _ in numbers]

    def settle(self, row: int, splits: list[tuple[str, str]], guessing: bool) -> tuple[str, str] | None:
        if len(splits) > 1:
            scores = [self._evidence(row, pair, guessing) for pair in splits]
            splits = [pair for pair, score in zip(splits, scores, strict=True) if score == max(scores)]
        if len(splits) != 1:
            return None
        self.names.update(splits[0])
        for side, numbers in enumerate(self.numbers):
            self.name_of_number[side][numbers[row]] = splits[0][side]
        return splits[0]

    def _evidence(self, row: int, pair: tuple[str, str], guessing: bool) -> tuple[int, bool, int]:
        numbered = sum(
            self.name_of_number[side].get(numbers[row]) == pair[side]
            for side, numbers in enumerate(self.numbers)
        )
        return numbered, pair[0] == pair[1], sum(name in self.names for name in pair) if guessing else 0


def _splits(cell: str) -> list[tuple[str, str]]:
    return [(cell[: dash.start()], cell[dash.end() :]) for dash in islice(DASH.finditer(cell), 20)]
