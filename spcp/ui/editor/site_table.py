"""The sites as an editable table."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st
from streamlit import column_config as column

from spcp.model import Sites, SiteStatus
from spcp.project.editing import change_cells, delete_sites, set_members
from spcp.ui.editor.state import edit_sites
from spcp.ui.session import project, widget_key

_COLUMNS = {
    "ids": column.TextColumn("ID", required=True),
    "names": column.TextColumn("Name"),
    "lat": column.NumberColumn("Latitude", min_value=-90, max_value=90, format="%.5f"),
    "lon": column.NumberColumn("Longitude", min_value=-180, max_value=180, format="%.5f"),
    "population": column.NumberColumn("Population", min_value=0, format="localized"),
    "status": column.SelectboxColumn("As a center", options=[str(s) for s in SiteStatus], required=True),
    "delete": column.CheckboxColumn("Delete"),
}


def site_table() -> None:
    sites = project().inputs.sites
    if not len(sites):
        return
    # Strata are keyed by position, since one may be called "names" or "delete".
    frame = pd.DataFrame(
        {name: getattr(sites, name) for name in ("ids", "names", "lat", "lon")}
        | {"population": np.nan if sites.population is None else sites.population}
        | {"status": [str(status) for status in sites.status]}
        | {f"in-{position}": mask for position, mask in enumerate(sites.strata.values())}
        | {"delete": False}
    )
    strata = {f"in-{position}": column.CheckboxColumn(name) for position, name in enumerate(sites.strata)}
    key = widget_key("site-table")
    st.data_editor(
        frame,
        column_config=_COLUMNS | strata,
        hide_index=True,
        placeholder="",
        key=key,
        on_change=_apply,
        args=[key],
    )


def edited(sites: Sites, rows: Mapping[int, Mapping[str, Any]]) -> Sites:
    """The sites with the table's changed cells."""
    columns: dict[str, dict[int, Any]] = defaultdict(dict)
    for row, cells in rows.items():
        for name, value in cells.items():
            if name in ("ids", "names"):
                value = (value or "").strip()
            columns[name][int(row)] = SiteStatus(value) if name == "status" else value
    for position, stratum in enumerate(sites.strata):
        ticks = columns.pop(f"in-{position}", {})
        for member in {bool(tick) for tick in ticks.values()}:
            sites = set_members(
                sites, stratum, [row for row in ticks if bool(ticks[row]) == member], member=member
            )
    deleted = [row for row, tick in columns.pop("delete", {}).items() if tick]
    sites = change_cells(sites, **columns)
    return delete_sites(sites, deleted) if deleted else sites


def _apply(key: str) -> None:
    rows = st.session_state[key]["edited_rows"]
    # A fresh table would lose the planner's place in it, so it is made only when rows shift.
    rows_shift = any(cells.get("delete") for cells in rows.values())
    edit_sites("the change in the table", lambda sites: edited(sites, rows), refresh_widgets=rows_shift)
