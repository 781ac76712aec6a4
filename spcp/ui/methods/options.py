"""Widgets for a formulation's options. Only what is valid for it is offered."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from spcp.formulations.options import (
    INEQUALITIES,
    LOWER_BOUNDS,
    Options,
    checked_options,
    default_options,
    inequalities_for,
    takes,
)
from spcp.model import InputError
from spcp.text import Message, msg
from spcp.ui.session import project, widget_key
from spcp.ui.text import plain, words

_SWITCHES = {
    "fix_variables": (
        msg("Fix variables"),
        msg("Leave out the trips that are too long for any plan with p centers."),
    ),
    "relax_site_variables": (
        msg("Relax site variables"),
        msg("Let z be fractions. The optimum stays the same."),
    ),
    "relax_stratum_variables": (
        msg("Relax stratum variables"),
        msg("Let u be fractions. The optimum stays the same."),
    ),
}


def edit_options(method: str, options: Mapping[str, Any], key: str) -> dict[str, Any]:
    now, chosen = _valid_part(method, options), dict[str, Any]()

    def key_of(name: str) -> str:
        return widget_key(f"{key}-{method}-{name}")

    for name, (label, explanation) in _SWITCHES.items():
        if takes(method, name):
            chosen[name] = st.checkbox(
                plain(label), getattr(now, name), key=key_of(name), help=plain(explanation)
            )
    if takes(method, "lower_bound"):
        chosen["lower_bound"] = st.selectbox(
            plain(msg("Lower bound on each radius")),
            LOWER_BOUNDS,
            list(LOWER_BOUNDS).index(now.lower_bound),
            key=key_of("lower_bound"),
            help=_explained(LOWER_BOUNDS),
        )
    if offered := inequalities_for(method):
        chosen["inequalities"] = st.multiselect(
            plain(msg("Valid inequalities")),
            offered,
            now.inequalities,
            key=key_of("inequalities"),
            help=_explained({name: INEQUALITIES[name] for name in offered}),
            placeholder=words(msg("none")),
        )
    chosen["memory_budget_gb"] = st.number_input(
        plain(msg("Memory budget, in GB")),
        min_value=min(0.1, now.memory_budget_gb),
        value=now.memory_budget_gb,
        step=1.0,
        format="%g",
        key=key_of("memory_budget_gb"),
        help=plain(msg("A model that would need more is refused before it is built.")),
    )
    defaults = default_options(method)
    return {
        name: value for name, value in chosen.items() if checked_options(method, {name: value}) != defaults
    }


def page_options(method: str) -> dict[str, Any]:
    """The Methods page's own options for `method`. They start as the plan's, and never change the plan."""
    inputs, kept = project().inputs, st.session_state.setdefault(widget_key("methods-options"), {})
    return kept.setdefault(method, dict(inputs.options) if method == inputs.method else {})


def edit_page_options(method: str) -> dict[str, Any]:
    edited = edit_options(method, page_options(method), "methods")
    st.session_state[widget_key("methods-options")][method] = edited
    return edited


def _valid_part(method: str, options: Mapping[str, Any]) -> Options:
    """`options` may be left from another method."""
    valid = {}
    for name, value in options.items():
        with suppress(InputError):
            checked_options(method, {name: value})
            valid[name] = value
    return checked_options(method, valid)


def _explained(choices: Mapping[str, Message]) -> str:
    return "\n".join(f"- **{name}**: {plain(meaning)}" for name, meaning in choices.items())
