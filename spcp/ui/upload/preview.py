"""The first rows as they are written, under what each column was taken for."""

from functools import partial

import pandas as pd
import streamlit as st

from spcp.model.columns import read_columns
from spcp.readers import Reading
from spcp.text import Joined, Text, msg
from spcp.ui.text import plain, words
from spcp.ui.upload.state import Upload

_ROWS = 200
_ROLES = {
    "id": msg("ID"),
    "name": msg("Name"),
    "lat": msg("Latitude"),
    "lon": msg("Longitude"),
    "position": msg("Position"),
    "status": msg("Status"),
}


def preview(upload: Upload, reading: Reading) -> None:
    guesses, table = reading.guesses, reading.table
    labels = _ROLES | {column.key: column.label for column in read_columns()}
    if guesses.swap:
        labels |= {"lat": _ROLES["lon"], "lon": _ROLES["lat"]}
    roles = {guesses.get(role): words(label) for role, label in labels.items() if guesses.get(role)}
    for option in reading.options:
        if option.key in (guesses.strata or ()):
            roles = roles | {
                column.name: roles.get(column.name, words(msg("Stratum"))) for column in option.columns
            }
    for count in reading.head_counts.values():
        roles.setdefault(count.column, words(msg("Head count")))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(plain(_origin(reading)), width="stretch")
        # Positions that come from a file of places are not this file's to swap.
        if guesses.lat or guesses.position or table.shapes:
            st.button(
                plain(msg("Swap back") if guesses.swap else msg("Swap latitude and longitude")),
                type="tertiary",
                icon=":material/swap_horiz:",
                on_click=partial(upload.choose, swap=None if guesses.swap else True),
                key="upload-swap",
            )
    columns = {column.name: column.cells[:_ROWS] for column in table.columns}
    order = [name for name in dict.fromkeys([*roles, *columns]) if name in columns]
    rows = pd.Index(table.rows[:_ROWS], name=words(msg("Row")))
    st.dataframe(
        pd.DataFrame({name: columns[name] for name in order}, index=rows),
        column_config={
            name: st.column_config.TextColumn(
                name
                if name.casefold() == role.casefold()
                else words(msg("{role}: {column}", role=role, column=name))
            )
            for name, role in roles.items()
        },
        height=150,
        row_height=26,
    )


def _origin(reading: Reading) -> Text:
    guesses = reading.guesses
    return Joined(
        len(reading.sheets) > 1 and msg("Sheet '{sheet}'", sheet=guesses.sheet),
        guesses.header_row and msg("Header in row {row}", row=str(guesses.header_row)),
        reading.rows > _ROWS and msg("First {rows} rows", rows=_ROWS),
        separator=" · ",
    )
