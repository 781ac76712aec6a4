"""Roads: the settings beside the map, what is wrong with the network, and the travel times."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from spcp.maps.areas import area_layer
from spcp.maps.roads import MOST_SEGMENTS, Position, roads_scene
from spcp.maps.scene import SKY, Tool
from spcp.model import Sites
from spcp.model.errors import counted
from spcp.project.equality import same
from spcp.travel import Roads
from spcp.travel.roads.diagnostics import Survey, crossings_warning, survey
from spcp.travel.table import matrix_csv
from spcp.ui import tasks
from spcp.ui.frame import file_stem, link_to
from spcp.ui.map_view import show_map
from spcp.ui.session import project, workspace
from spcp.ui.text import plain, showing_errors
from spcp.ui.travel.closures import before_and_after_result, closures_panel, on_map_event
from spcp.ui.travel.road_upload import road_uploader
from spcp.ui.travel.speeds import junction_settings, speeds_panel
from spcp.ui.travel.state import travel_state

_TASK = "route"
_CLOSURES, _SPEEDS, _NETWORK = "Closures", "Speeds", "Network"
_MOST_SITES_LISTED = 5_000


def roads_panel() -> None:
    roads = project().inputs.travel
    if not isinstance(roads, Roads):
        upload, about = st.columns([1, 1], gap="large")
        with upload:
            road_uploader()
        about.write(
            "Trips follow the roads at a speed for each class of road, and you can close or slow any of "
            "them. The routing is done on this computer, with no internet."
        )
        return
    panel, chart = st.columns([1, 2.6], gap="medium")
    tool = None
    with panel, showing_errors():
        tool = _settings(roads)
    with chart, showing_errors():
        _map_and_checks(roads, tool)


def _settings(roads: Roads) -> Tool | None:
    view = st.segmented_control(
        "Road settings",
        [_CLOSURES, _SPEEDS, _NETWORK],
        default=_CLOSURES,
        required=True,
        key=f"road-settings-{travel_state().uploads}",
        label_visibility="collapsed",
    )
    if view == _CLOSURES:
        return closures_panel(roads)
    if view == _SPEEDS:
        speeds_panel(roads)
    else:
        st.caption(f"{plain(roads.network.file_name)}: {counted(roads.network.segment_count, 'segment')}.")
        junction_settings(roads)
        with st.expander("Load another file"):
            road_uploader()
    return None


def _map_and_checks(roads: Roads, tool: Tool | None) -> None:
    sites = project().inputs.sites
    # Above the map in one container, so that a warning coming or going does not remount the map.
    with st.container():
        with st.spinner("Joining the sites to the roads"):
            found, crossings = survey(roads, sites), crossings_warning(roads)
        before_and_after_result()
        focus = _focus(sites) if len(found.graph.segments) > MOST_SEGMENTS else None
    scene = roads_scene(roads, sites, focus)
    layers = [*area_layer(project().areas, "Area", SKY, width=1), *scene.layers]
    show_map(replace(scene, layers=layers, tool=tool), "roads", 450, on_map_event)
    for warning in found.warnings:
        st.warning(plain(warning))
    if crossings:
        st.warning(
            f"{plain(crossings)} If they are junctions, turn on “Join lines where they cross” under Network."
        )
    if len(sites):
        _travel_times(roads, sites)
    else:
        link_to("Sites", "Upload or draw your sites")
    st.caption(plain(" ".join(found.notes)))
    _site_list(found, sites)


def _focus(sites: Sites) -> Position | None:
    rows = np.flatnonzero(sites.located)[:_MOST_SITES_LISTED].tolist()
    row = st.selectbox(
        "Show every road around a site",
        rows,
        None,
        sites.labels.__getitem__,
        placeholder="This network is large: choose a site to see every road around it",
        label_visibility="collapsed",
    )
    return None if row is None else (float(sites.lon[row]), float(sites.lat[row]))


def _travel_times(roads: Roads, sites: Sites) -> None:
    tasks.show(_TASK)
    if roads.is_prepared(sites):
        st.download_button(
            "Download the travel times (CSV)",
            partial(matrix_csv, sites, roads),
            file_stem(project().name, "minutes") + ".csv",
            icon=":material/download:",
            on_click="ignore",
        )
    elif not tasks.is_running(_TASK):
        st.button(
            "Work out the travel times",
            on_click=tasks.start,
            args=[_TASK, partial(roads.prepared, sites), _keep_routing],
            help="To download them. Solving does this too, and either way it is done only once.",
        )


def _keep_routing(routed: Roads) -> None:
    if same(routed, project().inputs.travel):
        workspace().update(project().with_inputs(travel=routed))


def _site_list(found: Survey, sites: Sites) -> None:
    groups = {row: f"Group {number}" for number, rows in enumerate(found.cut_off, 1) for row in rows.tolist()}
    if rows := list(dict.fromkeys([*groups, *found.far.tolist()])):
        with st.expander(f"Cut off or far from a road: {counted(len(rows), 'site')}"):
            columns = {
                "Site": [sites.labels[row] for row in rows],
                "Cut off": [groups.get(row, "") for row in rows],
                "To the road (km)": (found.graph.joins.metres[found.places[rows]] / 1000).round(2),
            }
            st.dataframe(columns, hide_index=True)
