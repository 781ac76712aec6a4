"""The files that may come with the sites."""

import streamlit as st

from spcp.readers import Reading
from spcp.text import msg
from spcp.ui.text import markdown, plain
from spcp.ui.upload.state import Upload
from spcp.ui.upload.widgets import as_source, file_input, select

_FILES = {
    "strata_file": (msg("Strata"), msg("Site IDs, and a column of strata or a yes/no column for each.")),
    "weights_file": (msg("Weights"), msg("Two columns: stratum and weight.")),
    "candidates_file": (
        msg("Candidates"),
        msg("Places where new centers may open, in any format that sites can have."),
    ),
    "existing_file": (
        msg("Existing centers"),
        msg("Centers that stay open, such as those exported from a plan."),
    ),
    "places_file": (
        msg("Places or boundaries"),
        msg("For sites with no position: a file with the same p-codes or names, and their positions."),
    ),
}


def other_files(upload: Upload, reading: Reading) -> None:
    for role in _FILES:
        other_file(upload, role, role)
    if "places_file" in upload.others and reading.place_columns:
        _matched_columns(upload, reading)


def other_file(upload: Upload, role: str, name: str) -> None:
    label, what = _FILES[role]
    if source := upload.others.get(role):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(markdown(msg("{label}: **{file}**", label=label, file=source.name)), width="stretch")
            st.button(
                plain(msg("Remove")), key=f"upload-remove-{name}", on_click=upload.attach, args=[role, None]
            )
    else:
        file_input(upload, name, label, lambda files: upload.attach(role, as_source(files)), help=plain(what))


def _matched_columns(upload: Upload, reading: Reading) -> None:
    left, right = st.columns(2)
    with left:
        select(
            "match_column",
            msg("Look up this column of the sites"),
            {name: name for name in reading.table.names},
            upload.shown("match_column"),
            lambda name: upload.choose(match_column=name, places_column=None),
        )
    with right:
        select(
            "places_column",
            msg("In this column of the places"),
            {name: name for name in reading.place_columns},
            upload.shown("places_column"),
            lambda name: upload.choose(places_column=name),
        )
