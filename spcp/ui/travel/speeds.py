"""Speeds by class of road, and which lines are joined."""

import math

import numpy as np
import streamlit as st

from spcp.travel import Mode, Roads
from spcp.travel.roads.graph import layout_of
from spcp.travel.roads.rules import MAX_JOIN_M
from spcp.ui.session import widget_key
from spcp.ui.travel.state import change_roads

_SPEED = "km/h"


def speeds_panel(roads: Roads) -> None:
    rules, network = roads.rules, roads.network
    modes, key = list(Mode), widget_key("mode")
    st.radio(
        "People are",
        modes,
        modes.index(rules.mode),
        str.capitalize,
        key=key,
        on_change=_use_preset,
        args=[key],
        horizontal=True,
        help="Changing this sets every speed to its preset. One-way streets count only when driving.",
    )
    segments = layout_of(network, rules).segments
    lengths = np.bincount(network.classes[segments.lines], segments.metres, len(network.class_names)) / 1000
    key = widget_key("speeds")
    st.data_editor(
        {"Class": network.class_names, "km": lengths, _SPEED: list(rules.speeds_kmh.values())},
        column_config={
            "km": st.column_config.NumberColumn(format="%.1f"),
            _SPEED: st.column_config.NumberColumn(min_value=0.0, required=True),
        },
        disabled=["Class", "km"],
        hide_index=True,
        height=35 * min(len(lengths), 6) + 38,
        key=key,
        on_change=_set_speeds,
        args=[key],
    )
    st.caption("The presets are guesses: put in what you know. At 0, a class is not used.")
    _number(roads, "off_road_kmh", "Walk to the road, in km/h", 0.1, None)


def junction_settings(roads: Roads) -> None:
    _number(roads, "join_m", "Join dead ends to roads within, in metres", 0.0, MAX_JOIN_M)
    if not roads.network.exact_junctions:
        key = widget_key("join_crossings")
        st.toggle(
            "Join lines where they cross",
            roads.rules.join_crossings,
            key=key,
            on_change=_set,
            args=["join_crossings", key],
            help="For roads drawn without a point at each junction. A line that the file marks as a bridge "
            "or tunnel is still not joined to what it crosses.",
        )


def _number(roads: Roads, name: str, label: str, least: float, most: float | None) -> None:
    key, value = widget_key(name), float(getattr(roads.rules, name))
    st.number_input(label, min(least, value), most, value, 1.0, "%g", key, on_change=_set, args=[name, key])


def _set(name: str, key: str) -> None:
    change_roads(lambda roads: roads.with_rules(**{name: st.session_state[key]}))


def _use_preset(key: str) -> None:
    change_roads(
        lambda roads: roads.with_rules(mode=st.session_state[key], speeds_kmh={}), refresh_widgets=True
    )


def _set_speeds(key: str) -> None:
    def edited(roads: Roads) -> Roads:
        speeds = {
            roads.network.class_names[int(row)]: math.nan if cells[_SPEED] is None else cells[_SPEED]
            for row, cells in st.session_state[key]["edited_rows"].items()
        }
        return roads.with_rules(speeds_kmh={**roads.rules.speeds_kmh, **speeds})

    change_roads(edited, refresh_widgets=True)
