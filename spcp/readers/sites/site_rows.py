"""From a file to the rows that are sites, each with its position."""

from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any

import numpy as np

from spcp.model import LeftOut
from spcp.model.arrays import Floats, Mask
from spcp.model.columns import POPULATION
from spcp.readers.findings import Answer, Findings, quoted
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.not_sites import not_data
from spcp.readers.sites.number_columns import by_row, pick_numbers
from spcp.readers.sites.places import place_sites
from spcp.readers.sites.position_columns import lookalikes
from spcp.readers.sites.positions import Positions, read_positions
from spcp.readers.sites.repeats import earlier_reports
from spcp.readers.sites.roles import Roles, choose_roles
from spcp.readers.sites.rows import Naming, distinct_places, leave_out, recorded
from spcp.readers.sites.sheets import open_table
from spcp.readers.source import Source
from spcp.readers.tables.table import Table
from spcp.text import Joined, msg


@dataclass(frozen=True)
class SiteRows:
    """`written` is every data row, and `table` those that are kept. `guesses` are fields of `Choices`."""

    written: Table
    sheets: tuple[str, ...]
    table: Table
    lat: Floats
    lon: Floats
    roles: Roles
    placing: list[str]  # the columns that the positions came from
    guesses: dict[str, Any]
    place_columns: tuple[str, ...] = ()
    left_out: list[LeftOut] = field(default_factory=list)

    @property
    def taken(self) -> list[str]:
        return [*self.placing, *self.roles.names.values()]

    def only(self, keep: Mask, left_out: list[LeftOut]) -> "SiteRows":
        table = self.table.only(keep)
        return replace(
            self,
            table=table,
            lat=self.lat[keep],
            lon=self.lon[keep],
            roles=self.roles.within(table),
            left_out=sorted(self.left_out + left_out, key=lambda each: each.row),
        )


def read_rows(source: Source, places_file: Source | None, choices: Choices, findings: Findings) -> SiteRows:
    table, sheets = open_table(source, choices, findings)
    positions = read_positions(table, choices, findings)
    data = ~not_data(table, positions, findings)
    table = table.only(data)
    positions = positions and _only(positions, data)
    columns = positions.columns if positions else None
    placing = columns.used if columns else []
    roles = choose_roles(
        table, placing, distinct_places(*_usable(positions, table)) or len(table) // 2, choices
    )
    guesses: dict[str, Any] = {
        "sheet": table.sheet,
        "header_row": table.header_row,
        "encoding": table.encoding,
        "separator": table.separator,
        "crs": positions.crs if positions else None,
        **roles.names,
        **(columns.as_choices if columns else {}),
    }
    placed = place_sites(table, positions, places_file, choices, findings) if places_file else None
    if placed:
        positions, guesses = placed.positions, guesses | placed.choices
    elif positions is None:
        _no_positions(table, roles, choices, findings)

    naming = Naming(table, roles.id, roles.name)
    keep, left_out = leave_out(table, positions, placed.faults if placed else (), choices, naming, findings)
    if not keep.any():
        findings.ask(
            "no_sites", msg("No row of {file} can be used as a site. Check its columns.", file=source.name)
        )
    lat, lon = _usable(positions, table)
    rows = SiteRows(table, sheets, table, lat, lon, roles, placing, guesses, placed.columns if placed else ())
    return _latest(rows.only(keep, left_out), choices, findings)


def _no_positions(table: Table, roles: Roles, choices: Choices, findings: Findings) -> None:
    """Sites that have IDs or names can still be found in a file of places, or in a travel matrix."""
    likely = lookalikes(table)
    message = Joined(
        msg("No positions were found."),
        msg("If {columns} hold them, choose those columns.", columns=quoted(likely, 4))
        if len(likely) > 1
        else msg("No columns of the file look like a latitude and a longitude."),
    )
    if not (roles.id or roles.name):
        findings.ask("no_positions", message, choice="lat")
    elif choices.keep_unlocated:
        findings.warn(
            "no_positions", Joined(message, msg("Without them, a travel matrix is needed.")), choice="lat"
        )
    else:
        mend = msg(
            "Give a file of places or boundaries that has the same codes or names, or use a travel matrix."
        )
        matrix = Answer(msg("I will give a travel matrix"), {"keep_unlocated": True})
        findings.ask(
            "no_positions", Joined(message, mend), matrix, choice="lat" if len(likely) > 1 else "places_file"
        )


def _only(positions: Positions, keep: Mask) -> Positions:
    columns = positions.columns
    if columns and not keep.all():
        kept = (replace(each, cells=tuple(compress(each.cells, keep))) for each in columns.columns)
        columns = replace(columns, columns=tuple(kept))
    return replace(positions, lat=positions.lat[keep], lon=positions.lon[keep], columns=columns)


def _usable(positions: Positions | None, table: Table) -> tuple[Floats, Floats]:
    if positions is None:
        return np.full(len(table), np.nan), np.full(len(table), np.nan)
    return np.where(positions.valid, positions.lat, np.nan), np.where(positions.valid, positions.lon, np.nan)


def _latest(rows: SiteRows, choices: Choices, findings: Findings) -> SiteRows:
    def people() -> Floats | None:
        pick = pick_numbers(rows.table, rows.taken, choices)[POPULATION.key]
        return by_row(pick, rows.table, choices.decimal, Findings())

    earlier = earlier_reports(rows.table, rows.roles, (rows.lat, rows.lon), people, choices, findings)
    return rows.only(~earlier, recorded(rows.table, earlier, "earlier_report"))
