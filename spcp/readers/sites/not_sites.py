"""Rows of a table that are not data at all: totals, with or without a label, and remarks."""

import math

import numpy as np

from spcp.model.arrays import Mask
from spcp.readers import words
from spcp.readers.findings import Findings, in_rows
from spcp.readers.numbers import parse_number
from spcp.readers.sites.positions import Positions
from spcp.readers.tables.table import Table
from spcp.text import msg

_BEFORE_TOTAL = ("grand", "sub", "sous", "gran")
_MOST_SUMS_TRIED = 200


def not_data(table: Table, positions: Positions | None, findings: Findings) -> Mask:
    """A site called Total that has a position stays a site."""
    suspects = np.ones(len(table), dtype=bool) if positions is None else ~positions.valid
    if positions is not None and len(table) > 2:
        above = positions.lat[:-1][positions.valid[:-1]]
        suspects[-1] |= len(above) > 1 and np.isclose(positions.lat[-1], [above.sum(), above.mean()]).any()
    totals, notes, unlabelled = np.zeros((3, len(table)), dtype=bool)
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
        is_sparse = len(filled) < len(table.columns) and not any(map(str.isalpha, "".join(filled)))
        unlabelled[index] = not totals[index] and (is_sparse or at_foot or index == 0)
    totals |= _sums(table, unlabelled, totals)
    for kind, mask, message in (
        ("total_row", totals, msg("Read as a total, not as a site: {rows}.")),
        ("note_rows", notes & ~totals, msg("Read as a remark, not as a site: {rows}.")),
    ):
        if mask.any():
            findings.note(kind, message.filled(rows=in_rows(table.rows[mask])), table.rows[mask])
    return totals | notes


def _sums(table: Table, suspects: Mask, labelled: Mask) -> Mask:
    """Those that hold the sum of all other rows, or of the rows since the total before."""
    found = np.zeros(len(table), dtype=bool)
    tried = np.flatnonzero(suspects)[-_MOST_SUMS_TRIED:].tolist()
    values: dict[str, np.ndarray] = {}
    for index in tried:
        filled = [column for column in table.columns if column.cells[index]]
        numeric = [column for column in filled if not math.isnan(parse_number(column.cells[index]))]
        # Under a label that is not known, one matching number could be chance.
        least = max(1 if len(numeric) == len(filled) else 2, len(numeric) / 2)
        if len(filled) - len(numeric) > 1 or len(numeric) < least:
            continue
        others = ~(labelled | found)
        others[index] = False
        since = max(np.flatnonzero((labelled | found)[:index]), default=0)
        matches = 0
        for column in numeric:
            if column.name not in values:
                values[column.name] = np.nan_to_num(column.counts(None))
            cells = values[column.name]
            matches += any(
                np.count_nonzero(part) > 1 + (len(numeric) < len(filled))
                and np.isclose(part.sum(), cells[index], rtol=1e-6)
                for part in (
                    cells[others],
                    cells[:index][others[:index]],
                    cells[since:index][others[since:index]],
                )
            )
        found[index] = matches >= least
    return found
