"""The cells of a matrix file, by column, and the IDs and numbers in them."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import chain, zip_longest

import numpy as np

from spcp.model import InputError
from spcp.model.arrays import Floats
from spcp.readers.archives import Kind, identify
from spcp.readers.findings import Findings, in_rows, quoted, shortened
from spcp.readers.numbers import decimal_mark, is_ambiguous, parse_number, parse_numbers
from spcp.readers.source import Source
from spcp.readers.tables.grid import Grid, read_grids, sheet_index
from spcp.readers.tables.marks import letters
from spcp.readers.travel.matrix_layout import ErrorCell, header_index, is_error, means_no_way, names_a_trip
from spcp.readers.words import LATITUDE, tokens
from spcp.text import Names, Shown, msg

MAX_LONG_ROWS = 5_000_000
_SUMMARIES = {"total", "grand total", "total général", "total general", "average"}
_CLOCK = re.compile(r"(?:(\d{1,4}) days?,? )?(\d{1,4}):([0-5]\d):([0-5]\d(?:\.\d+)?)")


class NegativeTripError(InputError):
    """Some programs write -1 or -999 for no way through, so a front may offer to read `value` so."""

    def __init__(self, message: Shown, value: float = -1.0) -> None:
        super().__init__(message)
        self.value = value


class MatrixCells:
    """The table under the header. `columns[i][j]` is under `header[i]`, in the file's row `rows[j]`."""

    def __init__(self, source: Source, sheet: str | None = None) -> None:
        self.name = source.name
        grids = _grids(source)
        self.sheets = tuple(grid.sheet for grid in grids if grid.sheet is not None)
        if sheet is None:
            grid = max(grids, key=_likelihood)
        else:
            grid = grids[sheet_index([each.sheet for each in grids], sheet, source.name)]
        self.findings = Findings(list(grid.findings))
        if sheet is None and len(grids) > 1:
            self.findings.note(
                "sheet",
                msg(
                    "The trips were read from {sheet}, and not from {others}.",
                    sheet=quoted([grid.sheet or ""]),
                    others=quoted(each for each in self.sheets if each != grid.sheet),
                ),
            )
        self._separator = grid.separator
        self._split(_with_errors(grid))

    def _split(self, grid: Grid) -> None:
        top = header_index(grid.cells)
        grid = grid.filled(below=grid.rows[top])
        if top:
            titles = in_rows(grid.rows[:top])
            self.findings.note("titles", msg("Taken as a title, and not used: {rows}.", rows=titles))
        header, self.header_row = list(grid.cells[top]), grid.rows[top]
        body, self.rows = grid.cells[top + 1 :], grid.rows[top + 1 :]
        while body and is_summary(body[-1][0]):
            total = str(self.rows.pop())
            self.findings.note("totals", msg("Taken as a total, and not used: row {row}.", row=total))
            body.pop()
        if not body or max(map(len, body)) < 2:
            raise InputError(
                msg(
                    "{file} is not a matrix. Give IDs along the top and down the side, or three columns: "
                    "origin, destination and the trip.",
                    file=self.name,
                )
            )
        # R writes no cell above the row names.
        if all(len(row) == len(header) + 1 for row in body) and any(row[-1] for row in body):
            header.insert(0, "")
        self.short_rows = [n for n, row in zip(self.rows, body, strict=True) if any(header[len(row) :])]
        every = enumerate(zip_longest(header, *body, fillvalue=""))
        filled = {place: cells for place, cells in every if any(cells)}
        self._places = list(filled)
        self.header: list[str] = [cells[0] for cells in filled.values()]
        self.columns: list[tuple[str, ...]] = [cells[1:] for cells in filled.values()]

    def check_ids(self, index: int) -> None:
        cells = self.columns[index]
        if "" in cells:
            blank = in_rows(number for number, cell in zip(self.rows, cells, strict=True) if not cell)
            raise InputError(
                msg(
                    "{file} lacks an ID in {rows}. Fill it in, or delete the row.", file=self.name, rows=blank
                )
            )
        if error := next(filter(is_error, dict.fromkeys(cells)), None):
            raise self.failed_formula(error, index, self.rows[cells.index(error)])

    def are_clock_times(self, indices: Sequence[int]) -> bool:
        """Whether the trips are written as in '1:30:00', going by the first of them."""
        first = next((cell for cell in self._cells(indices) if cell != "0" and not means_no_way(cell)), "")
        return bool(_CLOCK.fullmatch(first))

    def trips(self, indices: Sequence[int], decimal: str | None, no_way: Collection[float]) -> Floats:
        """A column of numbers for each index, with NaN for a blank and `inf` for those in `no_way`."""
        if self.are_clock_times(indices):
            values = np.column_stack([list(map(_minutes, self.columns[index])) for index in indices])
        else:
            mark = decimal or self._decimal_mark(indices)
            values = np.column_stack([parse_numbers(self.columns[index], mark) for index in indices])
        marked = np.isin(values, list(no_way))
        for row, column in np.argwhere(~(values >= 0) & ~marked).tolist():
            if not means_no_way(self.columns[indices[column]][row]):
                raise self._not_a_trip(indices[column], row, float(values[row, column]))
        if marked.any():
            found = [value for value in no_way if value in values]
            self.findings.note("no-way", msg("Read as no way through: {numbers}.", numbers=Names(found)))
            values[marked] = np.inf
        return values

    def failed_formula(self, cell: str, index: int, row: int) -> InputError:
        return InputError(
            msg(
                "{file} has the error {error} in cell {cell}. Mend its formula. Where there is no way "
                "through, leave the trip blank.",
                file=self.name,
                error=shortened(cell, 20),
                cell=f"{letters(self._places[index])}{row}",
            )
        )

    def _not_a_trip(self, index: int, row: int, value: float) -> InputError:
        cell = self.columns[index][row]
        if is_error(cell):
            return self.failed_formula(cell, index, self.rows[row])
        message = msg(
            "{file} has {cell} in row {row}, under {column}. Give a number of 0 or more, or leave the "
            "cell blank where there is no way through.",
            file=self.name,
            cell=quoted([cell]),
            row=str(self.rows[row]),
            column=quoted([self.header[index]]),
        )
        return NegativeTripError(message, value) if value < 0 else InputError(message)

    def _cells(self, indices: Sequence[int]) -> Iterator[str]:
        return chain.from_iterable(self.columns[index] for index in indices)

    def _decimal_mark(self, indices: Sequence[int]) -> str:
        if mark := decimal_mark(self._cells(indices)) if self._separator else ".":
            return mark
        mark = "," if self._separator == ";" else "."
        doubtful = (cell for cell in self._cells(indices) if not cell.isdigit() and is_ambiguous(cell))
        if example := next(doubtful, None):
            self.findings.warn(
                "decimal",
                msg(
                    "'{cell}' was read as {number}. If that is wrong, choose the other decimal mark.",
                    cell=example,
                    # Digit grouping would bring the doubt back.
                    number=f"{parse_number(example, mark):g}",
                ),
            )
        return mark


