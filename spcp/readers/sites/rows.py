"""Which rows are sites, which are left out and why, and which positions deserve a second look."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spcp.model import LeftOut, Reason
from spcp.model.arrays import Floats, Indices, Mask
from spcp.readers.findings import Answer, Findings, quoted, shortened
from spcp.readers.numbers import is_missing
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.lone_points import lone_points
from spcp.readers.sites.positions import Positions, among_if_swapped, far_from_others
from spcp.readers.tables.table import Column, Table
from spcp.text import Joined, Message, Names, Number, msg, plural


class Fault(NamedTuple):
    """`kind` is the code of a `Reason`."""

    kind: str
    rows: Mask
    mend: Message | None = None


class Naming:
    """Points at rows as the planner sees them: 'row 5 (004, Mare d’Oulafé)'."""

    def __init__(self, table: Table, *columns: Column | None) -> None:
        self.rows = table.rows
        self.columns = [column for column in columns if column]

    def __call__(self, mask: Mask) -> Message:
        indices = np.flatnonzero(mask)
        shown: list[object] = [self._one(index) for index in indices[: 6 if len(indices) <= 6 else 3]]
        if more := len(indices) - len(shown):
            shown.append(plural("{count} more", "{count} more", more))
        return plural("row {rows}", "rows {rows}", len(indices), rows=Names(shown))

    def _one(self, index: int) -> str:
        known = ", ".join(shortened(each.cells[index], 30) for each in self.columns if each.cells[index])
        return f"{self.rows[index]} ({known})" if known else str(self.rows[index])


def leave_out(
    table: Table,
    positions: Positions | None,
    unmatched: Sequence[Fault],
    choices: Choices,
    naming: Naming,
    findings: Findings,
) -> tuple[Mask, list[LeftOut]]:
    """The rows to keep, and the others with their reasons. `unmatched` were not found in a file of places."""
    faults = [
        Fault("skipped", np.isin(table.rows, choices.skip_rows)),
        Fault(
            "extra_cells",
            np.isin(table.rows, list(table.overfull)),
            msg(
                "Put quotes around any cell that holds the separator '{separator}'.",
                separator=table.separator,
            ),
        ),
        *unmatched,
    ]
    if positions is not None and not positions.unsettled:
        faults += _position_faults(table, positions)
    keep, unnamed = np.ones((2, len(table)), dtype=bool)
    left_out = []
    for kind, mask, mend in faults:
        if not (mask := mask & unnamed).any():
            continue
        unnamed &= ~mask
        stays = choices.keep_unlocated and kind not in ("skipped", "extra_cells")
        message = Joined(_fate(kind, int(mask.sum()), stays).filled(rows=naming(mask)), mend)
        if kind == "skipped":
            findings.note(kind, message, table.rows[mask], Answer(msg("Put back"), {"skip_rows": ()}))
        else:
            findings.warn(kind, message, table.rows[mask])
        if not stays:
            keep &= ~mask
            left_out += recorded(table, mask, kind)
    if positions is not None and not positions.unsettled:
        _second_look(positions, keep, choices, naming, findings)
    return keep, left_out


def recorded(table: Table, mask: Mask, kind: str) -> list[LeftOut]:
    reason = Reason(kind)
    return [LeftOut(int(table.rows[at]), reason, table.cells(at)) for at in np.flatnonzero(mask).tolist()]


def _fate(kind: str, count: int, stays: bool) -> Message:
    if kind == "skipped":
        return plural(
            "{count} row left out by your choice: {rows}.",
            "{count} rows left out by your choice: {rows}.",
            count,
        )
    if stays:
        return plural(
            "{count} row kept for a travel matrix, with {reason}: {rows}.",
            "{count} rows kept for a travel matrix, with {reason}: {rows}.",
            count,
            reason=Reason(kind),
        )
    return plural(
        "{count} row left out, with {reason}: {rows}.",
        "{count} rows left out, with {reason}: {rows}.",
        count,
        reason=Reason(kind),
    )


def _position_faults(table: Table, positions: Positions) -> list[Fault]:
    absent = np.isnan(positions.lat) | np.isnan(positions.lon)
    unreadable = np.zeros(len(table), dtype=bool)
    examples = []
    columns = positions.columns.columns if positions.columns else ()
    for index in np.flatnonzero(absent):
        cells = [column.cells[index] for column in columns]
        if cells and not any(map(is_missing, cells)):
            unreadable[index] = True
            examples.append(" / ".join(cells))
    return [
        Fault("no_position", absent & ~unreadable),
        Fault(
            "unreadable_position",
            unreadable,
            msg("Write degrees, such as 14.8125, in place of {cell}.", cell=quoted(examples[:1])),
        ),
        Fault("zero_position", positions.zero, msg("A device writes that when it has no fix.")),
        Fault(
            "out_of_range",
            ~positions.valid,
            msg("Latitude runs from -90 to 90, and longitude from -180 to 180."),
        ),
    ]


def _second_look(
    positions: Positions, keep: Mask, choices: Choices, naming: Naming, findings: Findings
) -> None:
    lat, lon, rows = positions.lat, positions.lon, naming.rows
    located = keep & positions.valid
    far = np.zeros(len(lat), dtype=bool)
    far[located], gap = far_from_others(lat[located], lon[located])
    if not far.any():
        far[located], gap = lone_points(lat[located], lon[located])
    near = located & ~far
    swapped = far | (~positions.valid & ~positions.zero & ~np.isin(rows, choices.skip_rows))
    if swapped.any():
        swapped[swapped] = among_if_swapped(lat[swapped], lon[swapped], lat[near], lon[near])
    if swapped.any():
        message = msg(
            "Latitude and longitude are probably swapped in {rows}: "
            "the other way round, the position is among the other sites.",
            rows=naming(swapped),
        )
        swap = Answer(msg("Swap there"), {"swap_rows": _toggled(choices.swap_rows, rows[swapped])})
        findings.warn("swapped_rows", message, rows[swapped], swap)
    if (far := far & ~swapped).any():
        message = msg(
            "At least {km} km from all the other sites: {rows}. "
            "One such site can decide the whole plan, so check its position.",
            km=Number(gap // 1),
            rows=naming(far),
        )
        leave = Answer(msg("Leave out"), {"skip_rows": _toggled(choices.skip_rows, rows[far])})
        findings.warn("far_away", message, rows[far], leave)


def _toggled(chosen: tuple[int, ...], rows: Indices) -> tuple[int, ...]:
    return tuple(sorted(set(chosen) ^ set(rows.tolist())))


def distinct_places(lat: Floats, lon: Floats) -> int:
    located = ~np.isnan(lat)
    return len(np.unique(lat[located] + 1j * lon[located]))
