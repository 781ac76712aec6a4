"""A grid as named columns: where its header is, and which rows under it are not data."""

import math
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
from spcp.readers.numbers import decimal_mark, is_missing, parse_number, parse_numbers, written
from spcp.readers.tables.grid import Grid
from spcp.readers.tables.header import (
    column_names,
    find_header,
    first_header_row,
    first_wide,
    given_header,
    is_hxl,
    last_header_row,
)
from spcp.readers.tables.marks import letters, named
from spcp.text import Names, msg, plural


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
        texts = [cell for cell in dict.fromkeys(written(self.cells)) if not is_missing(cell)]
        mark = decimal or decimal_mark(texts) or ("," if "." in "".join(texts) else ".")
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
    hidden_rows: frozenset[int] = frozenset()

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def column(self, name: str) -> Column:
        for same in (str, str.casefold, words.folded):
            if len(found := [each for each in self.columns if same(each.name) == same(name.strip())]) == 1:
                return found[0]
        raise InputError(
            msg(
                "There is no column '{name}'. The columns are {columns}.",
                name=name,
                columns=quoted(self.names, 30),
            )
        )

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
    at = find_header(grid.cells) if header_row is None else given_header(grid, header_row)
    if at is not None and header_row is None:
        at = last_header_row(grid, at)
    start = first_wide(grid.cells) if at is None else at + 1
    header = [] if at is None else column_names(grid, at)
    tags = header if is_hxl(header) else []
    if at is not None and start < len(grid.cells) and is_hxl(grid.cells[start]):
        findings.note(
            "hxl", msg("Row {row} holds HXL tags, not a site.", row=str(grid.rows[start])), [grid.rows[start]]
        )
        tags, start = grid.cells[start], start + 1
    if above := grid.rows[: start if at is None else first_header_row(grid, at)]:
        findings.note(
            "title_rows", msg("Not read, being above the table: {rows}.", rows=in_rows(above)), above
        )

    last_above = grid.rows[start - 1] if start else 0
    grid = grid.filled(below=last_above)
    _report_errors(grid, last_above, findings)
    _report_merged(grid, findings)
    cells, rows = grid.cells[start:], grid.rows[start:]
    if at is not None and grid.cells[at] in cells:
        again = [row for row, each in zip(rows, cells, strict=True) if each == grid.cells[at]]
        findings.note("repeated_header", msg("The header is repeated in {rows}.", rows=in_rows(again)), again)
        rows = [row for row, each in zip(rows, cells, strict=True) if each != grid.cells[at]]
        cells = [each for each in cells if each != grid.cells[at]]
    overfull = _overfull(cells, rows, len(header)) if grid.separator else frozenset()

    down = list(zip_longest(*cells, fillvalue=""))
    down += [("",) * len(cells)] * (len(header) - len(down))
    names = distinct(
        [name or f"Column {letters(i)}" for i, (name, _) in enumerate(zip_longest(header, down))]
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
        hidden_rows=grid.hidden_rows.intersection(rows),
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


def _report_errors(grid: Grid, below: int, findings: Findings) -> None:
    errors = [each for each in grid.errors if each.row > below]
    if errors:
        message = plural(
            "{count} cell holds an error or a formula with no result, and was read as blank: {cells}. "
            "Mend it in the spreadsheet, and save the file again.",
            "{count} cells hold an error or a formula with no result, and were read as blank: {cells}. "
            "Mend them in the spreadsheet, and save the file again.",
            len(errors),
            cells=named(errors),
        )
        findings.warn("error_cells", message, sorted({each.row for each in errors}))


def _report_merged(grid: Grid, findings: Findings) -> None:
    """A head count merged down several sites may be their total, which each would then count in full."""
    counts = [
        each
        for each in grid.merged
        if each.bottom > each.top and (value := parse_number(grid.value(each))) > 1 and value.is_integer()
    ]
    if counts:
        message = msg(
            "A number in merged cells was given in full to each of their rows: {ranges}. "
            "If it is the total of those rows, share it out in the spreadsheet.",
            ranges=Names(each.name for each in counts),
        )
        findings.warn("merged_numbers", message, sorted({each.top for each in counts}))
    if others := sorted(set(grid.merged) - set(counts)):
        message = msg(
            "The value of merged cells was given to each of them: {ranges}.",
            ranges=Names(each.name for each in others),
        )
        findings.note("merged_cells", message, sorted({each.top for each in others}))


def _overfull(cells: list[list[str]], rows: list[int], width: int) -> frozenset[int]:
    """A separator inside an unquoted cell moves every later cell into the wrong column."""
    usual = Counter(map(len, cells)).most_common(1)[0][0] if cells else 0
    width = width or usual
    return frozenset(
        row
        for row, each in zip(rows, cells, strict=True)
        if len(each) > width and (any(each[width:]) or len(each) > usual)
    )
