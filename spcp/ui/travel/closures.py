"""Closing or slowing roads and areas, and planning before and after."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np
import streamlit as st

from spcp.maps.scene import Tool
from spcp.project import Area, Scenario
from spcp.project.areas import outlined_area
from spcp.project.closures import before_and_after
from spcp.project.equality import same
from spcp.project.project import unused_name
from spcp.report import Column, Table, verdict
from spcp.text import Message, Names, Shown, Trip, msg
from spcp.travel import Closure, Roads
from spcp.travel.roads.junctions import layout_of
from spcp.travel.roads.plane import ground_metres
from spcp.ui import tasks
from spcp.ui.area_upload import area_uploader
from spcp.ui.frame import Page, link_to
from spcp.ui.map_view import MapEvent
from spcp.ui.plan.solving import keep_plan
from spcp.ui.report import show_table
from spcp.ui.session import project, widget_key, workspace
from spcp.ui.text import markdown, option_words, plain, words
from spcp.ui.travel.state import change_roads, travel_state

_TASK = "before-and-after"
_WAYS: dict[str, tuple[Message, Tool | None]] = {
    "road": (msg("Click a road"), "point"),
    "outline": (msg("Outline an area"), "outline"),
    "area": (msg("Upload or pick an area"), None),
}
_CLOSE, _SLOW = "close", "slow"
_EFFECTS = {_CLOSE: msg("Close it"), _SLOW: msg("Slow it")}
# A click may miss by this share of the network's width, which is a few pixels when all of it is in view.
_CLICK_SHARE = 0.015
_CLOSURES_IN_VIEW = 4
_COMPARED = [
    Column("name", msg("Scenario"), is_figure=False),
    Column("centers", msg("Centers"), is_figure=False),
    Column("average", msg("Weighted average worst trip")),
    Column("verdict", msg("Result"), is_figure=False),
]


def closures_panel(roads: Roads) -> Tool | None:
    """What a click on the map is to do."""
    way = st.radio(
        plain(msg("How to mark a closure")),
        list(_WAYS),
        format_func=option_words({way: label for way, (label, _) in _WAYS.items()}),
        key="closure-way",
        label_visibility="collapsed",
    )
    tool = _WAYS[way][1]
    effect = st.segmented_control(
        plain(msg("Effect")),
        list(_EFFECTS),
        format_func=option_words(_EFFECTS),
        default=_CLOSE,
        required=True,
        key="closure-effect",
        label_visibility="collapsed",
    )
    if effect == _SLOW:
        st.number_input(
            plain(msg("Times as long")), 1.0, value=2.0, step=0.5, format="%g", key="closure-slowdown"
        )
    if tool == "outline":
        st.caption(plain(msg("Click its corners, then the first corner again.")))
    elif tool is None:
        _other_areas()
    closures = roads.rules.closures
    with st.container(height=190 if len(closures) > _CLOSURES_IN_VIEW else "content", border=False, gap=None):
        for number, closure in enumerate(closures):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(
                    plain(msg("{name}: {effect}", name=closure.name, effect=closure.effect)), width="stretch"
                )
                st.button(
                    plain(msg("Reopen")),
                    key=f"reopen-{number}",
                    type="tertiary",
                    on_click=_reopen,
                    args=[closure],
                )
    if closures and len(project().inputs.sites):
        st.button(
            plain(msg("Plan before and after")),
            type="primary",
            width="stretch",
            disabled=tasks.is_running(_TASK),
            on_click=lambda: tasks.start(_TASK, partial(before_and_after, project().inputs), _keep_both),
            help=plain(msg("Solves with and without the closures, and keeps both as scenarios.")),
        )
    return tool


def on_map_event(event: MapEvent) -> None:
    def closed(roads: Roads) -> Roads:
        if event.kind == "outlined":
            area = outlined_area(_numbered(msg("Area {number}"), roads), event.points)
            return _with(roads, [Closure(area.name, area.wkt, _slowdown())])
        lon, lat = event.points[0]
        xy = layout_of(roads.network, roads.rules).segments.xy
        width = ground_metres(xy.min(axis=0, keepdims=True), xy.max(axis=0, keepdims=True))[0]
        name = _numbered(msg("Road {number}"), roads)
        return _with(roads, [roads.closure_at(name, lat, lon, _slowdown(), _CLICK_SHARE * width)])

    change_roads(closed)


def before_and_after_result() -> None:
    tasks.show(_TASK)
    pair = travel_state().compared
    if not pair or tasks.is_running(_TASK) or pair[1].inputs.differences(project().inputs):
        return
    show_table(Table.of(_COMPARED, [_row(scenario) for scenario in pair]))
    with st.container(horizontal=True, vertical_alignment="center"):
        moved = len(np.setdiff1d(pair[1].centers, pair[0].centers))
        st.markdown(
            markdown(
                msg(
                    "**Centers that move: {moved} of {count}.** Both plans are kept as scenarios.",
                    moved=moved,
                    count=len(pair[1].centers),
                )
            )
        )
        link_to(Page.COMPARE, msg("Compare them"))


def _row(scenario: Scenario) -> dict[str, Shown]:
    sites = scenario.inputs.sites
    centers = [sites.names[row] or sites.ids[row] for row in scenario.centers]
    return {
        "name": scenario.name,
        "centers": Names(centers, len(centers)),
        "average": Trip(scenario.evaluation.average_worst_trip, scenario.inputs.travel.unit),
        "verdict": verdict(scenario),
    }


def _keep_both(pair: tuple[Scenario, Scenario]) -> None:
    kept = project()
    for scenario in pair:
        # Trying one closure after another would otherwise pile up copies of the plan before them.
        if not any(
            old.centers == scenario.centers and same(old.inputs, scenario.inputs) for old in kept.scenarios
        ):
            kept = kept.with_scenario(scenario)
    workspace().update(kept)
    keep_plan(pair[1])
    travel_state().compared = pair


def _other_areas() -> None:
    if areas := {area.name: area for area in project().areas}:
        name = st.selectbox(plain(msg("An area of this project")), areas, key=widget_key("closure-area"))
        st.button(plain(msg("Use this area")), on_click=_close_areas, args=[[areas[name]]])
    with st.expander(plain(msg("Upload an area")), expanded=not areas):
        area_uploader(partial(_close_areas, refresh_widgets=True), "closure-areas")


def _close_areas(areas: list[Area], *, refresh_widgets: bool = False) -> None:
    change_roads(
        lambda roads: _with(roads, [Closure(area.name, area.wkt, _slowdown()) for area in areas]),
        refresh_widgets=refresh_widgets,
    )


def _reopen(closure: Closure) -> None:
    change_roads(
        lambda roads: roads.with_rules(
            closures=tuple(each for each in roads.rules.closures if each != closure)
        )
    )


def _with(roads: Roads, added: Iterable[Closure]) -> Roads:
    closures = list(roads.rules.closures)
    for closure in added:
        closures = [each for each in closures if each.wkt != closure.wkt]
        closures.append(replace(closure, name=unused_name(closure.name, [each.name for each in closures])))
    return roads.with_rules(closures=tuple(closures))


def _numbered(name: Message, roads: Roads) -> str:
    taken = {closure.name for closure in roads.rules.closures}
    return next(text for number in count(1) if (text := words(name.filled(number=number))) not in taken)


def _slowdown() -> float | None:
    slowing = st.session_state.get("closure-effect") == _SLOW
    return float(st.session_state.get("closure-slowdown", 2.0)) if slowing else None
