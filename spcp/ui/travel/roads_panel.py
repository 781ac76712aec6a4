"""Roads: the settings beside the map, what is wrong with the network, and the travel times."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from spcp.maps.areas import area_layer
from spcp.maps.roads import MOST_SEGMENTS, Position, roads_scene
from spcp.maps.scene import SKY, Tool
from spcp.model import InputError, Sites
from spcp.project.equality import same
from spcp.text import Joined, msg, plural
from spcp.travel import Roads
from spcp.travel.roads.diagnostics import Diagnostics, crossings_warning
from spcp.travel.table import matrix_csv
from spcp.ui import tasks
from spcp.ui.frame import Page, file_stem, link_to
from spcp.ui.map_view import show_map
from spcp.ui.session import project, workspace
from spcp.ui.text import option_words, plain, showing_errors, words
from spcp.ui.travel.closures import before_and_after_result, closures_panel, on_map_event
from spcp.ui.travel.road_states import earlier_rules_notice, state_rules, states_summary
from spcp.ui.travel.road_upload import road_uploader
from spcp.ui.travel.speeds import joining_settings, speeds_panel
from spcp.ui.travel.state import travel_state

_TASK = "route"
_VIEWS = {"closures": msg("Closures"), "speeds": msg("Speeds"), "network": msg("Network")}
_MOST_SITES_LISTED = 5_000


def roads_panel() -> None:
    roads = project().inputs.travel
    if not isinstance(roads, Roads):
        upload, about = st.columns([1, 1], gap="large")
        with upload:
            road_uploader()
        about.write(
            plain(
                msg(
                    "Trips follow the roads at a speed for each class of road, and you can close or slow any "
                    "of them. The routing is done on this computer, with no internet."
                )
            )
        )
        return
    panel, chart = st.columns([1, 2.6], gap="medium")
    tool = None
    with panel, showing_errors():
        tool = _settings(roads)
    with chart:
        # Each in a container of its own, so that a notice coming or going does not remount the map.
        with st.container(), showing_errors():
            earlier_rules_notice(roads)
            states_summary(roads)
        map_place, rules_place, checks_place = st.container(), st.container(), st.container()
        # Drawn first, since overruling a rule is the mend when no road is left to put on the map.
        with rules_place, suppress(InputError):
            state_rules(roads)
        with map_place, showing_errors():
            found = _map(roads, tool)
            with checks_place:
                _checks(roads, found)


def _settings(roads: Roads) -> Tool | None:
    view = st.segmented_control(
        plain(msg("Road settings")),
        list(_VIEWS),
        format_func=option_words(_VIEWS),
        default="closures",
        required=True,
        key=f"road-settings-{travel_state().uploads}",
        label_visibility="collapsed",
    )
    if view == "closures":
        return closures_panel(roads)
    if view == "speeds":
        speeds_panel(roads)
    else:
        file, count = roads.network.file_name, roads.network.segment_count
        st.caption(plain(plural("{file}: {count} segment.", "{file}: {count} segments.", count, file=file)))
        joining_settings(roads)
        with st.expander(plain(msg("Load another file")), expanded=roads.network.markings is None):
            road_uploader()
    return None


def _map(roads: Roads, tool: Tool | None) -> Diagnostics:
    sites = project().inputs.sites
    with st.container():
        with st.spinner(plain(msg("Joining the sites to the roads"))):
            found = roads.diagnostics(sites)
        if count := len(found.warnings):
            # On a laptop the map fills the screen, and what is under it goes unseen.
            below = plural(
                "There is {count} warning under the map.", "There are {count} warnings under the map.", count
            )
            st.markdown(f":orange[:material/warning: {plain(below)}]")
        before_and_after_result()
        focus = _focus(sites) if len(found.graph.segments) > MOST_SEGMENTS else None
    scene = roads_scene(roads, sites, focus)
    layers = [*area_layer(project().areas, msg("Area"), SKY, width=1), *scene.layers]
    show_map(replace(scene, layers=layers, tool=tool), "roads", 450, on_map_event)
    return found


def _checks(roads: Roads, found: Diagnostics) -> None:
    sites = project().inputs.sites
    for warning in found.warnings:
        st.warning(plain(warning))
    if crossings := crossings_warning(roads.network, roads.rules):
        mend = msg("If they are junctions, turn on “Join lines where they cross” under Network.")
        st.warning(plain(Joined(crossings, mend)))
    if len(sites):
        _travel_times(roads, sites)
    else:
        link_to(Page.SITES, msg("Upload or draw your sites"))
    st.caption(plain(Joined(*found.notes)))
    _site_list(found, sites)


def _focus(sites: Sites) -> Position | None:
    rows = np.flatnonzero(sites.located)[:_MOST_SITES_LISTED].tolist()
    row = st.selectbox(
        plain(msg("Show every road around a site")),
        rows,
        None,
        sites.labels.__getitem__,
        placeholder=words(msg("This network is large: choose a site to see every road around it")),
        label_visibility="collapsed",
    )
    return None if row is None else (float(sites.lon[row]), float(sites.lat[row]))


def _travel_times(roads: Roads, sites: Sites) -> None:
    tasks.show(_TASK)
    if roads.is_prepared(sites):
        st.download_button(
            plain(msg("Download the travel times (CSV)")),
            partial(matrix_csv, sites, roads),
            file_stem(project().name, "minutes") + ".csv",
            icon=":material/download:",
            on_click="ignore",
        )
    elif not tasks.is_running(_TASK):
        st.button(
            plain(msg("Work out the travel times")),
            on_click=tasks.start,
            args=[_TASK, partial(roads.prepared, sites), _keep_routing],
            help=plain(msg("To download them. Solving does this too, and either way it is done only once.")),
        )


def _keep_routing(routed: Roads) -> None:
    if same(routed, project().inputs.travel):
        workspace().update(project().with_inputs(travel=routed))


def _site_list(found: Diagnostics, sites: Sites) -> None:
    groups = {
        row: words(msg("Group {number}", number=number))
        for number, rows in enumerate(found.cut_off, 1)
        for row in rows.tolist()
    }
    if rows := list(dict.fromkeys([*groups, *found.far.tolist()])):
        title = plural(
            "Cut off or far from a road: {count} site", "Cut off or far from a road: {count} sites", len(rows)
        )
        with st.expander(plain(title)):
            columns = {
                "site": [sites.labels[row] for row in rows],
                "group": [groups.get(row, "") for row in rows],
                "km": (found.graph.joins.metres[found.places[rows]] / 1000).round(2),
            }
            labels = {"site": msg("Site"), "group": msg("Cut off"), "km": msg("To the road (km)")}
            st.dataframe(columns, hide_index=True, column_config={key: words(labels[key]) for key in labels})
