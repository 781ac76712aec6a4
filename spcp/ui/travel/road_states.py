"""What the road file says of its roads' state: the season, each rule, and the planner's say over them."""

import math

import streamlit as st

from spcp.text import msg
from spcp.travel import Roads, Season
from spcp.travel.roads.description import rule_changes
from spcp.travel.roads.effects import RuleEffect, effects
from spcp.travel.roads.states import State
from spcp.ui.session import widget_key
from spcp.ui.text import markdown, option_words, plain, words
from spcp.ui.travel.state import change_roads

_WIDTHS = [5, 1.6, 2.6, 1.8]


def earlier_rules_notice(roads: Roads) -> None:
    """For a project of format 1, whose trips stay as they were until the planner asks."""
    if changes := rule_changes(roads.network, roads.rules):
        st.info("\n\n".join(map(plain, changes)))
    if roads.rules.are_earlier:
        st.button(
            plain(msg("Route again")),
            on_click=change_roads,
            args=[Roads.up_to_date],
            kwargs={"refresh_widgets": True},
            help=plain(msg("Scenarios that you have kept do not change.")),
        )


def states_summary(roads: Roads) -> None:
    found = effects(roads.network, roads.rules)
    if not found.by_rule:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(plain(found.summary()), width="stretch")
        if found.seasonal:
            key = widget_key("season")
            st.segmented_control(
                plain(msg("Season")),
                list(Season),
                default=roads.rules.season,
                required=True,
                format_func=option_words({season: season.label for season in Season}),
                key=key,
                on_change=lambda: change_roads(lambda now: now.with_rules(season=st.session_state[key])),
                label_visibility="collapsed",
            )


def state_rules(roads: Roads) -> None:
    by_rule = effects(roads.network, roads.rules).by_rule
    if not by_rule:
        return
    in_doubt = any(each.marking.state is State.UNKNOWN for each in by_rule)
    with st.expander(plain(msg("Why roads are closed or slowed, and how to overrule it")), in_doubt):
        st.caption(
            plain(
                msg(
                    "Untick a rule to ignore it. A top speed of 0 closes the roads. The top speeds are "
                    "guesses: put in what you know. A road can come under several rules."
                )
            )
        )
        headings = (msg("**The file says**"), msg("**Road**"), msg("**Effect**"), msg("**Top km/h**"))
        for column, heading in zip(st.columns(_WIDTHS), headings, strict=True):
            column.markdown(markdown(heading))
        for effect in by_rule:
            _rule_row(effect)


def _rule_row(effect: RuleEffect) -> None:
    marking, rule = effect.marking, effect.marking.rule
    name, length, outcome, speed = st.columns(_WIDTHS, vertical_alignment="center")
    applied_key, speed_key = widget_key(f"rule-{rule}"), widget_key(f"rule-speed-{rule}")

    def change() -> None:
        applied, kmh = st.session_state[applied_key], st.session_state.get(speed_key)
        change_roads(
            lambda roads: roads.with_state_rule(rule, applied=applied, kmh=kmh), refresh_widgets=True
        )

    with name.container(gap=None):
        st.checkbox(plain(marking.label), not effect.overruled, key=applied_key, on_change=change)
        if marking.tags and marking.tags != (rule,):
            st.caption(plain(effect.tags))
    length.markdown(plain(effect.length))
    outcome.markdown(plain(effect.outcome))
    if effect.ceiling is not None:
        speed.number_input(
            plain(msg("Top speed in km/h: {state}", state=marking.label)),
            0.0,
            value=effect.ceiling if effect.ceiling < math.inf else None,
            step=5.0,
            format="%g",
            key=speed_key,
            placeholder=words(msg("0 closes")),
            on_change=change,
            disabled=effect.overruled,
            label_visibility="collapsed",
        )
