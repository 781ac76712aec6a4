"""A wide matrix: origins down the side, and destinations along the top."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from spcp.model import InputError, Sites
from spcp.readers.findings import in_rows, quoted
from spcp.readers.numbers import parse_number, parse_numbers
from spcp.readers.travel.matrix_cells import MatrixCells, is_summary
from spcp.readers.travel.matrix_ends import NAME_WORDS
from spcp.readers.travel.matrix_layout import is_error, means_no_way
from spcp.readers.travel.matrix_names import check_names, without_decimals
from spcp.readers.words import tokens
from spcp.text import Joined, msg, plural

_QGIS_SUMMARY = ["MEAN", "STDDEV", "MIN", "MAX"]
_MOST_LEADING_COLUMNS = 5


def wide_layout(table: MatrixCells, sites: Sites) -> tuple[tuple[str, ...], tuple[str, ...], list[int]]:
    """The origins, the destinations, and the columns that hold the trips to those."""
    _refuse_other_tables(table)
    side = _side_column(table, sites)
    kept = _trip_columns(table, side)
    table.check_ids(side)
    origins = without_decimals(table.columns[side], sites)
    destinations = without_decimals(tuple(table.header[index] for index in kept), sites)
    for index in kept:
        if is_error(table.header[index]):
            raise table.failed_formula(table.header[index], index, table.header_row)
    if "" in destinations:
        raise InputError(
            msg(
                "A column of {file} has trips but no ID in row {row}. Give it one.",
                file=table.name,
                row=str(table.header_row),
            )
        )
    for ids, refusal in (
        (origins, msg("{file} has more than one row for {ids}. Keep one of each.")),
        (destinations, msg("{file} has more than one column for {ids}. Keep one of each.")),
    ):
        if repeated := [each for each, times in Counter(ids).items() if times > 1]:
            raise InputError(refusal.filled(file=table.name, ids=quoted(repeated)))
    if table.short_rows:
        table.findings.warn(
            "short-rows",
            msg(
                "Cells are missing at the end of {rows}. Check that the file is whole.",
                rows=in_rows(table.short_rows),
            ),
        )
    for index in sorted(set(range(side + 1, len(table.header))) - set(kept)):
        if NAME_WORDS & set(tokens(table.header[index])) and _names_each_row(table.columns[index]):
            names = dict(zip(origins, table.columns[index], strict=True))
            check_names(table.name, [names], sites, table.findings)
            break
    down = plural("{count} origin is down the side.", "{count} origins are down the side.", len(origins))
    along = plural(
        "{count} destination is along the top.", "{count} destinations are along the top.", len(kept)
    )
    table.findings.note("layout", Joined(msg("This is a wide matrix."), down, along))
    return origins, destinations, kept


def no_header(table: MatrixCells) -> InputError:
    return InputError(
        msg("{file} has no header. Add a first row, such as origin,destination,minutes.", file=table.name)
    )


def _refuse_other_tables(table: MatrixCells) -> None:
    if table.header[1:] == _QGIS_SUMMARY:
        raise InputError(
            msg(
                "{file} holds only a summary of each place's trips. In QGIS, choose the linear or the "
                "standard distance matrix as the output.",
                file=table.name,
            )
        )
    if not np.isfinite(parse_number(table.header[0])):
        return
    if len(table.header) == 3 < len(table.rows) and table.header[0] in table.columns[0]:
        raise no_header(table)
    raise InputError(
        msg(
            "{file} starts with the number {number}, so it seems to have no IDs, and trips are never "
            "matched by position. Put the sites' IDs along the top and down the side.",
            file=table.name,
            number=table.header[0],
        )
    )


def _side_column(table: MatrixCells, sites: Sites) -> int:
    """The first, unless that only numbers the rows and a later one lists the very places along the top."""
    if {*table.header[1:], *sites.ids, *sites.names}.isdisjoint(table.columns[0]):
        for index in range(1, min(_MOST_LEADING_COLUMNS, len(table.header) - 2)):
            along = {each for each in table.header[index + 1 :] if not is_summary(each)}
            if set(table.columns[index]) == along:
                message = msg(
                    "The origins were taken from {column}, which has the same places as the top row.",
                    column=quoted([table.header[index]]),
                )
                table.findings.note("side-column", message)
                return index
    return 0


def _trip_columns(table: MatrixCells, side: int) -> list[int]:
    every = range(side + 1, len(table.header))
    if table.are_clock_times(every):
        return [index for index in every if not is_summary(table.header[index])]
    others = [i for i in every if _is_text(table.columns[i][:200]) or is_summary(table.header[i])]
    if not 0 < len(others) <= len(every) / 2:
        return list(every)
    table.findings.note(
        "other-columns",
        plural(
            "Not used, being text or totals: the column {columns}.",
            "Not used, being text or totals: the columns {columns}.",
            len(others),
            columns=quoted(table.header[index] for index in others),
        ),
    )
    return [index for index in every if index not in others]


def _is_text(cells: Sequence[str]) -> bool:
    """A column of failed formulas is still a column of trips, and is refused as one."""
    trips = sum(means_no_way(cell) or is_error(cell) for cell in cells)
    return not np.isfinite(parse_numbers(cells)).any() and trips < len(cells) / 2


def _names_each_row(cells: Sequence[str]) -> bool:
    """A district's name repeats, and says nothing about which site a row is."""
    return 2 * len(set(cells)) > len(cells)
