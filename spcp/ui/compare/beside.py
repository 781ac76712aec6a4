"""Choosing scenarios, and seeing two of them on the map."""

from collections.abc import Mapping
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from spcp.compare import Comparison, compare
from spcp.compare.own import carried_over
from spcp.compare.tables import centers_text, figure_text
from spcp.maps.comparison import overlay_scene
from spcp.model import InputError
from spcp.project import Scenario
from spcp.ui.compare.figures import figures
from spcp.ui.compare.maps import linked_maps, map_if_located
from spcp.ui.compare.state import PAIR, QUESTIONS, go_to_section, on_offer
from spcp.ui.downloads import comparison_briefing
from spcp.ui.frame import link_to
from spcp.ui.session import widget_key
from spcp.ui.text import plain

_MAP_HEIGHT = 440
_MORE_AT_FIRST = 4
_SIDE_BY_SIDE, _OVERLAY = "Two maps", "Overlay"


def beside(toolbar: DeltaGenerator) -> None:
    offered = on_offer()
    if len(offered) < 2:
        _invitation()
        return
    view = toolbar.segmented_control(
        "View",
        [_SIDE_BY_SIDE, _OVERLAY],
        default=_SIDE_BY_SIDE,
        key="compare-view",
        required=True,
        label_visibility="collapsed",
        persist_state="session",
    )
    pair = _choose_pair(offered)
    above, below = st.container(), st.container()
    with below:
        st.subheader("The figures", anchor=False)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            chosen = [offered[name] for name in (*pair, *_choose_more(offered, pair))]
            weights = _choose_weights(chosen)
        comparison = figures(compare(_on_one_ground(chosen), weights))
    with above:
        if view == _SIDE_BY_SIDE:
            linked_maps(comparison.scenarios[:2], "compared", _MAP_HEIGHT)
        else:
            map_if_located(overlay_scene(*comparison.scenarios[:2]), "overlay", _MAP_HEIGHT)
        _captions(comparison)
    with toolbar:
        comparison_briefing(
            comparison.scenarios, "comparison", weights=comparison.weights, within=comparison.within
        )


def _invitation() -> None:
    st.info(
        "It takes two plans to compare. On the Plan page, solve and press **Keep as a scenario**; then "
        "change something and solve again. The answer to any question can be kept too."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        link_to("Plan", "Make a plan")
        st.button(QUESTIONS, on_click=go_to_section, args=[QUESTIONS])


def _remembered(name: str, *among: object) -> dict[str, Any]:
    """A choice outlasts a visit to another page, but not a change in what there is to choose from."""
    return {"key": widget_key(f"compare-{name}-{hash(among)}"), "persist_state": "session"}


def _choose_pair(offered: Mapping[str, Scenario]) -> tuple[str, str]:
    names = list(offered)
    asked = st.session_state.pop(PAIR, None)
    chosen: list[str] = []
    for side, (column, letter) in enumerate(zip(st.columns(2), "AB", strict=True)):
        options = [name for name in names if name not in chosen]
        memory = _remembered(letter, *names)
        wanted = asked[side] if asked else st.session_state.get(memory["key"])
        st.session_state[memory["key"]] = wanted if wanted in options else options[-side]
        with column.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{letter}**", width="content")
            chosen.append(st.selectbox(f"Scenario {letter}", options, label_visibility="collapsed", **memory))
    return chosen[0], chosen[1]


def _choose_more(offered: Mapping[str, Scenario], pair: tuple[str, str]) -> list[str]:
    if not (others := [name for name in offered if name not in pair]):
        return []
    return st.multiselect(
        "Other scenarios to include", others, others[-_MORE_AT_FIRST:], **_remembered("more", *others)
    )


def _choose_weights(chosen: list[Scenario]) -> Mapping[str, float]:
    """Among the sets of weights that fit A's strata. There is no choice to make if they are all alike."""
    strata = chosen[0].evaluation.worst_sites.keys()
    sets: dict[str, Mapping[str, float]] = {}
    for scenario in chosen:
        weights = scenario.inputs.stratum_weights
        fits = strata <= weights.keys() and any(weights[name] for name in strata)
        if fits and weights not in sets.values():
            sets[scenario.name] = weights
    if len(sets) == 1:
        return sets[chosen[0].name]
    return sets[
        st.selectbox("Score all under the weights of", sets, width=320, **_remembered("weights", *sets))
    ]


def _on_one_ground(chosen: list[Scenario]) -> list[Scenario]:
    first, *others = chosen
    unlike = [
        other
        for other in others
        if {"the sites or strata", "the travel"}.intersection(first.inputs.differences(other.inputs))
    ]
    if not unlike or not st.toggle(
        "Try every scenario's new centers on A's sites and travel",
        help="They were made for different sites or travel. With this on, only their centers differ.",
        **_remembered("ground"),
    ):
        return chosen
    tried = []
    for scenario in chosen:
        try:
            tried.append(carried_over(scenario, first) if scenario in unlike else scenario)
        except InputError as error:
            st.warning(plain(f"{error} It is shown as it was made."))
            tried.append(scenario)
    return tried


def _captions(comparison: Comparison) -> None:
    for column, letter, scenario, score in zip(
        st.columns(2), "AB", comparison.scenarios, comparison.scores, strict=False
    ):
        average = plain(figure_text(score))
        own = scenario.inputs.stratum_weights
        rescored = any(own.get(name) != weight for name, weight in comparison.weights.items())
        column.markdown(
            f"Centers in {letter}: {centers_text(scenario)}. Weighted average worst trip: **{average}**"
            + (", rescored under the weights below" if rescored and score.value is not None else "")
        )
