"""Picking centers by hand, from a list or on the map."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import streamlit as st

from spcp.compare.own import OwnPlan, against_best
from spcp.maps.comparison import picking_scene
from spcp.model import SiteStatus
from spcp.text import msg, plural
from spcp.ui.compare.answers import MAP_HEIGHT, figures, findings, ways_on
from spcp.ui.compare.asking import Asked, ask, last_asked, remember
from spcp.ui.map_view import MapEvent, show_map
from spcp.ui.text import plain

OWN_TASK = "question-own"
_LIST, _REFUSAL = "own-centers", "own-refusal"
_WHY_NOT = {
    SiteStatus.EXISTING: msg("{site} already has a center, which stays open."),
    SiteStatus.FORBIDDEN: msg("{site} is marked as a site where no center may open."),
}


def own_plan(asked: Asked) -> None:
    answer: OwnPlan = asked.answer
    own, sites = answer.own, answer.own.inputs.sites
    # Of a fixed height, so that the map does not slip from under the pointer between two clicks.
    with st.container(height=72, border=False):
        findings(answer)
    if sites.located.any():
        st.caption(plain(msg("Click a site to open a center there, and a center to take it away.")))
        show_map(picking_scene(own), "own", MAP_HEIGHT, _clicked)
    st.session_state[_LIST] = list(own.centers)
    st.multiselect(
        plain(msg("Your new centers")),
        own.evaluation.problem.allowed.tolist(),
        format_func=sites.labels.__getitem__,
        key=_LIST,
        select_all=False,
        wrap=True,
        on_change=lambda: _pick(st.session_state[_LIST]),
    )
    if refusal := st.session_state.pop(_REFUSAL, None):
        st.toast(plain(refusal))
    figures(answer)
    count = len(own.centers)
    find = plural("Find the best plan with {count} center", "Find the best plan with {count} centers", count)
    if count and not answer.is_fair and st.button(plain(find)):
        ask(OWN_TASK, asked.subject, partial(against_best, own.inputs, own.centers))
    if count:
        ways_on(own, answer.best)


def _pick(centers: Iterable[int]) -> None:
    if asked := last_asked(OWN_TASK):
        remember(OWN_TASK, replace(asked, answer=asked.answer.with_centers(centers)))


def _clicked(event: MapEvent) -> None:
    asked = last_asked(OWN_TASK)
    if asked is None or event.key not in (sites := asked.answer.own.inputs.sites).ids:
        return
    row = sites.ids.index(event.key)
    if why := _WHY_NOT.get(sites.status[row]):
        st.session_state[_REFUSAL] = why.filled(site=sites.labels[row])
    else:
        _pick(set(asked.answer.own.centers) ^ {row})
