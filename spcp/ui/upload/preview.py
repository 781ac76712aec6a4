"""The first rows as they are written, under what each column was taken for."""

from functools import partial

import pandas as pd
import streamlit as st

from spcp.readers import Reading
from spcp.ui.text import plain
from spcp.ui.upload.state import Upload

_ROWS = 200
_ROLES = {
    "id": "ID",
    "name": "Name",
    "lat": "Latitude",
    "lon": "Longitude",
    "position": "Position",
    "population": "Population",
    "status": "Status",
}


def preview(upload: Upload, reading: Reading) -> None:
    guesses, table = reading.guesses, reading.table
    labels = _ROLES | ({"lat": "Longitude", "lon": "Latitude"} if guesses.swap else {})
    roles = {getattr(guesses, role): label for role, label in labels.items() if getattr(guesses, role)}
    for option in reading.options:
        if option.key in (guesses.strata or ()):
            roles = roles | {column.name: roles.get(column.name, "Stratum") for column in option.columns}
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(plain(_origin(reading)), width="stretch")
        st.button(
            "Swap back" if guesses.swap else "Swap latitude and longitude",
            type="tertiary",
            icon=":material/swap_horiz:",
            on_click=partial(upload.choose, swap=None if guesses.swap else True),
            key="upload-swap",
        )
    columns = {column.name: column.cells[:_ROWS] for column in table.columns}
    order = [name for name in dict.fromkeys([*roles, *columns]) if name in columns]
    st.dataframe(
        pd.DataFrame({name: columns[name] for name in order}, index=pd.Index(table.rows[:_ROWS], name="Row")),
        column_config={
            name: st.column_config.TextColumn(
                name if name.casefold() == role.casefold() else f"{role}: {name}"
            )
            for name, role in roles.items()
        },
        height=150,
        row_height=26,
    )


def _origin(reading: Reading) -> str:
    guesses = reading.guesses
    parts = [
        f"Sheet '{guesses.sheet}'" if len(reading.sheets) > 1 else "",
        f"Header in row {guesses.header_row}" if guesses.header_row else "",
        f"First {_ROWS} rows" if reading.rows > _ROWS else "",
    ]
    return " · ".join(filter(None, parts))
