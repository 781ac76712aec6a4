"""Every guess about the file, in a widget that overrules it; and the files that come with it."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from spcp.readers import NONE, Reading
from spcp.ui.text import plain
from spcp.ui.upload.state import Upload
from spcp.ui.upload.widgets import bound, file_input

_ROLES = {
    "lat": "Latitude (y)",
    "lon": "Longitude (x)",
    "position": "Or both in one column",
    "id": "ID",
    "name": "Name",
    "population": "Population",
    "status": "Existing or forbidden",
}
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European (Windows)",
    "mac_roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
    "cp1256": "Arabic (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "cp1250": "Central European (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1255": "Hebrew (Windows)",
    "cp874": "Thai (Windows)",
    "gb18030": "Chinese (GB)",
}
_SEPARATORS = {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Space"}
_DECIMALS = {NONE: "As each column shows", ".": "Point: 1,240.5", ",": "Comma: 1.240,5"}
_OTHER_FILES = {
    "strata_file": ("Strata", "Site IDs, and a column of strata or a yes/no column for each."),
    "weights_file": ("Weights", "Two columns: stratum and weight."),
    "candidates_file": (
        "Candidates",
        "Places where new centers may open, in any format that sites can have.",
    ),
    "existing_file": ("Existing centers", "Centers that stay open, such as those exported from a plan."),
}


def column_choices(upload: Upload, reading: Reading) -> None:
    names = {name: name for name in reading.table.names}
    cells = [cell for _ in range(4) for cell in st.columns(2)]
    crs_cell = cells.pop(3)
    for cell, (role, label) in zip(cells, _ROLES.items(), strict=True):
        placing = role in ("lat", "lon", "position")
        none = "From the shapes" if placing and reading.table.shapes else "None"
        with cell:
            _select(
                upload,
                role,
                label,
                {NONE: none} | names,
                partial(_place if placing else _assign, upload, role),
            )
    with crs_cell:
        crs_input(upload, "crs", "Coordinate system")
    if upload.choices.keep_unlocated or reading.draft.left_out:
        st.checkbox(
            "Keep rows with no position, for a travel matrix",
            **bound("unlocated", upload.choices.keep_unlocated, lambda on: upload.choose(keep_unlocated=on)),
        )


def crs_input(upload: Upload, key: str, label: str) -> None:
    asked = upload.reading and any(each.kind == "unknown_crs" for each in upload.reading.questions)
    st.text_input(
        label,
        placeholder="EPSG:32630 or UTM 30N",
        help="EPSG:4326 is plain latitude and longitude. After a UTM zone, N or S is the hemisphere.",
        **bound(
            key,
            (upload.choices.crs if asked else upload.shown("crs")) or "",
            lambda text: upload.choose(crs=text.strip() or None),
        ),
    )


def file_choices(upload: Upload, reading: Reading) -> None:
    guesses = reading.guesses
    left, right = st.columns(2)
    with left:
        if reading.sheets:
            label = "Layer" if reading.table.shapes else "Sheet"
            _select(upload, "sheet", label, {name: name for name in reading.sheets})
        if guesses.separator:
            _select(upload, "separator", "Between columns", _SEPARATORS)
        if guesses.encoding or reading.table.shapes:
            _select(upload, "encoding", "Encoding", {NONE: "As detected"} | _ENCODINGS)
    with right:
        if guesses.header_row is not None:
            st.number_input(
                "Row of the column names (0: none)",
                min_value=0,
                **bound("header", upload.shown("header_row"), lambda row: upload.choose(header_row=row)),
            )
        _select(upload, "decimal", "Decimal mark", _DECIMALS)
    st.button("Guess everything again", icon=":material/refresh:", on_click=upload.forget_choices)


def other_files(upload: Upload, _: Reading) -> None:
    for role, (label, what) in _OTHER_FILES.items():
        if source := upload.others.get(role):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"{label}: **{plain(source.name)}**", width="stretch")
                st.button("Remove", key=f"upload-remove-{role}", on_click=upload.attach, args=[role, None])
        else:
            file_input(upload, label, partial(upload.attach, role), help=what)


def _select(upload: Upload, name: str, label: str, options: Mapping[str, str], change: Any = None) -> None:
    value = upload.shown(name) or NONE
    labels = {**options, value: options.get(value, value)}
    change = change or (lambda chosen: upload.choose(**{name: chosen or None}))
    st.selectbox(
        label, labels, format_func=labels.__getitem__, filter_mode="contains", **bound(name, value, change)
    )


def _assign(upload: Upload, role: str, column: str) -> None:
    upload.choose(**{role: column})
    _release(upload, column)


def _place(upload: Upload, role: str, column: str) -> None:
    """One column and two exclude each other. Picking the other axis's column exchanges the two."""
    pair = {axis: upload.shown(axis) or None for axis in ("lat", "lon")}
    if role == "position" or not column:
        upload.choose(lat=None, lon=None, position=column)
    else:
        pair = {axis: pair[role] if name == column else name for axis, name in pair.items()}
        upload.choose(**pair | {role: column}, position=None)
    upload.choose(swap=None, swap_rows=())
    _release(upload, column)


def _release(upload: Upload, column: str) -> None:
    """A column that takes a role can no longer give strata."""
    if not upload.reading:
        return
    lost = {each.key for each in upload.reading.options if column in (own.name for own in each.columns)}
    if upload.choices.strata:
        upload.choose(strata=tuple(key for key in upload.choices.strata if key not in lost))
    upload.choose(at_least={key: least for key, least in upload.choices.at_least.items() if key not in lost})
