"""A formulation written out, and its model as a file for another solver."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from spcp.formulations import DESCRIPTIONS
from spcp.formulations.catalogue import formulation_of
from spcp.formulations.options import LOWER_BOUNDS, Options, checked_options
from spcp.ui import tasks
from spcp.ui.frame import file_stem
from spcp.ui.methods.options import edit_page_options
from spcp.ui.methods.work import model_file
from spcp.ui.session import project, widget_key
from spcp.ui.text import plain

_TASK = "write-model"
_DOMAINS = {"Binary": r"\in \{0, 1\}", "UnitInterval": r"\in [0, 1]", "NonNegativeReals": r"\ge 0"}
_SYMBOLS = r"""
| Symbol | Meaning |
|---|---|
| $i,\ j,\ s$ | a site, a candidate where a new center may open, a stratum |
| $N_s,\ w_s$ | the sites of a stratum, and its weight |
| $d_{ij}$ | the trip from $i$ to $j$, or to an existing center if that is shorter |
| $D_{i0} < D_{i1} < \dots$ | the levels of a site: its distinct trips |
| $L_{s0} < L_{s1} < \dots$ | the levels of a stratum: the distinct trips of its sites |
| $L_0 < L_1 < \dots$ | the levels of all sites together |
| $f_s$ | a stratum's floor: the highest level that its radius is known to reach |
| $r(i,s,k)$ | the first level of site $i$ that is $L_{sk}$ or longer; with none, the term is left out |
"""


def mathematics() -> None:
    inputs = project().inputs
    left, right = st.columns([1, 3], gap="medium")
    with left:
        shown = st.session_state.get("shown-formulation", inputs.method)
        first = list(DESCRIPTIONS).index(shown if shown in DESCRIPTIONS else "f1")
        method = st.selectbox("Formulation", DESCRIPTIONS, first, key=widget_key("formulation"))
        st.session_state["shown-formulation"] = method
        with st.expander("Advanced"):
            options = edit_page_options(method)
        if len(inputs.sites):
            _model_file(method, options)
    with right:
        tasks.show(_TASK)
        st.markdown(plain(DESCRIPTIONS[method]))
        _written_out(method, checked_options(method, options))
        with st.expander("What the symbols mean"):
            st.markdown(_SYMBOLS)
        st.caption(
            "After Albareda-Sambola, Martínez-Merino and Rodríguez-Chía, “The stratified p-center problem”, "
            "extended to existing centers, separate candidates and missing roads."
        )


def _written_out(method: str, options: Options) -> None:
    formulation = formulation_of(method, options)
    _line("Make the weighted sum of the radii least.", rf"\min\ {formulation.objective.latex}")
    for family in formulation.families:
        _line(family.meaning, family.latex)
    for each in formulation.variables:
        meaning = each.meaning if each.domain == "NonNegativeReals" else f"1 if {each.meaning}"
        _line(f"{meaning[0].upper()}{meaning[1:]}.", f"{each.latex} {_DOMAINS[each.domain]}")
    if options.fix_variables:
        st.caption("Levels beyond a site's p-th farthest candidate are never reached, and have no variable.")
    if options.lower_bound != "none":
        st.caption(f"Each stratum's floor is raised to a lower bound. {LOWER_BOUNDS[options.lower_bound]}")


def _line(meaning: str, latex: str) -> None:
    words, formula = st.columns([2, 5], vertical_alignment="center")
    words.markdown(f":small[{plain(meaning)}]")
    formula.markdown(rf"$\displaystyle {latex}$")


def _model_file(method: str, options: Mapping[str, Any]) -> None:
    inputs = project().inputs
    suffix = st.radio(
        "The model of your problem, for another solver",
        [".lp", ".mps"],
        format_func=lambda suffix: suffix[1:].upper(),
        horizontal=True,
        help="The file names your candidate sites, and holds the trips between the sites.",
    )
    asked = method, dict(options), suffix
    written_for, written_as, content = st.session_state.get("model-file", (inputs, None, b""))
    if written_as == asked and not written_for.differences(inputs):
        name = file_stem(project().name, method) + suffix
        st.download_button(
            "Download the model",
            content,
            name,
            icon=":material/download:",
            on_click="ignore",
            width="stretch",
        )
        st.caption(f"{len(content) / 1e6:,.2f} MB")
    elif st.button("Build the model", width="stretch", disabled=tasks.is_running(_TASK)):

        def keep(content: bytes) -> None:
            st.session_state["model-file"] = inputs, asked, content

        tasks.start(_TASK, partial(model_file, inputs, *asked), keep)
        st.rerun()
