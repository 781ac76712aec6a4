"""Every guess about the file, in a widget that overrules it."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from spcp.model.columns import read_columns
from spcp.readers import NONE, Reading
from spcp.text import Shown, msg
from spcp.ui.text import plain, words
from spcp.ui.upload.state import Upload
from spcp.ui.upload.widgets import bound, select

_ROLES = {
    "lat": msg("Latitude (y)"),
    "lon": msg("Longitude (x)"),
    "position": msg("Or both in one column"),
    "id": msg("ID"),
    "name": msg("Name"),
    "status": msg("Existing or forbidden"),
}
_ENCODINGS = {
    "utf-8": msg("UTF-8"),
    "utf-16": msg("UTF-16"),
    "cp1252": msg("Western European (Windows)"),
    "mac_roman": msg("Western European (Mac)"),
    "cp850": msg("Western European (DOS)"),
    "cp1256": msg("Arabic (Windows)"),
    "cp1251": msg("Cyrillic (Windows)"),
    "cp1250": msg("Central European (Windows)"),
    "cp1254": msg("Turkish (Windows)"),
    "cp1253": msg("Greek (Windows)"),
    "cp1255": msg("Hebrew (Windows)"),
    "cp874": msg("Thai (Windows)"),
    "gb18030": msg("Chinese (GB)"),
    "big5": msg("Chinese (Big5)"),
    "cp932": msg("Japanese (Shift-JIS)"),
    "cp949": msg("Korean (Windows)"),
}
_SEPARATORS = {",": msg("Comma"), ";": msg("Semicolon"), "\t": msg("Tab"), "|": msg("Bar"), " ": msg("Space")}
_DECIMALS = {NONE: msg("As each column shows"), ".": msg("Point: 1,240.5"), ",": msg("Comma: 1.240,5")}


def column_choices(upload: Upload, reading: Reading) -> None:
    names = {name: name for name in reading.table.names}
    roles = _ROLES | {column.key: column.label for column in read_columns()}
    cells = [cell for _ in range(len(roles) // 2 + 1) for cell in st.columns(2)]
    crs_cell = cells.pop(3)
    for cell, (role, label) in zip(cells, roles.items(), strict=False):
        placing = role in ("lat", "lon", "position")
        none = msg("From the shapes") if placing and reading.table.shapes else msg("None")
        with cell:
            _select(
                upload,
                role,
                label,
                {NONE: none} | names,
                partial(_place if placing else _assign, upload, role),
            )
    with crs_cell:
        crs_input(upload, "crs", msg("Coordinate system"))
    if upload.choices.keep_unlocated or reading.draft.left_out:
        st.checkbox(
            plain(msg("Keep rows with no position, for a travel matrix")),
            **bound("unlocated", upload.choices.keep_unlocated, lambda on: upload.choose(keep_unlocated=on)),
        )


def crs_input(upload: Upload, key: str, label: Shown) -> None:
    asked = upload.reading and any(each.kind == "unknown_crs" for each in upload.reading.questions)
    st.text_input(
        plain(label),
        placeholder=words(msg("EPSG:32630 or UTM 30N")),
        help=plain(
            msg("EPSG:4326 is plain latitude and longitude. After a UTM zone, N or S is the hemisphere.")
        ),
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
            label = msg("Layer") if reading.table.shapes else msg("Sheet")
            _select(upload, "sheet", label, {name: name for name in reading.sheets})
        if guesses.separator:
            _select(upload, "separator", msg("Between columns"), _SEPARATORS)
        if guesses.encoding or reading.table.shapes:
            _select(upload, "encoding", msg("Encoding"), {NONE: msg("As detected")} | _ENCODINGS)
    with right:
        if guesses.header_row is not None:
            st.number_input(
                plain(msg("Row of the column names (0: none)")),
                min_value=0,
                **bound("header", upload.shown("header_row"), lambda row: upload.choose(header_row=row)),
            )
        _select(upload, "decimal", msg("Decimal mark"), _DECIMALS)
    st.button(plain(msg("Guess everything again")), icon=":material/refresh:", on_click=upload.forget_choices)


def _select(
    upload: Upload, name: str, label: Shown, options: Mapping[str, Shown], change: Any = None
) -> None:
    change = change or (lambda chosen: upload.choose(**{name: chosen or None}))
    select(name, label, options, upload.shown(name), change)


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
    if upload.choices.strata and lost:
        upload.choose(strata=tuple(key for key in upload.choices.strata if key not in lost))
    upload.choose(at_least={key: least for key, least in upload.choices.at_least.items() if key not in lost})
