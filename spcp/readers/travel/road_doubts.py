"""What a road file may say that the reader could not tell, named so that the planner can."""

from collections.abc import Collection

import numpy as np

from spcp.model.arrays import Mask
from spcp.readers.findings import Findings, quoted
from spcp.readers.travel.road_columns import Column, Columns
from spcp.readers.travel.road_files import bears_on_routing
from spcp.readers.travel.road_states import says_who_may_drive
from spcp.readers.travel.road_words import is_status, is_surface
from spcp.text import msg, plural

_MOST_KINDS = 12
_MOST_NAMED = 20


def name_unread_columns(columns: Columns, used: Collection[Column], findings: Findings) -> None:
    """Those that sort the roads into a few kinds. If none is `used`, the file's language may be unknown."""
    unread = [
        column.name
        for column in columns
        if 1 < len(set(column.values)) <= min(_MOST_KINDS, columns.count - 1)
        and column not in used
        and not (bears_on_routing(column.key) or is_status(column.name) or is_surface(column.name))
    ]
    if unread:
        (findings.note if used else findings.warn)(
            "unread-columns",
            msg(
                "Not used for speeds or directions: {columns}. If one gives the roads' class, or says which "
                "are closed, choose it as that column. If one says which are one-way, rename it oneway.",
                columns=quoted(unread, _MOST_NAMED),
            ),
        )


def name_unsure_ferries(columns: Columns, is_ferry: Mask, findings: Findings) -> None:
    """OpenStreetMap tags a canoe as it does a car ferry."""
    unsure = np.flatnonzero(is_ferry & ~says_who_may_drive(columns) & columns["ferry"].among("", "yes"))
    if len(unsure):
        findings.warn(
            "ferries",
            plural(
                "{count} ferry does not say whether it carries vehicles, and is taken to. If it does not, "
                "close it on the map, or give ferries a speed of 0.",
                "{count} ferries do not say whether they carry vehicles, and are taken to. Close those that "
                "do not on the map, or give ferries a speed of 0.",
                len(unsure),
            ),
            unsure + 1,
        )
