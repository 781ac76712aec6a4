"""Download buttons. A file is only made when its button is pressed."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Literal

import streamlit as st

from spcp.exports import FORMATS, comparison, export, obstacle
from spcp.exports.briefing import briefing
from spcp.project import Scenario
from spcp.ui.frame import file_stem
from spcp.ui.session import project
from spcp.ui.text import plain

_KINDS = {
    ".csv": ("CSV", "text/csv"),
    ".xlsx": ("Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ".geojson": ("GeoJSON", "application/geo+json"),
    ".gpkg": ("GeoPackage", "application/geopackage+sqlite3"),
    ".kml": ("KML", "application/vnd.google-earth.kml+xml"),
    ".gpx": ("GPX", "application/gpx+xml"),
    ".html": ("HTML", "text/html"),
}
_TABLES = {
    "centers": "Centers",
    "assignments": "Assignments",
    "coverage": "Coverage areas",
    "left_out": "Rows left out",
}
_BRIEFING_HELP = "One file with the map and the figures. It opens with no internet and prints on A4."


def downloads(scenario: Scenario, key: str) -> None:
    name, notice = project().name, project().notice
    stem = file_stem(name, scenario.name)

    def offer(label: str, suffix: str, table: str | None, where: str = "", about: str | None = None) -> None:
        make = partial(export, scenario, suffix, table, notice=notice)
        file = f"{stem}-{table or 'plan'}{suffix}".replace("-left_out.", "-left-out.")
        _button(
            label, make, file, f"{key}{where}-{table}{suffix}", about, "tertiary" if where else "secondary"
        )

    with st.container(horizontal=True):
        make = partial(briefing, scenario, name, notice)
        _button("Briefing", make, f"{stem}-briefing.html", f"{key}-briefing", _BRIEFING_HELP, "primary")
        offer("Workbook (Excel)", ".xlsx", None, about="Centers, assignments, strata and rows left out.")
        offer("Centers (CSV)", ".csv", "centers")
        offer("Centers (GeoJSON)", ".geojson", "centers")
        with st.popover("More files", key=f"{key}-more"):
            for table, title in _TABLES.items():
                if table == "left_out" and not scenario.inputs.sites.left_out:
                    continue
                obstacles = {suffix: obstacle(scenario, suffix, table) for suffix in FORMATS[table]}
                with st.container(horizontal=True, vertical_alignment="center", width=660):
                    st.markdown(f"**{title}**", width=115)
                    for suffix in (suffix for suffix, reason in obstacles.items() if not reason):
                        offer(_KINDS[suffix][0], suffix, table, "-more")
                    if all(obstacles.values()):
                        st.caption(plain(obstacles[FORMATS[table][0]]))
            if not obstacle(scenario, ".gpkg"):
                offer("Every layer in one GeoPackage", ".gpkg", None, "-more")


def comparison_briefing(
    scenarios: Sequence[Scenario],
    key: str,
    weights: Mapping[str, float] | None = None,
    within: float | None = None,
) -> None:
    make = partial(
        comparison.comparison_briefing, scenarios, project().name, project().notice, weights, within
    )
    file = f"{file_stem(project().name)}-comparison.html"
    _button("Briefing of this comparison", make, file, f"{key}-comparison", _BRIEFING_HELP, "primary")


def _button(
    label: str,
    make: Callable[[], bytes],
    file: str,
    key: str,
    about: str | None,
    look: Literal["primary", "secondary", "tertiary"],
) -> None:
    mime = _KINDS[file[file.rindex(".") :]][1]
    st.download_button(label, make, file, mime, key, about, "ignore", type=look, icon=":material/download:")
