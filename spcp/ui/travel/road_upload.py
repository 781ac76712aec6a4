"""Reading a road file, and putting it in the project."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from spcp.readers import Source
from spcp.readers.source import MEGABYTE
from spcp.readers.travel.roads import RoadReading, read_roads
from spcp.travel import Mode, Network, Roads, Rules
from spcp.ui import tasks
from spcp.ui.session import project, workspace
from spcp.ui.text import showing_errors
from spcp.ui.travel.findings import show_findings
from spcp.ui.travel.state import travel_state, use

_TASK = "read-roads"
_READ_AT_ONCE_BYTES = 3 * MEGABYTE


def road_uploader() -> None:
    file = st.file_uploader(
        "Lines (GeoJSON, GeoPackage, zipped shapefile, KML) or an OpenStreetMap extract (.pbf)",
        key=f"roads-file-{workspace().key}-{travel_state().uploads}",
    )
    if not file:
        return
    with showing_errors():
        key = f"road-class-{file.file_id}"
        if (reading := _reading(file, st.session_state.get(key))) is None:
            return
        show_findings(reading.findings)
        if columns := reading.class_columns:
            index = columns.index(reading.class_column) if reading.class_column in columns else None
            st.selectbox("Column with the class of road", columns, index, key=key, placeholder="None")
        current = project().inputs.travel
        rules = current.rules if isinstance(current, Roads) else Rules()
        modes = list(Mode)
        mode = st.radio("People are", modes, modes.index(rules.mode), str.capitalize, horizontal=True)
        st.button("Use these roads", type="primary", on_click=_adopt, args=[reading.network, rules, mode])


def _reading(file: UploadedFile, column: str | None) -> RoadReading | None:
    """None while a large file is read in the background, or after that failed or was stopped."""
    readings, asked = travel_state().readings, (file.file_id, column)
    was_asked, reading = readings.get("roads", (None, None))
    if was_asked != asked and not (
        reading and was_asked[0] == file.file_id and reading.class_column == column
    ):
        work = partial(read_roads, Source(file.name, file.getvalue()), column, project().inputs.sites)
        if file.size <= _READ_AT_ONCE_BYTES:
            readings["roads"] = asked, work()
        else:
            readings["roads"] = asked, None
            tasks.start(_TASK, work, lambda reading: readings.update(roads=(asked, reading)))
    if (reading := readings["roads"][1]) is None:
        tasks.show(_TASK)
        if not tasks.is_running(_TASK):
            st.button("Read it again", on_click=readings.clear)
    return reading


def _adopt(network: Network, rules: Rules, mode: Mode) -> None:
    """Closures and edited speeds carry over to a newer file of the same roads."""
    speeds = rules.speeds_kmh if mode == rules.mode else {}
    use(Roads(network, replace(rules, mode=mode, speeds_kmh=speeds)), refresh_widgets=True)
    travel_state().uploads += 1
    travel_state().readings.pop("roads", None)
