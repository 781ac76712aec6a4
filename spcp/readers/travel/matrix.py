"""A travel matrix from a table: wide, with IDs along its top and side, or long, with a row for each trip."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

from spcp.model import InputError, Sites
from spcp.readers.findings import Finding
from spcp.readers.source import Source
from spcp.readers.travel.matrix_cells import MatrixCells
from spcp.readers.travel.matrix_checks import check_trips
from spcp.readers.travel.matrix_layout import TIME_UNITS, is_time, unit_in
from spcp.readers.travel.matrix_long import long_layout, pivoted
from spcp.readers.travel.matrix_names import site_ids_of
from spcp.readers.travel.matrix_wide import wide_layout
from spcp.text import Message, msg
from spcp.travel.matrix import UNITS, UNKNOWN_UNIT, TravelMatrix


@dataclass(frozen=True)
class MatrixReading:
    """`columns` are a long table's origin, destination and trip. `label` is the header over the trips."""

    matrix: TravelMatrix
    header: tuple[str, ...]
    sheets: tuple[str, ...]
    columns: tuple[str, ...] | None
    label: str
    findings: tuple[Finding, ...]

    def against(self, unit: str) -> Message | None:
        """Why a unit that the planner chose cannot be right."""
        if unit in (*TIME_UNITS, UNKNOWN_UNIT) or not (
            is_time(self.label) or unit_in(self.label) in TIME_UNITS
        ):
            return None
        return msg(
            "The header '{header}' says that the trips are times, which are never in {unit}. Check the unit.",
            header=self.label,
            unit=UNITS[unit],
        )


def read_matrix(
    source: Source,
    columns: Sequence[str] | None = None,
    decimal: str | None = None,
    *,
    sites: Sites | None = None,
    sheet: str | None = None,
    no_way: Collection[float] = (),
) -> MatrixReading:
    """Naming `columns` says that the table is long. `decimal` settles numbers such as '1,240'.

    The IDs and names of `sites` choose among a long table's columns, and check the choice. The numbers
    in `no_way`, such as 9999, mean no way through.
    """
    sites = Sites() if sites is None else sites
    table = MatrixCells(source, sheet)
    if layout := long_layout(table, sites, columns):
        holding, label = [layout.trip], table.header[layout.trip]
        origins, destinations, values = pivoted(
            table, layout.ends, table.trips(holding, decimal, no_way)[:, 0]
        )
    else:
        (origins, destinations, holding), label = wide_layout(table, sites), table.header[0]
        values = table.trips(holding, decimal, no_way)
    if not np.isfinite(values).any():
        raise InputError(
            msg("{file} holds no trips. Check that it is the right file and column.", file=source.name)
        )
    labels = [origins, destinations]
    origins, destinations = (site_ids_of(side, sites) for side in labels)
    if [origins, destinations] != labels:
        table.findings.note("by-name", msg("The matrix was matched to the sites by their names."))
        label_of = dict(zip(sites.ids, sites.labels, strict=True))
        labels = [tuple(label_of.get(each, each) for each in side) for side in (origins, destinations)]
    check_trips(labels[0], labels[1], values, table.findings)

    values[np.isnan(values)] = np.inf
    unit = "min" if table.are_clock_times(holding) else _unit(table, label)
    return MatrixReading(
        TravelMatrix(source.name, origins, destinations, values, unit),
        tuple(table.header),
        table.sheets,
        tuple(table.header[index] for index in layout.indices) if layout else None,
        label,
        table.findings.gravest_first(),
    )


def _unit(table: MatrixCells, label: str) -> str:
    if unit := unit_in(label):
        return unit
    unit = unit_in(PurePath(table.name).stem, spelt_out=True)
    if unit is None or (is_time(label) and unit not in TIME_UNITS):
        return UNKNOWN_UNIT
    table.findings.note("unit", msg("The file's name says that the trips are in {unit}.", unit=UNITS[unit]))
    return unit
