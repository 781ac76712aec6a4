"""Making a scenario the project's current work, without losing what was there."""

from dataclasses import replace
from typing import NoReturn

import streamlit as st

from spcp.compare.scenarios import AtStake, at_stake, reopened
from spcp.model.errors import listed
from spcp.project import Project, Scenario
from spcp.project.equality import same
from spcp.project.store import new_key
from spcp.ui.frame import go_to
from spcp.ui.session import project, workspace
from spcp.ui.text import plain


def reopen(scenario: Scenario) -> None:
    """Go to the Plan page with the scenario, asking first if that would replace anything unkept."""
    if stake := at_stake(project(), scenario):
        _ask(scenario, stake)
    else:
        _open(project(), scenario)


@st.dialog("Replace your current work?", width="medium")
def _ask(scenario: Scenario, stake: AtStake) -> None:
    can_copy = workspace().store.autosave
    st.markdown(f"Opening “{plain(scenario.name)}” brings back its own sites, travel, weights and plan.")
    lines = []
    if stake.plan:
        lines.append("Your latest plan is not kept. It can be kept as a scenario first.")
    if stake.edits:
        lines.append(
            f"Your changes to {listed(stake.edits)} are in no scenario. "
            + (
                "They can be kept in a copy of this project, on the start page."
                if can_copy
                else "To keep them, cancel and press “Download project”."
            )
        )
    if stake.settings:
        lines.append(f"What you have set for {listed(stake.settings)} will be replaced.")
    st.markdown("\n".join(f"- {line}" for line in lines))
    can_keep = can_copy if stake.edits else stake.plan
    with st.container(horizontal=True):
        keeping = can_keep and st.button("Keep my work, then open", type="primary")
        replacing = st.button("Open without keeping" if stake.plan or stake.edits else "Open it")
        if st.button("Cancel"):
            st.rerun()
    current = project()
    if keeping and (not stake.edits or _copy_is_saved(current)):
        _open(current.with_scenario(current.plan) if stake.plan and current.plan else current, scenario)
    if replacing:
        _open(current, scenario)


def _copy_is_saved(current: Project) -> bool:
    try:
        workspace().store.save(new_key(), replace(current, name=f"{current.name} (before reopening)"), None)
    except OSError as error:
        st.error(f"The copy could not be saved ({plain(error.strerror or error)}), so nothing was changed.")
        return False
    return True


def _open(current: Project, scenario: Scenario) -> NoReturn:
    if same(current.inputs.sites, scenario.inputs.sites):
        workspace().update(reopened(current, scenario), refresh_widgets=True)
    else:
        workspace().edit(reopened(current, scenario), "reopening a scenario")
    go_to("Plan")
