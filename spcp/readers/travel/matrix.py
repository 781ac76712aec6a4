"""A travel matrix from a table: wide, with IDs along its top and side, or long, with a row for each trip."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, zip_longest
from pathlib import PurePath

import numpy as np

from spcp.model import InputError
from spcp.model.arrays import Floats
from spcp.model.errors import counted, listed
from spcp.readers.archives import Kind, identify
from spcp.readers.findings import Finding, Findings, in_rows, quoted
from spcp.readers.numbers import decimal_mark, is_ambiguous, parse_number, parse_numbers
from spcp.readers.source import MAX_CELLS, Source
from spcp.readers.tables.grid import Grid, read_grid
from spcp.readers.travel.matrix_layout import Columns, header_index, long_columns, means_no_way, unit_in
from spcp.travel.matrix import UNITS, UNKNOWN_UNIT, TravelMatrix

MAX_LONG_ROWS = 5_000_000
_SUMMARIES = {"total", "grand total", "total général", "total general", "average"}


@dataclass(frozen=True)
class MatrixReading:
    """`columns` are a long table's origin, destination and value, from among its `header`."""

    matrix: TravelMatrix
    header: tuple[str, ...]
    columns: tuple[str, ...] | None
    findings: tuple[Finding, ...]


def read_matrix(
    source: Source, columns: Sequence[str] | None = None, decimal: str | None = None
) -> MatrixReading:
    """Naming `columns` says that the table is long. `decimal` settles numbers such as '1,240'."""
    grid = _grid(source)
    findings = Findings(list(grid.findings))
    table = _Table(source.name, grid, decimal, findings)
    chosen = table.named(columns) if columns else long_columns(table.header, table.columns)
    origins, destinations, values = table.wide() if chosen is None else table.long(chosen)
    if np.isnan(values).all():
        raise InputError(f"{source.name} holds no trips. Check that it is the right file and column.")
    _check_blanks_and_zeros(origins, destinations, values, findings)

    label = table.header[0 if chosen is None else chosen.value]
    unit = unit_in(label)
    if unit is None and (unit := unit_in(PurePath(source.name).stem, spelt_out=True)):
        findings.note("unit", f"The file's name says that the trips are in {UNITS[unit]}.")
    values[np.isnan(values)] = np.inf
    matrix = TravelMatrix(source.name, origins, destinations, values, unit or UNKNOWN_UNIT)
    names = chosen and tuple(table.header[index] for index in vars(chosen).values())
    return MatrixReading(matrix, tuple(table.header), names or None, findings.gravest_first())


def _grid(source: Source) -> Grid:
    kind, inner = identify(source)
    if kind.is_table:
        return read_grid(source, most_rows=MAX_LONG_ROWS)
    if kind is Kind.GEOJSON and b'"features"' not in inner.data:
        raise InputError(
            f"{source.name} is not a table. A routing server's raw answer has no IDs, and trips are never "
            "matched by position. Save it as CSV, with your sites' IDs along the top and down the side."
        )
    from spcp.readers.gis.layers import read_layers

    layer = read_layers(source)[0]
    cells = [list(layer.columns), *map(list, zip(*layer.columns.values(), strict=True))]
    return Grid(cells, list(range(len(cells))))