def is_summary(label: str) -> bool:
    return label.lower() in _SUMMARIES


def _grids(source: Source) -> list[Grid]:
    kind, inner = identify(source)
    if kind.is_table:
        return read_grids(source, most_rows=MAX_LONG_ROWS)
    if kind is Kind.GEOJSON and b'"features"' not in inner.data:
        raise InputError(
            msg(
                "{file} is not a table. A routing server's raw answer has no IDs, and trips are never "
                "matched by position. Save it as CSV, with your sites' IDs along the top and down the side.",
                file=source.name,
            )
        )
    from spcp.readers.gis.layers import read_layers

    grids = []
    for layer in read_layers(source):
        cells = [list(layer.columns), *map(list, zip(*layer.columns.values(), strict=True))]
        grids.append(Grid(cells, list(range(len(cells))), layer.name))
    return grids


def _with_errors(grid: Grid) -> Grid:
    """A grid leaves the cell of an error blank, which in a matrix would mean no way through."""
    if not grid.errors:
        return grid
    rows = dict(zip(grid.rows, grid.cells, strict=True))
    for error in grid.errors:
        row = rows.setdefault(error.row, [])
        row += [""] * (error.column + 1 - len(row))
        row[error.column] = ErrorCell(error.text)
    return replace(grid, cells=[rows[number] for number in sorted(rows)], rows=sorted(rows))


def _likelihood(grid: Grid) -> tuple[bool, bool, int]:
    """Of a file's sheets or layers, the matrix is visible, has no positions, and is the largest."""
    words = {word for cell in grid.cells[0][:50] for word in tokens(cell)}
    lists_sites = bool(words & LATITUDE) and not any(map(names_a_trip, grid.cells[0][:50]))
    return not grid.hidden, not lists_sites, sum(map(len, grid.cells))


def _minutes(cell: str) -> float:
    if not (clock := _CLOCK.fullmatch(cell)):
        return 0.0 if cell == "0" else np.nan
    days, hours, minutes, seconds = (float(part or 0) for part in clock.groups())
    return (days * 24 + hours) * 60 + minutes + seconds / 60
