"""Download buttons for a scenario."""

from functools import partial

import streamlit as st

from spcp.exports import export
from spcp.project import Scenario
from spcp.ui.frame import file_stem
from spcp.ui.session import project


def downloads(scenario: Scenario, key: str) -> None:
    stem = file_stem(project().name, scenario.name)
    with st.container(horizontal=True):
        for label, suffix in (("Centers (CSV)", ".csv"), ("Centers (GeoJSON)", ".geojson")):
            st.download_button(
                label,
                partial(export, scenario, suffix),
                stem + suffix,
                key=f"{key}-{suffix}",
                icon=":material/download:",
                on_click="ignore",
            )
