"""A plan, in the planner's words."""

import streamlit as st

from spcp.maps.plan import plan_scene
from spcp.maps.sites import sites_scene
from spcp.model import Status
from spcp.model.errors import listed
from spcp.project import Scenario
from spcp.project.phrases import score, trip, verdict, verdict_reason
from spcp.project.summary import caveats, center_rows, stratum_rows
from spcp.ui import tasks
from spcp.ui.downloads import downloads
from spcp.ui.frame import link_to
from spcp.ui.map_view import show_map
from spcp.ui.plan.solving import TASK, draw_progress
from spcp.ui.session import commit, project, widget_key
from spcp.ui.text import plain, table

_MAP_HEIGHT = 430


def result() -> None:
    with st.container():
        tasks.show(TASK, draw_progress)
    if tasks.is_running(TASK):
        return
    plan, inputs = project().plan, project().inputs
    if plan is None:
        st.info("Set the number of centers and the weights, then press **Solve**.")
        if inputs.sites.located.any():
            show_map(sites_scene(inputs.sites), "unsolved")
        return
    with st.container():
        if changed := plan.inputs.differences(inputs):
            st.warning(f"This plan is out of date: you have since changed {listed(changed)}. Solve again.")
        headline(plan)
    if plan.inputs.sites.located.any():
        show_map(plan_scene(plan), "plan", _MAP_HEIGHT)
    figures(plan)
    _take_away(plan)


def headline(scenario: Scenario) -> None:
    plan = scenario.evaluation
    unit = plan.problem.unit
    show = st.success if scenario.status == Status.OPTIMAL else st.info
    show(
        f"**{verdict(scenario)}.** {plain(verdict_reason(scenario))}  \n"
        f"Weighted average worst trip: **{plain(trip(plan.average_worst_trip, unit))}**. "
        "Score (each stratum's worst trip times its weight, added up): "
        f"**{plain(score(plan.objective, unit))}**."
    )


def figures(scenario: Scenario) -> None:
    table(stratum_rows(scenario))
    notes = [
        "On the map, a thick line marks each stratum's worst trip.",
        "“Best alone” is the radius that a stratum could have if the centers were placed for it only."
        if scenario.alone
        else "",
        scenario.inputs.travel.describe(),
        *caveats(scenario),
    ]
    st.caption(plain(" ".join(notes)))
    st.subheader("Centers", anchor=False)
    table(center_rows(scenario))


def _take_away(plan: Scenario) -> None:
    st.subheader("Keep it or share it", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            "Scenario name", placeholder=plan.name, key=widget_key("scenario-name"), width=280
        )
        if st.button("Keep as a scenario", icon=":material/bookmark_add:"):
            commit(project().with_scenario(plan, name or plan.name))
            st.toast(f"Kept as “{plain(project().scenarios[-1].name)}”.")
        if project().scenarios:
            link_to("Compare", f"Compare ({len(project().scenarios)} kept)")
    downloads(plan, "plan")
