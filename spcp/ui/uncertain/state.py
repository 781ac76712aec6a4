"""What the page remembers that is no part of the project."""

from dataclasses import dataclass, field

import streamlit as st

from spcp.model.goals import Disasters, SiteChances
from spcp.ui.session import project, workspace
from spcp.uncertain.saa import Settings

CHANCES, DISASTERS = SiteChances.kind, Disasters.kind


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
        kind = plan.inputs.goal.kind if plan else DISASTERS if project().disasters else CHANCES
        st.session_state[key] = PageState(kind, editing=plan is None)
    return st.session_state[key]
