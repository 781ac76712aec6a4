"""The planner's own matrix: upload it, check its direction and unit, and match it to the sites."""

from dataclasses import replace
from pathlib import PurePath

import numpy as np
import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from spcp.model import InputError, Sites
from spcp.model.errors import counted
from spcp.project.equality import same
from spcp.project.phrases import trip
from spcp.readers import Source
from spcp.readers.travel.matrix import MatrixReading, read_matrix
from spcp.travel import TravelMatrix
from spcp.travel.matching import Match, match, oriented
from spcp.travel.matrix import UNITS, UNKNOWN_UNIT
from spcp.ui.session import project, widget_key, workspace
from spcp.ui.sites_page import adopt_sites
from spcp.ui.text import plain, showing_errors, table
from spcp.ui.travel.findings import show_findings
from spcp.ui.travel.state import travel_state, use

_DIRECTIONS = {False: "Sites: people travel to a center", True: "Centers: help travels to a site"}
_MARKS = {None: "As detected", ".": "Point (1.5)", ",": "Comma (1,5)"}
_PREVIEWED = 6


def matrix_panel() -> None:
    current = project().inputs.travel
    panel, result = st.columns([1, 2], gap="medium")
    with panel:
        file = st.file_uploader(
            "A table of trips between your sites' IDs (CSV or Excel)",
            key=f"matrix-file-{workspace().key}-{travel_state().uploads}",
        )
        reading = _reading(file) if file else None
        if file and reading:
            matrix = _settings(
                oriented(reading.matrix, project().inputs.sites), f"{file.file_id}{reading.columns}"
            )
        elif not file and isinstance(current, TravelMatrix):
            matrix = _settings(current, widget_key(str(travel_state().uploads)))
        else:
            with result:
                _shapes_accepted()
            return
    with result:
        _offer(matrix)
        show_findings(reading.findings if reading else ())
        _preview(matrix)


def _reading(file: UploadedFile) -> MatrixReading | None:
    ends, decimal = (
        st.session_state.get(f"{name}-{file.file_id}") for name in ("matrix-columns", "matrix-mark")
    )
    columns = tuple(ends) if ends and len(ends) == 3 else None
    readings, asked = travel_state().readings, (file.file_id, columns, decimal)
    reading = None
    with showing_errors():
        if readings.get("matrix", (None,))[0] != asked:
            with st.spinner("Reading the matrix"):
                readings["matrix"] = asked, read_matrix(Source(file.name, file.getvalue()), columns, decimal)
        reading = readings["matrix"][1]
    was_asked, latest = readings.get("matrix", ([None], None))
    with st.expander("If it was misread"):
        st.multiselect(
            "The columns of the origin, the destination and the trip, in that order",
            latest.header[:50] if was_asked[0] == file.file_id else [],
            max_selections=3,
            accept_new_options=True,
            key=f"matrix-columns-{file.file_id}",
        )
        st.selectbox(
            "Decimal mark", _MARKS, format_func=_MARKS.__getitem__, key=f"matrix-mark-{file.file_id}"
        )
    return reading


def _settings(matrix: TravelMatrix, key: str) -> TravelMatrix:
    from_centers = st.radio(
        plain(f"Its {counted(len(matrix.origins), 'origin')}, such as {matrix.origins[0]}, are"),
        _DIRECTIONS,
        int(matrix.from_centers),
        _DIRECTIONS.__getitem__,
        key=f"matrix-direction-{key}",
    )
    unit = st.selectbox(
        "Its numbers are in",
        UNITS,
        list(UNITS).index(matrix.unit),
        UNITS.__getitem__,
        key=f"matrix-unit-{key}",
    )
    return replace(matrix, from_centers=bool(from_centers), value_unit=unit)


def _offer(matrix: TravelMatrix) -> None:
    """Nothing changes until the button is pressed, since it may also change where centers can open."""
    inputs = project().inputs
    if matrix.unit == UNKNOWN_UNIT:
        st.warning(
            "The file does not say what its numbers are in. Choose the unit, so that figures carry it."
        )
    anew = bool(len(inputs.sites)) and st.checkbox(
        "Replace my sites with the matrix's IDs", key=widget_key("matrix-sites")
    )
    try:
        matched = match(matrix, Sites() if anew else inputs.sites)
    except InputError as error:
        st.error(plain(error))
        return
    if same(matrix, inputs.travel) and same(matched.sites, inputs.sites):
        st.success("This matrix is in use. It has every site to serve, and every place for a center.")
    else:
        if anew or not len(inputs.sites):
            st.info(
                f"Your sites will be the matrix's IDs: {len(matrix.site_ids):,} to serve, and "
                f"{counted(len(matrix.center_ids), 'place')} for a center. They have no positions, so no map."
            )
        st.button("Use this matrix", type="primary", on_click=_adopt, args=[matrix, matched, anew])
    for warning in matched.warnings:
        st.warning(plain(warning))


def _adopt(matrix: TravelMatrix, matched: Match, anew: bool) -> None:
    if anew or not len(project().inputs.sites):
        adopt_sites(matched.sites, {}, PurePath(matrix.file_name).stem)
    elif not same(matched.sites, project().inputs.sites):
        workspace().edit(project().with_inputs(sites=matched.sites), "fitting the sites to the matrix")
    use(matrix, refresh_widgets=True)
    travel_state().uploads += 1
    travel_state().readings.pop("matrix", None)


def _preview(matrix: TravelMatrix) -> None:
    values = matrix.values.T if matrix.from_centers else matrix.values
    known = values[np.isfinite(values)]
    st.markdown(
        f"**{counted(len(matrix.site_ids), 'site')} by {counted(len(matrix.center_ids), 'place')} for a "
        "center.** "
        f"The longest trip is {plain(trip(known.max(initial=0), matrix.unit))}. The first few, as they "
        "will be used:"
    )
    centers = [f"Center at {center}" for center in matrix.center_ids[:_PREVIEWED]]
    table(
        [
            {"Site": site}
            | {center: trip(value, matrix.unit) for center, value in zip(centers, row, strict=False)}
            for site, row in zip(matrix.site_ids[:_PREVIEWED], values, strict=False)
        ]
    )


def _shapes_accepted() -> None:
    st.write(
        "Bring the trips from QGIS, openrouteservice, OSRM or your own records, in either shape. They are "
        "matched by ID, in any order. A blank means no way through. With no sites yet, its IDs become them."
    )
    wide, long = st.columns(2, gap="large")
    with wide:
        st.caption("Wide: origins down the side")
        table([{"minutes": "A", "A": 0, "B": 35, "C": 50}, {"minutes": "B", "A": 40, "B": 0, "C": ""}])
    with long:
        st.caption("Long: a row for each trip")
        table(
            [
                {"origin": a, "destination": b, "minutes": value}
                for a, b, value in (("A", "B", 35), ("B", "A", 40))
            ]
        )
