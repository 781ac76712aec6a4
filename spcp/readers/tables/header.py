"""Where the header of a grid is, and what it calls each column."""

import math
import re
from bisect import bisect_right
from collections import Counter
from itertools import zip_longest

from spcp.model import InputError
from spcp.readers import words
from spcp.readers.numbers import parse_number
from spcp.readers.tables.grid import Grid
from spcp.text import msg

_HEADER_WITHIN = 60
_MOST_HEADER_ROWS = 4
_HXL_TAG = re.compile(r"#[a-z]\w*(\s*\+\s*\w+)*", re.IGNORECASE)
_DATA = re.compile(r"(?<![\d.])\d+[.,]\d{2,}(?![\d.])|\d°")
_WORD = re.compile(r"(?!POINT|POLYGON|MULTI)\b[^\W\d]{3}|_")
_ROLES = (
    words.LATITUDE | words.NORTHING,
    words.LONGITUDE | words.EASTING,
    words.POSITION,
    words.ID,
    words.NAME,
    words.POPULATION,
    words.STRATUM,
    words.WEIGHT,
)


def given_header(grid: Grid, header_row: int) -> int | None:
    if header_row and header_row not in grid.rows:
        raise InputError(
            msg("Row {row} is empty. Give the row of the column names, or 0 for none.", row=str(header_row))
        )
    return grid.rows.index(header_row) if header_row else None


def find_header(cells: list[list[str]]) -> int | None:
    """The row above the data that names the most things, else the first full row if it is all words."""
    wide = first_wide(cells)
    best, most = None, 1
    for index, row in enumerate(cells[:_HEADER_WITHIN]):
        if _is_data(row) and index >= wide:
            break
        named = [set(words.tokens(cell)) for cell in row if cell]
        found = [any(role & each for each in named) for role in _ROLES]
        roles = min(len(named), sum(found)) + (len(_ROLES) if len(named) > 1 and all(found[:2]) else 0)
        if roles > most and not _is_data(row) and (best is None or not is_hxl(row)):
            best, most = index, roles
    if best is not None:
        return best - 1 if is_hxl(cells[best]) and best > wide else best
    return None if _is_data(cells[wide]) else wide


def _is_data(row: list[str]) -> bool:
    """A header may hold years or the numbers of questions, but no measurement."""
    filled = [cell for cell in row if cell]
    numbers = sum(not math.isnan(parse_number(cell)) for cell in filled)
    measured = any(len(_DATA.findall(cell)) > bool(_WORD.search(cell)) for cell in filled)
    named = {word for cell in filled if len(_DATA.findall(cell)) < 2 for word in words.tokens(cell)}
    if named & words.LATITUDE and named & words.LONGITUDE:
        return False
    return measured or (numbers >= len(filled) / 2 and words.folded(filled[0]) not in words.ID | words.NAME)


def first_wide(cells: list[list[str]]) -> int:
    filled = [sum(map(bool, row)) for row in cells[: 3 * _HEADER_WITHIN]]
    usual = sorted(filled)[len(filled) * 3 // 4]
    return next(index for index, count in enumerate(filled) if count > usual / 2)


def first_header_row(grid: Grid, at: int) -> int:
    """Where cells are merged down into the header, the row in which they start."""
    row = grid.rows[at]
    starts = [each.top for each in grid.merged if each.top < row <= each.bottom and grid.value(each)]
    return grid.rows.index(min(starts, default=row))


def last_header_row(grid: Grid, at: int) -> int:
    """Where a header cell is merged downward, the rows that it reaches are part of the header."""
    ends = [each.bottom for each in grid.merged if each.top == grid.rows[at] and grid.value(each)]
    last = bisect_right(grid.rows, max(ends, default=grid.rows[at])) - 1
    return last if last - at < _MOST_HEADER_ROWS else at


def column_names(grid: Grid, at: int) -> list[str]:
    """In a header of two rows, a cell merged over both has its text in the upper one.

    Names that repeat, like Women under both Displaced and Returnees, take the merged heading above them.
    """
    names, row = list(grid.cells[at]), grid.rows[at]
    for merged in grid.merged:
        if merged.top < row <= merged.bottom and merged.left < len(names):
            names[merged.left] = grid.value(merged)
    if at and grid.rows[at - 1] == row - 1 and sum(map(bool, grid.cells[at - 1])) > 1:
        above = grid.cells[at - 1][: len(names)]
        names = [cell or upper for cell, upper in zip_longest(names, above, fillvalue="")]
    times = Counter(names)
    for merged in grid.merged:
        under = names[merged.left : merged.right + 1]
        repeated = any(name and times[name] > 1 for name in under)
        if merged.bottom == row - 1 and repeated and len(set(under)) == len(under):
            names[merged.left : merged.right + 1] = [f"{grid.value(merged)} {name}" for name in under]
    return [" ".join(name.split()) for name in names]


def is_hxl(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    return sum(bool(_HXL_TAG.fullmatch(cell)) for cell in filled) > max(1, len(filled) / 2)
