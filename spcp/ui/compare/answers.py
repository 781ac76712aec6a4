"""Each question's answer on the page, and the ways on from it."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from spcp.compare.asking import Answer
from spcp.compare.scenarios import kept_as
from spcp.maps.comparison import overlay_scene
from spcp.maps.plan import plan_scene
from spcp.project import Scenario
from spcp.report import caveats
from spcp.report.answers import answer_section
from spcp.text import Joined, msg
from spcp.ui.compare.asking import Asked
from spcp.ui.compare.charts import Chart, show_chart
from spcp.ui.compare.maps import linked_maps, map_if_located
from spcp.ui.compare.reopening import reopen
from spcp.ui.compare.state import go_compare, keep
from spcp.ui.report import show_table
from spcp.ui.session import project
from spcp.ui.text import option_words, plain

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
        column.markdown(f"**{plain(plan.name)}**")
    linked_maps(asked.answer.plans, "classic", MAP_HEIGHT - 50)
    figures(asked.answer)
    _choose_plan(asked, asked.answer.plans)


def losses(asked: Asked) -> None:
    findings(asked.answer)
    figures(asked.answer)
    plan = _choose_plan(asked, [asked.answer.plan])
    map_if_located(overlay_scene(asked.answer.plan, plan), "answer", MAP_HEIGHT)


def findings(answer: Answer) -> None:
    first, *rest = answer_section(answer).lines
    st.info(f"**{plain(first)}**  \n{plain(Joined(*rest))}")


def figures(answer: Answer) -> None:
    plan = answer.plans[0]
    show_table(answer_section(answer).table)
    st.caption(plain(Joined(plan.inputs.travel.describe(), *caveats(plan))))


def ways_on(plan: Scenario, against: Scenario | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        kept = kept_as(project(), plan)
        st.button(
            plain(msg("Kept")) if kept else plain(msg("Keep as a scenario")),
            icon=":material/check:" if kept else ":material/bookmark_add:",
            help=plain(msg("As “{name}”", name=kept.name)) if kept else None,
            disabled=bool(kept),
            on_click=keep,
            args=[plan],
        )
        if against and against.centers != plan.centers:
            st.button(
                plain(msg("Compare in full")),
                icon=":material/compare:",
                on_click=go_compare,
                args=[[against, plan]],
            )
        if st.button(plain(msg("Open on the Plan page")), icon=":material/open_in_new:"):
            reopen(plan)


def _choose_plan(asked: Asked, rivals: Sequence[Scenario] = ()) -> Scenario:
    """It is compared with the first of `rivals` that it is not, or else with the plan asked about."""
    plans = asked.answer.plans
    inputs, own = asked.subject.inputs, asked.subject.plan
    # Start on the plan that the planner knows, if it is among them.
    start = next((at for at, plan in enumerate(plans) if not plan.inputs.differences(inputs)), 0)
    names = option_words({place: each.name for place, each in enumerate(plans)})
    label = plain(msg("Plan to look at or keep"))
    plan = plans[st.selectbox(label, range(len(plans)), start, names, key=f"answer-plan-{id(asked)}")]
    ways_on(plan, next((rival for rival in rivals if rival is not plan), own))
    return plan