class _Table:
    """The cells under the header, by column. A value of NaN is a trip that the file does not give."""

    def __init__(self, name: str, grid: Grid, decimal: str | None, findings: Findings) -> None:
        self.name, self.separator, self.decimal, self.findings = name, grid.separator, decimal, findings
        top = header_index(grid.cells)
        if top:
            findings.note("titles", f"Taken as a title, and not used: {in_rows(grid.rows[:top])}.")
        self.header, self.header_row = list(grid.cells[top]), grid.rows[top]
        body, self.rows = grid.cells[top + 1 :], grid.rows[top + 1 :]
        while body and _is_summary(body[-1][0]):
            findings.note("totals", f"Taken as a total, and not used: row {self.rows.pop()}.")
            body.pop()
        if not body or max(map(len, body)) < 2:
            raise InputError(
                f"{name} is not a matrix. Give IDs along the top and down the side, or three columns: "
                "origin, destination and the trip."
            )
        # R writes no cell above the row names.
        if all(len(row) == len(self.header) + 1 for row in body) and any(row[-1] for row in body):
            self.header.insert(0, "")
        self.short_rows = [n for n, row in zip(self.rows, body, strict=True) if any(self.header[len(row) :])]
        filled = [cells for cells in zip_longest(self.header, *body, fillvalue="") if any(cells)]
        self.header, self.columns = [cells[0] for cells in filled], [cells[1:] for cells in filled]

    def named(self, names: Sequence[str]) -> Columns:
        if len(names) != 3 or len(set(names) & set(self.header)) != 3:
            raise InputError(
                f"Choose three different columns of {self.name}, for the origin, the destination and the "
                f"trip. It has {quoted(self.header, 20)}."
            )
        return Columns(*map(self.header.index, names))

    def wide(self) -> tuple[tuple[str, ...], tuple[str, ...], Floats]:
        if np.isfinite(parse_number(self.header[0])):
            raise InputError(
                f"{self.name} starts with the number {self.header[0]}, so it seems to have no IDs, and trips "
                "are never matched by position. Put the sites' IDs along the top and down the side."
            )
        kept = self._trip_columns()
        origins, destinations = self._ids(0), tuple(self.header[index] for index in kept)
        if "" in destinations:
            raise InputError(
                f"A column of {self.name} has trips but no ID in row {self.header_row}. Give it one."
            )
        for ids, side in ((origins, "row"), (destinations, "column")):
            if repeated := [each for each, times in Counter(ids).items() if times > 1]:
                raise InputError(
                    f"{self.name} has more than one {side} for {quoted(repeated)}. Keep one of each."
                )
        if self.short_rows:
            self.findings.warn(
                "short-rows",
                f"Cells are missing at the end of {in_rows(self.short_rows)}. Check that the file is whole.",
            )
        values = self._numbers(kept)
        self.findings.note(
            "layout",
            f"A wide matrix: {counted(len(origins), 'origin')} down the side and "
            f"{counted(len(destinations), 'destination')} along the top.",
        )
        return origins, destinations, values

    def long(self, chosen: Columns) -> tuple[tuple[str, ...], tuple[str, ...], Floats]:
        if self.header[chosen.origin] in self.columns[chosen.origin] and np.isfinite(
            parse_number(self.header[chosen.value])
        ):
            raise InputError(
                f"{self.name} has no header. Add a first row, such as origin,destination,minutes."
            )
        (origins, rows), (destinations, columns) = map(
            _numbered, map(self._ids, (chosen.origin, chosen.destination))
        )
        if len(origins) * len(destinations) > MAX_CELLS:
            raise InputError(
                f"{self.name} has {len(origins):,} origins and {len(destinations):,} destinations, which "
                f"make more than the limit of {MAX_CELLS:,} trips. Keep fewer candidates."
            )
        trips = self._numbers([chosen.value])[:, 0]
        values = np.full((len(origins), len(destinations)), np.nan)
        values[rows, columns] = trips
        if len(clashes := np.flatnonzero(~np.isclose(values[rows, columns], trips, 0, 0, equal_nan=True))):
            row, column = rows[clashes[0]], columns[clashes[0]]
            where = in_rows(self.rows[index] for index in np.flatnonzero((rows == row) & (columns == column)))
            raise InputError(
                f"{self.name} gives different trips from {origins[row]} to {destinations[column]}, in "
                f"{where}. Keep one."
            )
        origin, destination, value = (quoted([self.header[index]]) for index in vars(chosen).values())
        self.findings.note(
            "layout",
            f"A row for each trip: {counted(len(origins), 'origin')} in {origin}, "
            f"{counted(len(destinations), 'destination')} in {destination}, and the trip in {value}.",
        )
        return origins, destinations, values

    def _trip_columns(self) -> list[int]:
        every = range(1, len(self.header))
        others = [i for i in every if _is_text(self.columns[i][:200]) or _is_summary(self.header[i])]
        if 0 < len(others) <= len(every) / 2:
            names = quoted(self.header[index] for index in others)
            self.findings.note("other-columns", f"Not used, being text or totals: the column {names}.")
            return [index for index in every if index not in others]
        return list(every)

    def _ids(self, index: int) -> tuple[str, ...]:
        cells = self.columns[index]
        if "" in cells:
            blank = in_rows(number for number, cell in zip(self.rows, cells, strict=True) if not cell)
            raise InputError(f"{self.name} lacks an ID in {blank}. Fill it in, or delete the row.")
        return cells

    def _numbers(self, indices: Sequence[int]) -> Floats:
        mark = self._decimal_mark(lambda: chain.from_iterable(self.columns[index] for index in indices))
        values = np.column_stack([parse_numbers(self.columns[index], mark) for index in indices])
        for row, column in np.argwhere(~(values >= 0)).tolist():
            if not means_no_way(cell := self.columns[indices[column]][row]):
                raise InputError(
                    f"{self.name} has {quoted([cell])} in row {self.rows[row]}, under "
                    f"{quoted([self.header[indices[column]]])}. Give a number of 0 or more, or leave the "
                    "cell blank where there is no way through."
                )
        return values

    def _decimal_mark(self, cells: Callable[[], "chain[str]"]) -> str:
        if mark := self.decimal or (decimal_mark(cells()) if self.separator else "."):
            return mark
        mark = "," if self.separator == ";" else "."
        if example := next((cell for cell in cells() if not cell.isdigit() and is_ambiguous(cell)), None):
            self.findings.warn(
                "decimal",
                f"'{example}' was read as {parse_number(example, mark):g}. If that is wrong, choose the "
                "other decimal mark.",
            )
        return mark


