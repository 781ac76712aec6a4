"""A grid as named columns: where its header is, and which rows under it are not data."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest

import numpy as np

from spcp.model import InputError
from spcp.model.arrays import Floats, Indices, Mask
from spcp.readers import words
from spcp.readers.findings import Finding, Findings, in_rows, quoted
from spcp.readers.numbers import decimal_mark, is_missing, parse_number, parse_numbers
from spcp.readers.tables.grid import Grid

_HEADER_WITHIN = 60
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


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: tuple[str, ...]
    tag: str = ""  # HXL
    joined_from: tuple[str, ...] = ()

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(words.tokens(self.name))

    @cached_property
    def values(self) -> Counter[str]:
        """How often each value occurs, blanks and NA aside."""
        values = Counter(self.cells)
        for cell in [cell for cell in values if len(cell) < 7 and is_missing(cell)]:
            del values[cell]
        return values

    @cached_property
    def sample(self) -> list[str]:
        """Up to 200 different values, from all the way down."""
        spread = [
            cell for cell in dict.fromkeys(self.cells[:: len(self.cells) // 200 + 1]) if not is_missing(cell)
        ]
        return spread if len(spread) > 100 else list(self.values)[:: len(self.values) // 200 + 1]

    @cached_property
    def numeric(self) -> bool:
        numbers = sum(not math.isnan(parse_number(cell)) for cell in self.sample)
        return numbers > len(self.sample) / 2

    def counts(self, decimal: str | None) -> Floats:
        """As numbers of people, who come whole: unless the column shows otherwise, 1.240 is 1,240."""
        mark = decimal or decimal_mark(self.values) or ("," if "." in "".join(self.values) else ".")
        return parse_numbers(self.cells, mark)

    def holding(self, values: Iterable[str]) -> Mask:
        wanted = set(values)
        return np.array([cell in wanted for cell in self.cells], dtype=bool)


@dataclass(frozen=True)
class Shapes:
    """A point in each feature of a GIS file, in the file's own coordinate system if it states one."""

    x: Floats
    y: Floats
    crs: str | None


@dataclass(frozen=True, eq=False)
class Table:
    """`rows` are the spreadsheet's row numbers, or a GIS file's features counted from 1."""

    columns: tuple[Column, ...]
    rows: Indices
    sheet: str | None = None
    hidden: bool = False
    header_row: int | None = None
    encoding: str | None = None
    separator: str | None = None
    shapes: Shapes | None = None
    overfull: frozenset[int] = field(default_factory=frozenset)  # rows with more cells than the header
    findings: tuple[Finding, ...] = ()

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def column(self, name: str) -> Column:
        for same in (str, str.casefold, words.folded):
            if len(found := [each for each in self.columns if same(each.name) == same(name.strip())]) == 1:
                return found[0]
        raise InputError(f"There is no column '{name}'. The columns are {quoted(self.names, 30)}.")

    def cells(self, index: int) -> dict[str, str]:
        return {column.name: column.cells[index] for column in self.columns}

    def only(self, keep: Mask) -> "Table":
        if keep.all():
            return self
        indices = np.flatnonzero(keep).tolist()
        columns = tuple(replace(each, cells=tuple(each.cells[i] for i in indices)) for each in self.columns)
        shapes = self.shapes and Shapes(self.shapes.x[keep], self.shapes.y[keep], self.shapes.crs)
        return replace(self, columns=columns, rows=self.rows[keep], shapes=shapes)


