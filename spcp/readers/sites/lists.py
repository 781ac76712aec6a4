"""Cells that list several answers, such as 'water; food'."""

import re
from collections import Counter
from itertools import pairwise

from spcp.readers import words
from spcp.readers.numbers import is_missing
from spcp.readers.tables.table import Column

_LIST_MARK = re.compile(r"\s*[;|,+\n،؛、，；]\s*(?![^()]*\))")
_CODES = re.compile(r"[a-z0-9_]+( [a-z0-9_]+)*")


def names_strata(column: Column) -> bool:
    return bool(column.words & words.STRATUM) or column.tag.startswith(("#sector", "#need"))


def split_cells(column: Column) -> dict[str, list[str]]:
    """A cell is a list only if its parts recur in other cells: 'Yes, but far' is one answer."""
    cells = list(column.values)
    ways = [_by_marks(column), [re.split(r"\s*/\s*", cell) for cell in cells]]
    spaced = {word for cell in cells for word in cell.casefold().split()}
    alone = len(spaced & {cell.casefold() for cell in cells}) >= len(spaced) / 2
    if all(_CODES.fullmatch(cell) for cell in cells) or (
        names_strata(column) and (alone or spaced <= words.NEED)
    ):
        ways.append([cell.split() for cell in cells])
    for lists in ways:
        seen = Counter(part.casefold() for parts in lists for part in set(parts))
        listed = {part.casefold() for parts in lists if len(parts) > 1 for part in parts}
        recurring = sum(seen[part] > 1 for part in listed)
        marked = lists is ways[0] and (names_strata(column) or any(re.search("[;|]", c) for c in cells))
        if listed and (marked or listed <= words.NEED or recurring > 0.6 * len(listed)):
            kept = ([part for part in parts if not is_missing(part)] for parts in lists)
            return dict(zip(cells, kept, strict=True))
    return {cell: [cell] for cell in cells}


def _by_marks(column: Column) -> list[list[str]]:
    """Split at every mark but the commas inside one answer's name, whose parts are never found apart."""
    lists = {cell: _LIST_MARK.split(cell) for cell in column.values}
    rows: Counter[str] = Counter()
    together: Counter[tuple[str, str]] = Counter()
    for cell, parts in lists.items():
        for part in parts:
            rows[part] += column.values[cell]
        for one, other in pairwise(parts):
            together[one, other] += column.values[cell] * (
                f"{one}, {other}" in cell or f"{one},{other}" in cell
            )
    inside = {
        (one, other)
        for (one, other), times in together.items()
        if times
        and _are_one_answer(one, other, times, never_apart=times == rows[one] == rows[other])
        and times == rows[other]
    }
    return [_rejoined(parts, inside) for parts in lists.values()]


def _are_one_answer(one: str, other: str, times: int, never_apart: bool) -> bool:
    said = set(words.tokens(f"{one} {other}"))
    ends_a_list = bool(said & words.CONJUNCTION) or "&" in other
    if said <= words.WASH | words.CONJUNCTION:
        return never_apart or ends_a_list
    are_two_needs = all(set(words.tokens(part)) & words.NEED for part in (one, other))
    return never_apart and not are_two_needs and (times > 1 or ends_a_list)


def _rejoined(parts: list[str], inside: set[tuple[str, str]]) -> list[str]:
    answers = parts[:1]
    for one, other in pairwise(parts):
        if (one, other) in inside:
            answers[-1] += f", {other}"
        else:
            answers.append(other)
    return answers