def _is_summary(label: str) -> bool:
    return label.lower() in _SUMMARIES


def _is_text(cells: Sequence[str]) -> bool:
    return not np.isfinite(parse_numbers(cells)).any() and sum(map(means_no_way, cells)) < len(cells) / 2


def _numbered(cells: Sequence[str]) -> tuple[tuple[str, ...], np.ndarray]:
    numbers = {cell: number for number, cell in enumerate(dict.fromkeys(cells))}
    return tuple(numbers), np.array([numbers[cell] for cell in cells])


def _check_blanks_and_zeros(
    origins: Sequence[str], destinations: Sequence[str], values: Floats, findings: Findings
) -> None:
    """Says what is odd. The one change is to trips from a place to itself, if the file gives none at all."""
    column_of = {each: column for column, each in enumerate(destinations)}
    rows = np.array([row for row, each in enumerate(origins) if each in column_of], dtype=np.intp)
    columns = np.array([column_of[origins[row]] for row in rows], dtype=np.intp)

    def pairs(mask: np.ndarray) -> str:
        row, column = divmod(int(mask.argmax()), mask.shape[1])
        return f"{counted(int(mask.sum()), 'trip')}, such as from {origins[row]} to {destinations[column]}"

    if len(rows) and np.isnan(values[rows, columns]).all():
        values[rows, columns] = 0
        findings.note("own-trips", "The file gives no trip from a place to itself. Those are 0.")
    elif len(odd := rows[values[rows, columns] != 0]):
        findings.warn(
            "own-trips",
            f"The trip from a place to itself is not 0 for {listed(origins[row] for row in odd)}, and is "
            "used as given. If origins and destinations are different places, they need different IDs.",
        )
    if (blank := np.isnan(values)).any():
        shared = blank[np.ix_(rows, columns)]
        one_way = len(rows) > 2 and (shared != shared.T).sum() >= 0.9 * len(rows) * (len(rows) - 1)
        mend = " Most trips are given one way only: fill in the way back if there is one." if one_way else ""
        say = findings.warn if one_way or blank.mean() > 0.25 else findings.note
        say("blank", f"Blank or not listed, so no way through: {pairs(blank)}.{mend}")
    zeros = values == 0
    zeros[rows, columns] = False
    if zeros.any():
        findings.warn("zeros", f"0 between two places: {pairs(zeros)}. If that means no way, leave it blank.")
