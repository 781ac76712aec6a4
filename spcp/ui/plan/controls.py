"""What the planner sets: the number of centers, the weights, the method and the time limit."""

import math

import streamlit as st

from spcp.model import SiteStatus
from spcp.project import Inputs
from spcp.project.equality import same
from spcp.solve import METHODS
from spcp.text import msg, plural
from spcp.ui import tasks
from spcp.ui.methods import options_editor
from spcp.ui.plan.solving import TASK, start_solving
from spcp.ui.session import commit, project, widget_key
from spcp.ui.text import plain

_WEIGHTS_IN_VIEW = 5


def controls() -> None:
    inputs = project().inputs
    existing = int(inputs.sites.having(SiteStatus.EXISTING).sum())
    p = st.number_input(
        plain(msg("New centers to open")), min_value=1, value=inputs.p, step=1, key=widget_key("p")
    )
    if existing:
        st.caption(
            plain(
                plural("On top of {count} existing center.", "On top of {count} existing centers.", existing)
            )
        )
    weights = _weights(inputs)
    solve = st.button(plain(msg("Solve")), type="primary", width="stretch", disabled=tasks.is_running(TASK))
    with st.expander(plain(msg("Advanced"))):
        advanced = _advanced(inputs)
    changed = project().with_inputs(p=p, weights={**inputs.weights, **weights}, **advanced)
    if not same(changed.inputs, inputs):
        commit(changed)
    if solve:
        start_solving()
        st.rerun()


def _weights(inputs: Inputs) -> dict[str, float]:
    st.markdown(
        plain(msg("How much each stratum counts")),
        help=plain(
            msg(
                "A stratum with weight 2 counts twice as much as one with weight 1. "
                "With weight 0 it is reported, but does not steer the plan."
            )
        ),
    )
    weights = {}
    scrolls = len(inputs.stratum_weights) > _WEIGHTS_IN_VIEW
    with st.container(height=300 if scrolls else "content", border=scrolls, gap="xsmall"):
        for name, weight in inputs.stratum_weights.items():
            label, box = st.columns([5, 4], vertical_alignment="center")
            count = inputs.sites.strata[name].sum() if inputs.sites.strata else len(inputs.sites)
            sites = plural("{count} site", "{count} sites", count)
            label.markdown(f"{plain(name)} :gray[:small[{plain(sites)}]]")
            value = box.number_input(
                plain(msg("Weight of {stratum}", stratum=name)),
                value=None if math.isnan(weight) else float(weight),
                step=0.5,
                format="%g",
                key=widget_key(f"weight-{name}"),
                label_visibility="collapsed",
            )
            weights[name] = math.nan if value is None else value
    if scrolls:
        st.caption(plain(msg("Scroll the list for all {number} strata.", number=len(weights))))
    return weights


def _advanced(inputs: Inputs) -> dict[str, object]:
    method = st.selectbox(
        plain(msg("Method")), METHODS, list(METHODS).index(inputs.method), key=widget_key("method")
    )
    st.caption(plain(METHODS[method]))
    time_limit = st.number_input(
        plain(msg("Time limit, in seconds")),
        min_value=1.0,
        value=inputs.time_limit,
        step=30.0,
        format="%g",
        key=widget_key("time-limit"),
        help=plain(
            msg("When the time is up you get the best plan so far, and how far from optimal it can be.")
        ),
    )
    return {"method": method, "options": options_editor(method, inputs.options), "time_limit": time_limit}
