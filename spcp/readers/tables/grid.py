"""Any table file as grids of text cells."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace

from spcp.model import InputError
from spcp.readers.archives import Kind, identify
from spcp.readers.findings import Finding, Findings, quoted
from spcp.readers.source import MAX_ROWS, Source, check_cells
from spcp.readers.tables.decoding import composed, decode
from spcp.readers.tables.delimited import split
from spcp.readers.tables.marks import CellError, Marks, Merged, Sheet
from spcp.readers.tables.workbooks import read_sheets
from spcp.text import Joined, msg

# Errors as a spreadsheet saves them in text, in English, French, Spanish and Portuguese.
# The text #N/A is not among them: it is a common way to write a missing value.
_ERROR_TEXTS = frozenset(
    [
        "#REF!",
        "#VALUE!",
        "#DIV/0!",
        "#NAME?",
        "#NUM!",
        "#NULL!",
        "#SPILL!",
        "#CALC!",
        "#ERROR!",
        "#VALEUR!",
        "#NOM?",
        "#NOMBRE!",
        "#NUL!",
        "#¡REF!",
        "#¡VALOR!",
        "#¡DIV/0!",
        "#¿NOMBRE?",
        "#¡NUM!",
        "#VALOR!",
        "#NOME?",
        "#NÚM!",
    ]
)


@dataclass(frozen=True)
class Grid:
    """Trimmed cells, with blank rows left out. `cells[i]` is row `rows[i]` of the planner's spreadsheet.

    The rows of a text file may differ in length; it alone has an `encoding` and a `separator`.
    The cell of an error is blank, as is every cell of a merged range but the first.
    """

    cells: list[list[str]]
    rows: list[int]
    sheet: str | None = None
    hidden: bool = False
    encoding: str | None = None
    separator: str | None = None
    findings: tuple[Finding, ...] = ()
    errors: tuple[CellError, ...] = ()
    merged: tuple[Merged, ...] = ()
    hidden_rows: frozenset[int] = frozenset()

    def value(self, merged: Merged) -> str:
        at = bisect_left(self.rows, merged.top)
        row = self.cells[at] if self.rows[at : at + 1] == [merged.top] else []
        return row[merged.left] if merged.left < len(row) else ""

    def filled(self, below: int) -> "Grid":
        """With the merged ranges under row `below` filled in. Its `merged` are the ranges that were.

        A range with nothing beside it is a heading or a remark, and stays one cell.
        """
        cells, done = list(self.cells), []
        for merged in self.merged:
            if merged.top <= below or not (value := self.value(merged)):
                continue
            span = range(bisect_left(self.rows, merged.top), bisect_right(self.rows, merged.bottom))
            left, right = merged.left, merged.right + 1
            for at in [at for at in span if any(self.cells[at][:left]) or any(self.cells[at][right:])]:
                row = cells[at]
                cells[at] = [*row[:left], *[value] * len(row[left:right]), *row[right:]]
                if cells[at] != row:
                    done.append(merged)
        return replace(self, cells=cells, merged=tuple(dict.fromkeys(done)))


def read_grids(
    source: Source, encoding: str | None = None, separator: str | None = None, most_rows: int = MAX_ROWS
) -> list[Grid]:
    """A grid for each sheet that holds anything; at least one."""
    kind, source = identify(source)
    if not kind.is_table:
        raise InputError(
            msg(
                "{file} is a {kind} file, where a table is needed. Give CSV or Excel.",
                file=source.name,
                kind=kind.label,
            )
        )
    if kind is Kind.WORKBOOK:
        grids = [_grid(sheet, source.name) for sheet in read_sheets(source, most_rows)]
    else:
        grids = [_text_grid(source, encoding, separator, most_rows)]
    if not (grids := [grid for grid in grids if grid.cells]):
        raise InputError(
            msg("{file} is empty. Check that it is the right file, and that it was saved.", file=source.name)
        )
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
    raise InputError(
        Joined(
            msg("{file} has no sheet or layer '{sheet}' with anything in it.", file=name, sheet=wanted),
            msg("Choose from {sheets}.", sheets=quoted(named, 20))
            if named
            else msg("It has only one table, so leave that out."),
        )
    )


def _text_grid(source: Source, encoding: str | None, separator: str | None, most_rows: int) -> Grid:
    decoded = decode(source.data, source.name, encoding)
    rows, separator = split(composed(decoded.text), source.name, separator, most_rows)
    findings = Findings()
    if decoded.example:
        read_as = (
            msg("Part of the text is not UTF-8 and was read as {page}.")
            if decoded.mixed
            else msg("The text is not UTF-8 and was read as {page}.")
        )
        findings.note(
            "encoding",
            Joined(
                read_as.filled(page=decoded.encoding.replace("cp125", "Windows-125")),
                msg("If {word} looks wrong, choose another encoding.", word=quoted([decoded.example])),
            ),
            choice="encoding",
        )
    grid = _grid(Sheet("", False, rows, Marks()), source.name)
    return replace(
        grid, sheet=None, encoding=decoded.encoding, separator=separator, findings=tuple(findings.found)
    )


def _grid(sheet: Sheet, file: str) -> Grid:
    rows, marks = sheet.rows, sheet.marks
    for error in marks.errors:
        if 0 < error.row <= len(rows) and error.column < len(rows[error.row - 1]):
            rows[error.row - 1][error.column] = ""
    errors = list(marks.errors)
    for number, row in enumerate(rows, 1):
        if not _ERROR_TEXTS.isdisjoint(row):
            errors += [CellError(number, at, cell) for at, cell in enumerate(row) if cell in _ERROR_TEXTS]
            row[:] = ["" if cell in _ERROR_TEXTS else cell for cell in row]
    # Ranges can overlap in a faulty file, and would then take for ever to fill.
    spanned = sum(max(0, min(each.bottom, len(rows)) - each.top) for each in marks.merged)
    check_cells(file, spanned)
    numbers = [number for number, row in enumerate(rows, 1) if any(row)]
    return Grid(
        [rows[number - 1] for number in numbers],
        numbers,
        sheet.name,
        sheet.hidden,
        errors=tuple(sorted(errors)),
        merged=tuple(sorted(marks.merged)),
        hidden_rows=frozenset(marks.hidden_rows),
    )
