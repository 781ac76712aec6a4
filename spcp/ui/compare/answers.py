"""Each question's answer on the page, and the ways on from it."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from spcp.compare.asking import Answer
from spcp.compare.scenarios import kept_as
from spcp.maps.comparison import overlay_scene
from spcp.maps.plan import plan_scene
from spcp.project import Scenario
from spcp.project.summary import caveats
from spcp.ui.compare.asking import Asked
from spcp.ui.compare.charts import Chart, show_chart
from spcp.ui.compare.maps import linked_maps, map_if_located
from spcp.ui.compare.reopening import reopen
from spcp.ui.compare.state import go_compare, keep
from spcp.ui.session import project
from spcp.ui.text import plain, table

MAP_HEIGHT = 380


def charted(chart: Callable[[Any], Chart], asked: Asked) -> None:
    findings(asked.answer)
    show_chart(chart(asked.answer))
    figures(asked.answer)
    map_if_located(plan_scene(_choose_plan(asked)), "answer", MAP_HEIGHT)


def fewest(asked: Asked) -> None:
    findings(asked.answer)
    map_if_located(plan_scene(asked.answer.plan), "answer", MAP_HEIGHT)
    figures(asked.answer)
    ways_on(asked.answer.plan, asked.subject.plan)


def classic(asked: Asked) -> None:
    findings(asked.answer)
    for column, plan in zip(st.columns(2), asked.answer.plans, strict=True):
        column.markdown(f"**{plan.name}**")
    linked_maps(asked.answer.plans, "classic", MAP_HEIGHT - 50)
    figures(asked.answer)
    _choose_plan(asked, asked.answer.plans)


def losses(asked: Asked) -> None:
    findings(asked.answer)
    figures(asked.answer)
    plan = _choose_plan(asked, [asked.answer.plan])
    map_if_located(overlay_scene(asked.answer.plan, plan), "answer", MAP_HEIGHT)


def findings(answer: Answer) -> None:
    first, *rest = map(plain, answer.findings)
    st.info(f"**{first}**  \n{' '.join(rest)}")


def figures(answer: Answer) -> None:
    plan = answer.plans[0]
    # A figure that is parted from its unit by a line break is hard to read.
    unit = plan.inputs.travel.unit
    whole = partial(re.sub, rf"(?<=\d) (?={re.escape(unit)}\b)", "\N{NO-BREAK SPACE}")
    table([{head: whole(cell) for head, cell in row.items()} for row in answer.rows])
    st.caption(plain(" ".join([plan.inputs.travel.describe(), *caveats(plan)])))


def ways_on(plan: Scenario, against: Scenario | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        kept = kept_as(project(), plan)
        st.button(
            "Kept" if kept else "Keep as a scenario",
            icon=":material/check:" if kept else ":material/bookmark_add:",
            help=f"As “{plain(kept.name)}”" if kept else None,
            disabled=bool(kept),
            on_click=keep,
            args=[plan],
        )
        if against and against.centers != plan.centers:
            st.button(
                "Compare in full", icon=":material/compare:", on_click=go_compare, args=[[against, plan]]
            )
        if st.button("Open on the Plan page", icon=":material/open_in_new:"):
            reopen(plan)


def _choose_plan(asked: Asked, rivals: Sequence[Scenario] = ()) -> Scenario:
    """It is compared with the first of `rivals` that it is not, or else with the plan asked about."""
    plans = {plan.name: plan for plan in asked.answer.plans}
    inputs, own = asked.subject.inputs, asked.subject.plan
    # Start on the plan that the planner knows, if it is among them.
    start = next((at for at, plan in enumerate(plans.values()) if not plan.inputs.differences(inputs)), 0)
    plan = plans[st.selectbox("Plan to look at or keep", plans, start, key=f"answer-plan-{id(asked)}")]
    ways_on(plan, next((rival for rival in rivals if rival is not plan), own))
    return plan
