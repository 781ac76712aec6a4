"""The editor's layout: tools, the map, and the table under it."""

from dataclasses import replace

import streamlit as st

from spcp.maps.areas import area_layer
from spcp.maps.places import find_places
from spcp.maps.scene import ORANGE, PURPLE, Scene, Tool
from spcp.maps.sites import points_at, sites_scene
from spcp.project.editing import change_cells
from spcp.ui.editor.area_panel import add_outline, area_panel, selected_area
from spcp.ui.editor.site_panel import add_site, adding_panel, site_panel
from spcp.ui.editor.site_table import site_table
from spcp.ui.editor.state import edit_sites, editor_state
from spcp.ui.editor.strata_panel import strata_panel
from spcp.ui.map_view import MapEvent, show_map
from spcp.ui.session import project, workspace
from spcp.ui.text import plain

_TOOLS: dict[str, Tool | None] = {"Select": "pick", "Add sites": "point", "Areas": "outline", "Strata": None}
_PANELS = {"Select": site_panel, "Add sites": adding_panel, "Areas": area_panel, "Strata": strata_panel}


def editor() -> None:
    state = editor_state()
    tool = _toolbar()
    panel, chart = st.columns([1, 2.6], gap="medium")
    with panel:
        if state.refusal:
            st.error(plain(state.refusal))
            state.refusal = ""
        _place_matches()
        _PANELS[tool]()
    with chart:
        show_map(_scene(tool), "editor", 520, _on_map_event)
    site_table()


def _toolbar() -> str:
    space = workspace()
    first = "Select" if len(project().inputs.sites) else "Add sites"
    with st.container(horizontal=True, vertical_alignment="center"):
        tool = st.segmented_control(
            "Tool", list(_TOOLS), default=first, required=True, key="tool", label_visibility="collapsed"
        )
        for label, steps, act in (
            ("Undo", space.undo_steps, space.undo),
            ("Redo", space.redo_steps, space.redo),
        ):
            what = plain(f"{label} {steps[-1][0]}" if steps else f"Nothing to {label.lower()}")
            st.button(
                label,
                key=label,
                icon=f":material/{label.lower()}:",
                help=what,
                on_click=act,
                disabled=not steps,
            )
        st.text_input(
            "Go to a country or town",
            placeholder="Go to a country or town",
            key="place",
            on_change=_go_to_place,
            label_visibility="collapsed",
            icon=":material/search:",
        )
        st.button("Show all sites", on_click=editor_state().look_at_sites)
    return tool


def _go_to_place() -> None:
    query = st.session_state["place"]
    st.session_state["place"] = ""
    st.session_state["places"] = places = find_places(query)
    if places:
        editor_state().look_at(places[0].bounds)
    elif query.strip():
        editor_state().refusal = (
            f"No country or town called '{query}' is on the offline map, which has towns of 15,000 people "
            "or more. Try a larger town nearby."
        )


def _place_matches() -> None:
    """Shown once, right after a search."""
    if places := st.session_state.pop("places", None):
        st.caption(f"Showing {plain(places[0].name)}." + (" Or go to:" if places[1:] else ""))
        others = st.container(gap=None)
        for number, place in enumerate(places[1:]):
            look = editor_state().look_at
            others.button(
                plain(place.name), key=f"place-{number}", type="tertiary", on_click=look, args=[place.bounds]
            )


def _scene(tool: str) -> Scene:
    state, sites = editor_state(), project().inputs.sites
    chosen = selected_area() if tool == "Areas" else None
    scene = sites_scene(sites)
    layers = [
        *area_layer([area for area in project().areas if area != chosen], "Area", PURPLE),
        *area_layer([chosen] if chosen else [], "Chosen area", ORANGE, width=3),
        *scene.layers,
    ]
    if tool == "Select" and (row := state.selected_row()) is not None and sites.located[row]:
        handle = {"shape": "handle", "colour": ORANGE, "size": 16, "draggable": True}
        text = {"keys": [sites.ids[row]], "captions": [sites.labels[row]]}
        layers.append(points_at(sites, [row], "Selected site", **handle, **text))
    view = {"bounds": state.bounds, "view_token": f"{state.moves} {state.bounds}"}
    return replace(scene, layers=layers, tool=_TOOLS[tool], **view)  # type: ignore[arg-type]


def _on_map_event(event: MapEvent) -> None:
    state = editor_state()
    lon, lat = event.points[0]
    if event.kind == "clicked":
        add_site(lat, lon)
    elif event.kind == "outlined":
        add_outline(event.points)
    else:
        state.site = event.key
        if event.kind == "moved" and (row := state.selected_row()) is not None:
            edit_sites("the move", lambda sites: change_cells(sites, lat={row: lat}, lon={row: lon}))
