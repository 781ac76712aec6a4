"""Straight lines, with a detour factor and a speed."""

import streamlit as st

from spcp.maps.sites import sites_scene
from spcp.project.equality import same
from spcp.text import msg
from spcp.travel import StraightLine
from spcp.ui.map_view import show_map
from spcp.ui.session import preset, project, widget_key
from spcp.ui.text import plain, words
from spcp.ui.travel.state import travel_state, use


def straight_panel() -> None:
    inputs = project().inputs
    current = inputs.travel if isinstance(inputs.travel, StraightLine) else None
    shown = current or travel_state().set_aside.get(StraightLine.kind, StraightLine())
    assert isinstance(shown, StraightLine)
    panel, chart = st.columns([1, 2.6], gap="medium")
    with chart:
        if inputs.sites.located.any():
            show_map(sites_scene(inputs.sites), "straight", 520)
    with panel:
        limits = msg("These need no more data, but mislead where a river or a broken bridge lies in the way.")
        st.write(plain(limits))
        detour = st.number_input(
            plain(msg("Detour factor")),
            min_value=1.0,
            value=float(shown.detour),
            step=0.1,
            format="%g",
            key=widget_key("detour"),
            help=plain(msg("With 1.3, each trip is 30% longer than the straight line.")),
        )
        # With no default value, an emptied box reads as no speed instead of springing back.
        preset(widget_key("speed"), shown.speed_kmh)
        speed = st.number_input(
            plain(msg("Speed, in km/h (optional)")),
            min_value=0.1,
            value=None,
            step=1.0,
            format="%g",
            key=widget_key("speed"),
            placeholder=words(msg("None: trips are in km")),
        )
        effect = msg("With a speed, trips are in minutes. Both change the figures, but not the best centers.")
        st.caption(plain(effect))
        chosen = StraightLine(detour, speed)
        label = plain(msg("Use straight lines"))
        wanted = not same(chosen, current) if current else st.button(label, type="primary")
        if wanted:
            use(chosen)
            st.rerun()
