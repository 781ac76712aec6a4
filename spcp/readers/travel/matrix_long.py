"""A long matrix: a row for each trip."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spcp.model import InputError, Sites
from spcp.model.arrays import Floats, Indices
from spcp.readers.findings import in_rows, quoted
from spcp.readers.numbers import parse_number
from spcp.readers.source import MAX_CELLS
from spcp.readers.travel.matrix_cells import MatrixCells
from spcp.readers.travel.matrix_ends import EndColumns, Ends, Holds
from spcp.readers.travel.matrix_layout import is_part_of_a_trip, names_a_trip, trip_worth
from spcp.readers.travel.matrix_names import check_names
from spcp.readers.travel.matrix_positions import check_positions
from spcp.readers.travel.matrix_wide import no_header
from spcp.text import msg


@dataclass(frozen=True)
class LongLayout:
    ends: Ends
    trip: int

    @property
    def indices(self) -> tuple[int, int, int]:
        return self.ends.origin.index, self.ends.destination.index, self.trip


def long_layout(table: MatrixCells, sites: Sites, columns: Sequence[str] | None) -> LongLayout | None:
    """The three `columns` if the planner named them, and else a guess. None for a wide matrix."""
    found = EndColumns(table, sites)
    if columns:
        origin, destination, trip = _named(table, columns)
        layout = LongLayout(found.chosen(origin, destination), trip)
    elif (ends := found.likeliest()) and (others := _other_columns(table, found, ends)):
        layout = LongLayout(ends, _trip_column(table, others))
    else:
        return None
    origin, destination, trip = layout.indices
    if table.header[origin] in table.columns[origin] and np.isfinite(parse_number(table.header[trip])):
        raise no_header(table)
    for index in (origin, destination):
        table.check_ids(index)
    _check_match(found, layout.ends, insisted=bool(columns))
    table.findings.note(
        "layout",
        msg(
            "A row for each trip, with the origin in {origin}, the destination in {destination} and the "
            "trip in {trip}.",
            origin=quoted([table.header[origin]]),
            destination=quoted([table.header[destination]]),
            trip=quoted([table.header[trip]]),
        ),
    )
    return layout


def pivoted(table: MatrixCells, ends: Ends, trips: Floats) -> tuple[tuple[str, ...], tuple[str, ...], Floats]:
    """The origins, the destinations and the trips between them, with NaN for a pair that is not listed."""
    (origins, rows), (destinations, columns) = (_numbered(end.cells) for end in ends)
    if len(origins) * len(destinations) > MAX_CELLS:
        raise InputError(
            msg(
                "{file} has {origins} origins and {destinations} destinations, which make more than the "
                "limit of {most} trips. Keep fewer candidates.",
                file=table.name,
                origins=len(origins),
                destinations=len(destinations),
                most=MAX_CELLS,
            )
        )
    values = np.full((len(origins), len(destinations)), np.nan)
    values[rows, columns] = trips
    if len(clashes := np.flatnonzero(~np.isclose(values[rows, columns], trips, 0, 0, equal_nan=True))):
        row, column = rows[clashes[0]], columns[clashes[0]]
        raise InputError(
            msg(
                "{file} gives different trips from {origin} to {destination}, in {rows}. Keep one.",
                file=table.name,
                origin=origins[row],
                destination=destinations[column],
                rows=in_rows(table.rows[at] for at in np.flatnonzero((rows == row) & (columns == column))),
            )
        )
    return origins, destinations, values


def _named(table: MatrixCells, names: Sequence[str]) -> list[int]:
    if len(names) != 3 or names[2] in names[:2] or not set(names) <= set(table.header):
        raise InputError(
            msg(
                "Choose three different columns of {file}, for the origin, the destination and the trip. "
                "It has {columns}.",
                file=table.name,
                columns=quoted(table.header, 20),
            )
        )
    return [table.header.index(name) for name in names]


def _other_columns(table: MatrixCells, found: EndColumns, ends: Ends) -> list[int]:
    """Those that may be the trip. A second ID for an end is not."""
    taken = {end.index for end in (*ends, *found.origins, *found.destinations)}
    return [index for index in range(len(table.header)) if index not in taken]


def _trip_column(table: MatrixCells, others: Sequence[int]) -> int:
    worth = {index: trip_worth(table.header[index], table.columns[index]) for index in others}
    best = max(others, key=worth.__getitem__)
    column = quoted([table.header[best]])
    rivals = [
        i
        for i in others
        if i != best and worth[i][0] and (names_a_trip(table.header[i]) or worth[i] == worth[best])
    ]
    if is_part_of_a_trip(table.header[best]):
        table.findings.warn(
            "trip-column",
            msg("The trips were read from {column}, whose name is not that of a whole trip.", column=column),
        )
    elif rivals:
        say = table.findings.warn if any(worth[i] == worth[best] for i in rivals) else table.findings.note
        unused = quoted(table.header[index] for index in rivals)
        say(
            "trip-column",
            msg("The trips were read from {column}, and not from {others}.", column=column, others=unused),
        )
    return best


def _check_match(found: EndColumns, ends: Ends, *, insisted: bool) -> None:
    table = found.table
    sides = [
        {each: name for each, name in zip(end.cells, names.cells, strict=True) if name}
        for end in ends
        if (names := found.names_beside(end))
    ]
    numbered = [table.header[end.index] for end in ends if end.holds is Holds.ROW_NUMBERS]
    check_names(table.name, sides, found.sites, table.findings, row_numbers=bool(numbered), insisted=insisted)
    for end, is_origin in zip(ends, (True, False), strict=True):
        if columns := found.position_columns(is_origin):
            check_positions(table, end, columns, found.sites, insisted=insisted)
    has_names = any(
        name not in ("", each) for each, name in zip(found.sites.ids, found.sites.names, strict=True)
    )
    if numbered and not insisted and not (sides and has_names):
        table.findings.warn(
            "row-numbers",
            msg(
                "The routing program may have numbered the places in {columns} itself, and no names "
                "confirm which is which. Check that these numbers are your sites' IDs.",
                columns=quoted(numbered),
            ),
        )


def _numbered(cells: Sequence[str]) -> tuple[tuple[str, ...], Indices]:
    numbers = {cell: number for number, cell in enumerate(dict.fromkeys(cells))}
    return tuple(numbers), np.array([numbers[cell] for cell in cells])
