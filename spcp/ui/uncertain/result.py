"""A plan for uncertain demand, beside the plan that ignores the chances."""

import streamlit as st

from spcp.maps.chances import BASELINE, uncertain_plan_scene
from spcp.model import Status
from spcp.model.errors import listed
from spcp.project import Scenario
from spcp.project.phrases import score, uncertain_reason, verdict
from spcp.project.summary import caveats, center_rows, disaster_rows, uncertainty_rows
from spcp.project.uncertain.chances import describe_chances
from spcp.project.uncertain.planning import baseline_scenario, changes_since
from spcp.project.uncertain.records import Uncertainty
from spcp.ui.downloads import downloads
from spcp.ui.frame import link_to
from spcp.ui.map_view import show_map
from spcp.ui.session import commit, project, widget_key
from spcp.ui.text import plain, table
from spcp.ui.uncertain.charts import convergence_chart, worst_trip_chart

_MAP_HEIGHT = 450


def result(plan: Scenario) -> None:
    if (uncertainty := plan.uncertainty) is None:
        return
    with st.container():
        if changed := changes_since(plan, project()):
            st.warning(f"This plan is out of date: you have since changed {listed(changed)}. Find it again.")
        proven = uncertainty.disasters and uncertainty.disasters.status == Status.OPTIMAL
        (st.success if proven else st.info)(
            f"**{plain(verdict(plan))}.**  \n:small[{plain(uncertain_reason(plan, uncertainty))}]"
            + "".join(f"  \n:small[{plain(caveat)}]" for caveat in caveats(plan))
        )
    chart, figures = st.columns([7, 4], gap="medium")
    with chart:
        if plan.inputs.sites.located.any():
            show_map(uncertain_plan_scene(plan), "uncertain-plan", _MAP_HEIGHT)
    with figures:
        table(uncertainty_rows(plan, swaps=False))
        plans = {"This plan": plan.worst_trip(), BASELINE: plan.worst_trip(uncertainty.baseline_centers)}
        st.altair_chart(worst_trip_chart(plans, plan.inputs.travel.unit), width="stretch")
    _details(plan, uncertainty)
    _take_away(plan)


def _details(plan: Scenario, uncertainty: Uncertainty) -> None:
    notes = [
        "The worst trip is the longest that any site in need has to make. Its expected value is its average "
        "over everything that may happen, counting 0 when nobody needs help.",
        "The plan that ignores the chances treats every site at risk as certain to need help.",
        describe_chances(plan.inputs.sites) if uncertainty.sampling else "",
        plan.inputs.travel.describe(),
    ]
    st.caption(plain(" ".join(notes)))
    table(disaster_rows(plan))
    st.subheader("Centers", anchor=False)
    table(center_rows(plan))
    if (sampling := uncertainty.sampling) and len(sampling.bounds) > 1:
        st.subheader("How the search went", anchor=False)
        unit, best = plan.inputs.travel.unit, plan.worst_trip().mean
        st.markdown(
            plain(
                f"The best plan of any sample has an expected worst trip of "
                f"{score(plan.worst_trip(sampling.centers_before_swaps).mean, unit)}. After trying swaps of "
                f"one center at a time, the best has {score(best, unit)}."
            )
        )
        st.altair_chart(convergence_chart(sampling.bounds, sampling.objectives, best, unit), width="stretch")
        st.caption(
            f"Each sample is {sampling.sample_size} imagined outcomes, solved as if no other could happen. A "
            "plan made to measure for a few outcomes does better on them than any real plan can expect, so "
            "their average is a floor, and even the best possible plan may lie well above it. Larger "
            "samples, under Advanced, raise it."
        )


def _take_away(plan: Scenario) -> None:
    st.subheader("Keep it or share it", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            "Scenario name", placeholder=plan.name, key=widget_key("uncertain-name"), width=280
        )
        if st.button("Keep as a scenario", icon=":material/bookmark_add:"):
            _keep(plan, name)
        if st.button("Keep the plan that ignores the chances"):
            _keep(baseline_scenario(plan), "")
        if project().scenarios:
            link_to("Compare", f"Compare ({len(project().scenarios)} kept)")
    downloads(plan, "uncertain")


def _keep(plan: Scenario, name: str) -> None:
    commit(project().with_scenario(plan, name))
    st.toast(f"Kept as “{plain(project().scenarios[-1].name)}”.")
