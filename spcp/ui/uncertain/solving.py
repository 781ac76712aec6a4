"""Planning for uncertain demand in the background."""

from dataclasses import replace
from functools import partial

import streamlit as st

from spcp.project import Inputs, Scenario
from spcp.project.equality import same
from spcp.project.uncertain.chances import chances_to_plan_with
from spcp.project.uncertain.disasters import footprints_to_plan_with
from spcp.project.uncertain.planning import plan_for_chances, plan_for_disasters, sampled_scenario
from spcp.ui import tasks
from spcp.ui.session import project, workspace
from spcp.ui.uncertain.charts import convergence_chart
from spcp.ui.uncertain.state import DISASTERS, page_state
from spcp.uncertain import ProbabilisticSolution
from spcp.uncertain.approximation import Settings

TASK = "uncertain"


def start_solving() -> None:
    """Faulty chances or disasters are refused at once, with an `InputError`."""
    inputs, settings = project().inputs, page_state().settings
    if page_state().kind == DISASTERS:
        tasks.start(TASK, partial(plan_for_disasters, inputs, footprints_to_plan_with(project())), _keep)
    else:
        chances_to_plan_with(inputs.sites)
        on_stopped = partial(_keep_last_reported, inputs, settings)
        tasks.start(TASK, partial(plan_for_chances, inputs, settings), _keep, on_stopped)


def draw_progress(found: object) -> None:
    if isinstance(found, ProbabilisticSolution) and found.trace:
        bounds, objectives = zip(*((sample.bound, sample.objective) for sample in found.trace), strict=True)
        chart = convergence_chart(
            bounds, objectives, found.objective, project().inputs.travel.unit, height=380
        )
        st.altair_chart(chart, width="stretch")


def _keep(plan: Scenario) -> None:
    current = replace(project(), uncertain_plan=plan)
    if same(plan.inputs.travel, current.inputs.travel):
        # The worker's copy holds the routing that it did.
        current = current.with_inputs(travel=plan.inputs.travel)
    workspace().update(current)
    page_state().editing = False


def _keep_last_reported(inputs: Inputs, settings: Settings, found: object) -> None:
    """For a worker that had to be ended before it could hand its plan over."""
    if isinstance(found, ProbabilisticSolution):
        _keep(sampled_scenario(inputs.prepared(), settings, replace(found, status=None)))
