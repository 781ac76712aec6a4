"""Renaming, duplicating, deleting and reopening the kept scenarios."""

import streamlit as st

from spcp.compare.scenarios import deleted, duplicated, kept_as, renamed
from spcp.compare.tables import centers_text
from spcp.model import InputError
from spcp.model.errors import counted, listed
from spcp.project import Scenario
from spcp.project.phrases import verdict
from spcp.ui.compare.reopening import reopen
from spcp.ui.compare.state import keep
from spcp.ui.downloads import downloads
from spcp.ui.frame import link_to
from spcp.ui.session import project, widget_key, workspace
from spcp.ui.text import plain

_REFUSAL = "rename-refusal"


def library() -> None:
    with st.container():
        if refusal := st.session_state.pop(_REFUSAL, None):
            st.error(plain(refusal))
    if (plan := project().plan) and not kept_as(project(), plan):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"Your latest plan, “{plain(plan.name)}”, is not kept yet.", width="content")
            st.button("Keep as a scenario", icon=":material/bookmark_add:", on_click=keep, args=[plan])
    elif not project().scenarios:
        st.info("A scenario is a plan kept with the sites, weights and travel that it was made for.")
        link_to("Plan", "Make a plan")
    for place, scenario in enumerate(project().scenarios):
        with st.container(border=True, gap="xsmall"):
            _entry(scenario, widget_key(f"scenario-{place}-{hash(scenario.name)}"))


def _entry(scenario: Scenario, key: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text_input(
            f"Name of {plain(scenario.name)}",
            scenario.name,
            key=key,
            on_change=_rename,
            args=[scenario.name, key],
            label_visibility="collapsed",
            icon=":material/edit:",
        )
        if st.button("Reopen", key=f"{key}-reopen", icon=":material/open_in_new:"):
            reopen(scenario)
        st.button(
            "Duplicate",
            key=f"{key}-duplicate",
            icon=":material/content_copy:",
            on_click=lambda: workspace().update(duplicated(project(), scenario)),
        )
        if st.button("Download", key=f"{key}-download", icon=":material/download:"):
            _offer_downloads(scenario)
        if st.button("Delete", key=f"{key}-delete", icon=":material/delete:"):
            _confirm_deletion(scenario.name)
    inputs = scenario.inputs
    weights = listed((f"{name} {weight:g}" for name, weight in inputs.stratum_weights.items()), 6)
    facts = (
        f"Centers: {centers_text(scenario)}. {counted(len(inputs.sites), 'site')}. Weights: {weights}. "
        f"{verdict(scenario)}. {scenario.note} {inputs.travel.describe()}"
    )
    st.caption(plain(facts))


def _rename(name: str, key: str) -> None:
    try:
        workspace().update(renamed(project(), name, st.session_state[key]))
    except InputError as error:
        st.session_state[_REFUSAL] = str(error)
    st.session_state[key] = name


@st.dialog("Download", width="medium")
def _offer_downloads(scenario: Scenario) -> None:
    st.markdown(f"**{plain(scenario.name)}**")
    downloads(scenario, "kept")


@st.dialog("Delete this scenario?")
def _confirm_deletion(name: str) -> None:
    st.markdown(f"“{plain(name)}” will be gone for good. Your sites and the other scenarios stay.")
    with st.container(horizontal=True):
        if st.button("Delete it", type="primary"):
            workspace().update(deleted(project(), name))
            st.rerun()
        if st.button("Cancel"):
            st.rerun()
