"""Which rows are sites, which are left out and why, and which positions deserve a second look."""

import numpy as np

from spcp.model import LeftOut, Reason
from spcp.model.arrays import Floats, Indices, Mask
from spcp.model.errors import counted, listed
from spcp.readers import words
from spcp.readers.findings import Answer, Findings, in_rows, quoted, shortened
from spcp.readers.numbers import is_missing
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.positions import Positions, among_if_swapped, far_from_others
from spcp.readers.tables.table import Column, Table

_BEFORE_TOTAL = ("grand", "sub", "sous", "gran")


def not_data(table: Table, positions: Positions | None, findings: Findings) -> Mask:
    """Total rows, and notes under the table. A site called Total that has a position stays a site."""
    suspects = np.ones(len(table), dtype=bool) if positions is None else ~positions.valid
    if positions is not None and len(table) > 2:
        above = positions.lat[:-1][positions.valid[:-1]]
        suspects[-1] |= len(above) > 1 and np.isclose(positions.lat[-1], [above.sum(), above.mean()]).any()
    totals, notes = np.zeros((2, len(table)), dtype=bool)
    if table.shapes:
        return totals
    at_foot = True
    for index in np.flatnonzero(suspects)[::-1]:
        filled = [column.cells[index] for column in table.columns if column.cells[index]] or [""]
        first = [word for word in words.tokens(filled[0]) if word not in _BEFORE_TOTAL]
        totals[index] = bool(first) and first[0] in words.TOTAL and len(first) <= 3
        at_foot = at_foot and (index == len(table) - 1 or totals[index + 1] or notes[index + 1])
        apart = index > 0 and table.rows[index] > table.rows[index - 1] + 1
        lone = len(filled) == 1 and len(table.columns) > 1 and not totals[index]
        remark = filled[0].startswith(("#", "*")) or ":" in filled[0] or len(first) > 8
        notes[index] = lone and (filled[0].startswith("# ") or (at_foot and (remark or apart)))
    for kind, mask, what in (("total_row", totals, "a total"), ("note_rows", notes, "a remark")):
        if mask.any():
            findings.note(
                kind, f"Read as {what}, not as a site: {in_rows(table.rows[mask])}.", table.rows[mask]
            )
    return totals | notes


class Naming:
    """Points at rows as the planner sees them: 'row 5 (004, Mare d’Oulafé)'."""

    def __init__(self, table: Table, *columns: Column | None) -> None:
        self.rows = table.rows
        self.columns = [column for column in columns if column]

    def __call__(self, mask: Mask) -> str:
        indices = np.flatnonzero(mask)
        shown = [self._one(index) for index in indices[: 6 if len(indices) <= 6 else 3]]
        more = [f"{len(indices) - len(shown):,} more"] if len(indices) > len(shown) else []
        return f"row{'s' if len(indices) > 1 else ''} {listed(shown + more)}"

    def _one(self, index: int) -> str:
        known = ", ".join(shortened(each.cells[index], 30) for each in self.columns if each.cells[index])
        return f"{self.rows[index]} ({known})" if known else str(self.rows[index])


def leave_out(
    table: Table, positions: Positions | None, choices: Choices, naming: Naming, findings: Findings
) -> tuple[Mask, list[LeftOut]]:
    """The rows to keep, and the others with their reasons."""
    faults = [
        ("skipped", "left out by your choice", "", np.isin(table.rows, choices.skip_rows)),
        (
            "extra_cells",
            "more cells than the header has",
            f" Put quotes around any cell that holds the separator '{table.separator}'.",
            np.isin(table.rows, list(table.overfull)),
        ),
    ]
    if positions is not None and not positions.unsettled:
        faults += _position_faults(table, positions)
    keep, unnamed = np.ones((2, len(table)), dtype=bool)
    left_out = []
    for kind, reason, mend, mask in faults:
        if not (mask := mask & unnamed).any():
            continue
        unnamed &= ~mask
        stays = choices.keep_unlocated and kind not in ("skipped", "extra_cells")
        fate = "kept for a travel matrix" if stays else "left out"
        rows = counted(int(mask.sum()), "row")
        if kind == "skipped":
            undo = Answer("Put back", {"skip_rows": ()})
            findings.note(kind, f"{rows} {reason}: {naming(mask)}.", table.rows[mask], undo)
        else:
            findings.warn(kind, f"{rows} {fate}, with {reason}: {naming(mask)}.{mend}", table.rows[mask])
        if not stays:
            keep &= ~mask
            left_out += [
                LeftOut(int(table.rows[i]), Reason(kind), table.cells(i))
                for i in np.flatnonzero(mask).tolist()
            ]
    if positions is not None and not positions.unsettled:
        _second_look(positions, keep, choices, naming, findings)
    return keep, sorted(left_out, key=lambda each: each.row)


def _position_faults(table: Table, positions: Positions) -> list[tuple[str, str, str, Mask]]:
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
        ("no_position", "no position", "", absent & ~unreadable),
        (
            "unreadable_position",
            "a position that cannot be read",
            f" Write degrees, such as 14.8125, in place of {quoted(examples[:1])}.",
            unreadable,
        ),
        ("zero_position", "the position 0/0", " A device writes that when it has no fix.", positions.zero),
        (
            "out_of_range",
            "a position out of range",
            " Latitude runs from -90 to 90, and longitude from -180 to 180.",
            ~positions.valid,
        ),
    ]


def _second_look(
    positions: Positions, keep: Mask, choices: Choices, naming: Naming, findings: Findings
) -> None:
    lat, lon, rows = positions.lat, positions.lon, naming.rows
    located = keep & positions.valid
    far = np.zeros(len(lat), dtype=bool)
    far[located], gap = far_from_others(lat[located], lon[located])
    near = located & ~far
    swapped = far | (~positions.valid & ~positions.zero & ~np.isin(rows, choices.skip_rows))
    if swapped.any():
        swapped[swapped] = among_if_swapped(lat[swapped], lon[swapped], lat[near], lon[near])
    if swapped.any():
        findings.warn(
            "swapped_rows",
            f"Latitude and longitude are probably swapped in {naming(swapped)}: "
            "the other way round, the position is among the other sites.",
            rows[swapped],
            Answer("Swap there", {"swap_rows": _toggled(choices.swap_rows, rows[swapped])}),
        )
    if (far := far & ~swapped).any():
        findings.warn(
            "far_away",
            f"At least {gap:,.0f} km from all the other sites: {naming(far)}. "
            "One such site can decide the whole plan, so check its position.",
            rows[far],
            Answer("Leave out", {"skip_rows": _toggled(choices.skip_rows, rows[far])}),
        )


def _toggled(chosen: tuple[int, ...], rows: Indices) -> tuple[int, ...]:
    return tuple(sorted(set(chosen) ^ set(rows.tolist())))


def distinct_places(lat: Floats, lon: Floats) -> int:
    located = ~np.isnan(lat)
    return len(np.unique(lat[located] + 1j * lon[located]))
