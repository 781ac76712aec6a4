"""What the page remembers that is no part of the project."""

from dataclasses import dataclass, field

import streamlit as st

from spcp.ui.session import project, workspace
from spcp.uncertain.approximation import Settings

CHANCES, DISASTERS = "A chance for each site", "A list of disasters"


@dataclass
class PageState:
    kind: str
    editing: bool
    settings: Settings = field(default_factory=Settings)
    area: str | None = None


def page_state() -> PageState:
    key = f"uncertain-{workspace().key}"
    if key not in st.session_state:
        plan = project().uncertain_plan
        listed = plan.uncertainty.disasters if plan and plan.uncertainty else project().disasters
        st.session_state[key] = PageState(DISASTERS if listed else CHANCES, editing=plan is None)
    return st.session_state[key]