def to_table(grid: Grid, header_row: int | None = None) -> Table:
    findings = Findings(list(grid.findings))
    at = _find_header(grid.cells) if header_row is None else _given_header(grid, header_row)
    start = _first_wide(grid.cells) if at is None else at + 1
    header = [] if at is None else _header(grid, at)
    tags = header if _is_hxl(header) else []
    if at is not None and start < len(grid.cells) and _is_hxl(grid.cells[start]):
        findings.note("hxl", f"Row {grid.rows[start]} holds HXL tags, not a site.", [grid.rows[start]])
        tags, start = grid.cells[start], start + 1
    if above := grid.rows[: start if at is None else at]:
        findings.note("title_rows", f"Not read, being above the table: {in_rows(above)}.", above)

    cells, rows = grid.cells[start:], grid.rows[start:]
    if at is not None and grid.cells[at] in cells:
        again = [row for row, each in zip(rows, cells, strict=True) if each == grid.cells[at]]
        findings.note("repeated_header", f"The header is repeated in {in_rows(again)}.", again)
        rows = [row for row, each in zip(rows, cells, strict=True) if each != grid.cells[at]]
        cells = [each for each in cells if each != grid.cells[at]]
    overfull = _overfull(cells, rows, len(header)) if grid.separator else frozenset()

    down = list(zip_longest(*cells, fillvalue=""))
    down += [("",) * len(cells)] * (len(header) - len(down))
    names = distinct(
        [name or f"Column {_letters(i)}" for i, (name, _) in enumerate(zip_longest(header, down))]
    )
    columns = tuple(
        Column(name, column, "".join((tag or "").lower().split()))
        for name, column, given, tag in zip_longest(names, down, header, tags[: len(down)])
        if given or any(column)
    )
    return Table(
        columns,
        np.array(rows, dtype=np.intp),
        grid.sheet,
        grid.hidden,
        0 if at is None else grid.rows[at],
        grid.encoding,
        grid.separator,
        overfull=overfull,
        findings=tuple(findings.found),
    )


def distinct(names: Sequence[str], taken: Iterable[str] = ()) -> list[str]:
    """A name that is already in use becomes 'name (2)'."""
    seen = set(taken)
    reserved = seen | set(names)
    times: Counter[str] = Counter()
    result = []
    for name in names:
        new = name
        while new in seen or (new != name and new in reserved):
            times[name] += 1
            new = f"{name} ({times[name] + 1})"
        seen.add(new)
        result.append(new)
    return result


def _given_header(grid: Grid, header_row: int) -> int | None:
    if header_row and header_row not in grid.rows:
        raise InputError(f"Row {header_row} is empty. Give the row of the column names, or 0 for none.")
    return grid.rows.index(header_row) if header_row else None


def _find_header(cells: list[list[str]]) -> int | None:
    """The row above the data that names the most things, else the first full row if it is all words."""
    wide = _first_wide(cells)
    best, most = None, 1
    for index, row in enumerate(cells[:_HEADER_WITHIN]):
        if _is_data(row) and index >= wide:
            break
        named = [set(words.tokens(cell)) for cell in row if cell]
        found = [any(role & each for each in named) for role in _ROLES]
        roles = min(len(named), sum(found)) + (len(_ROLES) if len(named) > 1 and all(found[:2]) else 0)
        if roles > most and not _is_data(row) and (best is None or not _is_hxl(row)):
            best, most = index, roles
    if best is not None:
        return best - 1 if _is_hxl(cells[best]) and best > wide else best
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


def _first_wide(cells: list[list[str]]) -> int:
    filled = [sum(map(bool, row)) for row in cells[: 3 * _HEADER_WITHIN]]
    usual = sorted(filled)[len(filled) * 3 // 4]
    return next(index for index, count in enumerate(filled) if count > usual / 2)


def _header(grid: Grid, at: int) -> list[str]:
    """In a header of two rows, a cell merged over both has its text in the upper one."""
    header = [" ".join(cell.split()) for cell in grid.cells[at]]
    if at and grid.rows[at - 1] == grid.rows[at] - 1 and sum(map(bool, grid.cells[at - 1])) > 1:
        above = grid.cells[at - 1][: len(header)]
        header = [cell or " ".join(upper.split()) for cell, upper in zip_longest(header, above, fillvalue="")]
    return header


def _is_hxl(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    return sum(bool(_HXL_TAG.fullmatch(cell)) for cell in filled) > max(1, len(filled) / 2)


def _overfull(cells: list[list[str]], rows: list[int], width: int) -> frozenset[int]:
    """A separator inside an unquoted cell moves every later cell into the wrong column."""
    usual = Counter(map(len, cells)).most_common(1)[0][0] if cells else 0
    width = width or usual
    return frozenset(
        row
        for row, each in zip(rows, cells, strict=True)
        if len(each) > width and (any(each[width:]) or len(each) > usual)
    )


def _letters(index: int) -> str:
    """0 is A and 26 is AA, as a spreadsheet heads its columns."""
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)
