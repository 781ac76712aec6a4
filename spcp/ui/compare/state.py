"""Which scenarios the page can show, and where the planner is on it."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from spcp.compare.scenarios import is_same_plan, kept_as
from spcp.project import Scenario
from spcp.project.project import unused_name
from spcp.text import msg
from spcp.ui.session import project, workspace
from spcp.ui.text import words

SECTION, PAIR = "compare-section", "compare-pair"
BESIDE, QUESTIONS, LIBRARY = "beside", "questions", "library"
SECTIONS = {
    BESIDE: msg("Compare scenarios"),
    QUESTIONS: msg("Ask a question"),
    LIBRARY: msg("Manage scenarios"),
}


def on_offer() -> dict[str, Scenario]:
    """The kept scenarios by name, then the latest plan unless it is one of them."""
    offered = {scenario.name: scenario for scenario in project().scenarios}
    if (plan := project().plan) and not kept_as(project(), plan):
        name = unused_name(words(msg("Latest plan")), list(offered))
        offered[name] = replace(plan, name=name)
    return offered


def keep(plan: Scenario) -> None:
    workspace().update(project().with_scenario(plan, words(plan.name)))


def go_to_section(section: str) -> None:
    """For a callback."""
    st.session_state[SECTION] = section


def go_compare(plans: Sequence[Scenario]) -> None:
    """For a callback: keep any of the plans that is not on offer, and show the first beside the last."""
    names = []
    for plan in plans:
        if not any(is_same_plan(plan, each) for each in on_offer().values()):
            keep(plan)
        names.append(next(name for name, each in on_offer().items() if is_same_plan(plan, each)))
    st.session_state[PAIR] = names[0], names[-1]
    go_to_section(BESIDE)
