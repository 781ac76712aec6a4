"""A plan, in the planner's words."""

import streamlit as st

from spcp.maps.plan import plan_scene
from spcp.maps.sites import sites_scene
from spcp.model import Status
from spcp.model.errors import listed
from spcp.project import Scenario
from spcp.project.phrases import score, trip, verdict, verdict_reason
from spcp.project.summary import caveats, center_rows, stratum_rows, uncertainty_rows
from spcp.ui import tasks
from spcp.ui.downloads import downloads
from spcp.ui.frame import link_to
from spcp.ui.map_view import show_map
from spcp.ui.plan.solving import TASK, draw_progress
from spcp.ui.session import project, widget_key, workspace
from spcp.ui.text import plain, table

_MAP_HEIGHT = 420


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
    st.subheader("Download", anchor=False)
    downloads(plan, "plan")


def headline(scenario: Scenario) -> None:
    plan = scenario.evaluation
    unit = plan.problem.unit
    show = st.success if scenario.status == Status.OPTIMAL else st.info
    show(
        f"**{verdict(scenario)}.** {plain(verdict_reason(scenario))}  \n"
        f"Weighted average worst trip: **{plain(trip(plan.average_worst_trip, unit))}**. "
        "Score (each worst trip times its weight, added up): "
        f"**{plain(score(plan.objective, unit))}**."
        + "".join(f"  \n:small[{plain(caveat)}]" for caveat in caveats(scenario))
    )


def figures(scenario: Scenario) -> None:
    table(uncertainty_rows(scenario))
    table(stratum_rows(scenario))
    notes = [
        "On the map, a thick line marks each stratum's worst trip.",
        "“Best alone” is the radius that a stratum could have if the centers were placed for it only."
        if scenario.alone
        else "",
        scenario.inputs.travel.describe(),
    ]
    st.caption(plain(" ".join(notes)))
    st.subheader("Centers", anchor=False)
    table(center_rows(scenario))


def keep_as_scenario() -> None:
    plan = project().plan
    if plan is None or tasks.is_running(TASK):
        return
    key = widget_key(f"scenario-name-{len(project().scenarios)}")
    st.text_input("Scenario name", placeholder=plan.name, key=key)
    st.button(
        "Keep as a scenario",
        icon=":material/bookmark_add:",
        on_click=_keep,
        args=[plan, key],
        width="stretch",
    )
    if scenarios := project().scenarios:
        st.caption(f"Last kept: {plain(scenarios[-1].name)}")
        link_to("Compare", f"Compare ({len(scenarios)} kept)")


def _keep(plan: Scenario, name_key: str) -> None:
    workspace().update(project().with_scenario(plan, st.session_state[name_key]))
