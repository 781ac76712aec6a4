"""Speeds by class of road, and how lines and sites are joined."""

import math
from dataclasses import replace

import numpy as np
import streamlit as st

from spcp.text import Message, msg
from spcp.travel import Mode, Roads
from spcp.travel.roads.effects import effects
from spcp.travel.roads.rules import MAX_JOIN_M, MAX_OFF_ROAD_M
from spcp.ui.session import widget_key
from spcp.ui.text import option_words, plain, words
from spcp.ui.travel.state import change_roads

_SPEED = "speed"


def speeds_panel(roads: Roads) -> None:
    rules, network = roads.rules, roads.network
    modes, key = list(Mode), widget_key("mode")
    st.radio(
        plain(msg("People are")),
        modes,
        modes.index(rules.mode),
        option_words({mode: mode.label for mode in Mode}),
        key=key,
        on_change=_use_preset,
        args=[key],
        horizontal=True,
        help=plain(
            msg("Changing this sets every speed to its preset. One-way streets count only when driving.")
        ),
    )
    lengths = np.bincount(network.classes, effects(network, rules).line_km, len(network.class_names))
    key = widget_key("speeds")
    st.data_editor(
        {"class": network.class_names, "km": lengths, _SPEED: list(rules.speeds_kmh.values())},
        column_config={
            "class": words(msg("Class")),
            "km": st.column_config.NumberColumn(words(msg("km")), format="%.1f"),
            _SPEED: st.column_config.NumberColumn(words(msg("km/h")), min_value=0.0, required=True),
        },
        disabled=["class", "km"],
        hide_index=True,
        height=35 * min(len(lengths), 6) + 38,
        key=key,
        on_change=_set_speeds,
        args=[key],
    )
    st.caption(plain(msg("The presets are guesses: put in what you know. At 0, a class is not used.")))
    _number(roads, "off_road_kmh", msg("Walk off the roads, in km/h"), 0.1, None)


def joining_settings(roads: Roads) -> None:
    if not roads.rules.are_earlier:
        _number(
            roads,
            "direct_walk_m",
            msg("Neighbours walk straight within, in metres"),
            most=MAX_OFF_ROAD_M,
            step=100.0,
            explanation=msg(
                "Only if that is quicker than by road, and never through a closed area or past a closed "
                "road. Rivers and fences are not known: if they part your sites, put in 0."
            ),
        )
        _number(
            roads,
            "main_within_m",
            msg("Extra walk to the main network, in metres"),
            most=MAX_OFF_ROAD_M,
            step=100.0,
            explanation=msg(
                "A site passes over a loose track, a one-way stub or a road that the file closes, if a "
                "better road is at most this much farther."
            ),
        )
    _number(roads, "join_m", msg("Join dead ends to roads within, in metres"), most=MAX_JOIN_M)
    if not roads.network.exact_junctions:
        key = widget_key("join_crossings")
        st.toggle(
            plain(msg("Join lines where they cross")),
            roads.rules.join_crossings,
            key=key,
            on_change=_set,
            args=["join_crossings", key],
            help=plain(
                msg(
                    "For roads drawn without a point at each junction. A line that the file marks as a "
                    "bridge or tunnel is still not joined to what it crosses."
                )
            ),
        )


def _number(
    roads: Roads,
    name: str,
    label: Message,
    least: float = 0.0,
    most: float | None = None,
    step: float = 1.0,
    explanation: Message | None = None,
) -> None:
    key, value = widget_key(name), float(getattr(roads.rules, name))
    st.number_input(
        plain(label),
        min(least, value),
        most,
        value,
        step,
        "%g",
        key,
        help=plain(explanation) if explanation else None,
        on_change=_set,
        args=[name, key],
    )


def _set(name: str, key: str) -> None:
    change_roads(lambda roads: roads.with_rules(**{name: st.session_state[key]}))


def _use_preset(key: str) -> None:
    change_roads(
        lambda roads: replace(roads, rules=roads.rules.for_mode(st.session_state[key])), refresh_widgets=True
    )


def _set_speeds(key: str) -> None:
    def edited(roads: Roads) -> Roads:
        speeds = {
            roads.network.class_names[int(row)]: math.nan if cells[_SPEED] is None else cells[_SPEED]
            for row, cells in st.session_state[key]["edited_rows"].items()
        }
        return roads.with_rules(speeds_kmh={**roads.rules.speeds_kmh, **speeds})

    change_roads(edited, refresh_widgets=True)
