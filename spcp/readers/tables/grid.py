"""Any table file as grids of text cells."""

from collections.abc import Sequence
from dataclasses import dataclass

from spcp.model import InputError
from spcp.readers.archives import Kind, identify
from spcp.readers.findings import Finding, Findings, quoted
from spcp.readers.source import MAX_ROWS, Source
from spcp.readers.tables.decoding import composed, decode
from spcp.readers.tables.delimited import split
from spcp.readers.tables.workbooks import read_sheets


@dataclass(frozen=True)
class Grid:
    """Trimmed cells, with blank rows left out. `cells[i]` is row `rows[i]` of the planner's spreadsheet.

    The rows of a text file may differ in length; it alone has an `encoding` and a `separator`.
    """

    cells: list[list[str]]
    rows: list[int]
    sheet: str | None = None
    hidden: bool = False
    encoding: str | None = None
    separator: str | None = None
    findings: tuple[Finding, ...] = ()


def read_grids(
    source: Source, encoding: str | None = None, separator: str | None = None, most_rows: int = MAX_ROWS
) -> list[Grid]:
    """A grid for each sheet that holds anything; at least one."""
    kind, source = identify(source)
    if not kind.is_table:
        raise InputError(f"{source.name} is a {kind} file, where a table is needed. Give CSV or Excel.")
    if kind is Kind.WORKBOOK:
        grids = [Grid(*_filled(rows), name, hidden) for name, hidden, rows in read_sheets(source, most_rows)]
    else:
        grids = [_text_grid(source, encoding, separator, most_rows)]
    if not (grids := [grid for grid in grids if grid.cells]):
        raise InputError(f"{source.name} is empty. Check that it is the right file, and that it was saved.")
    return grids


def read_grid(
    source: Source,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    most_rows: int = MAX_ROWS,
) -> Grid:
    """The named sheet, or else the visible one with the most cells."""
    grids = read_grids(source, encoding, separator, most_rows)
    if sheet is not None:
        return grids[sheet_index([grid.sheet for grid in grids], sheet, source.name)]
    return max(grids, key=lambda grid: (not grid.hidden, sum(map(len, grid.cells))))


def sheet_index(sheets: Sequence[str | None], wanted: str, name: str) -> int:
    for index, sheet in enumerate(sheets):
        if sheet is not None and sheet.strip().casefold() == wanted.strip().casefold():
            return index
    named = [sheet for sheet in sheets if sheet is not None]
    others = f"Choose from {quoted(named, 20)}." if named else "It has only one table, so leave that out."
    raise InputError(f"{name} has no sheet or layer '{wanted}' with anything in it. {others}")


def _text_grid(source: Source, encoding: str | None, separator: str | None, most_rows: int) -> Grid:
    decoded = decode(source.data, source.name, encoding)
    rows, separator = split(composed(decoded.text), source.name, separator, most_rows)
    findings = Findings()
    if decoded.example:
        page = decoded.encoding.replace("cp125", "Windows-125")
        findings.note(
            "encoding",
            f"{'Part of the' if decoded.mixed else 'The'} text is not UTF-8 and was read as {page}. "
            f"If {quoted([decoded.example])} looks wrong, choose another encoding.",
            choice="encoding",
        )
    return Grid(*_filled(rows), None, False, decoded.encoding, separator, tuple(findings.found))


def _filled(rows: list[list[str]]) -> tuple[list[list[str]], list[int]]:
    numbers = [number for number, row in enumerate(rows, 1) if any(row)]
    return [rows[number - 1] for number in numbers], numbers
