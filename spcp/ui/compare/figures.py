"""A comparison's tables and chart."""

from dataclasses import replace

import streamlit as st

from spcp.compare import Comparison, Measure, tables
from spcp.compare.comparison import letter
from spcp.model.errors import listed
from spcp.project import Scenario
from spcp.project.summary import caveats
from spcp.ui.compare.charts import measure_chart, show_chart
from spcp.ui.session import preset, widget_key
from spcp.ui.text import plain, table

_MOST_BARS = 80
_MEASURES = {
    Measure.WORST: "Worst trip",
    Measure.AVERAGE: "Average trip",
    Measure.SHARE: "Share within reach",
}


def figures(comparison: Comparison) -> Comparison:
    """Gives the comparison back with the reach that the planner set."""
    table(tables.scenario_rows(comparison))
    notes = [
        f"In brackets: the change from A. {tables.weights_sentence(comparison)}",
        " ".join(tables.difference_notes(comparison)),
        " ".join(_provisos(comparison)),
    ]
    st.caption("  \n".join(map(plain, filter(None, notes))))
    comparison = _strata(comparison)
    _sites(*comparison.scenarios[:2])
    _centers(comparison)
    return comparison


def _provisos(comparison: Comparison) -> list[str]:
    """Where each plan comes from, what it assumes and who it leaves out, each said once."""
    holders: dict[str, list[str]] = {}
    for place, scenario in enumerate(comparison.scenarios):
        for line in filter(None, (scenario.note, scenario.inputs.travel.describe(), *caveats(scenario))):
            holders.setdefault(line, []).append(letter(place))
    everyone = len(comparison.scenarios)
    shared_first = sorted(holders.items(), key=lambda pair: len(pair[1]) < everyone)
    return [line if len(who) == everyone else f"{listed(who)}: {line}" for line, who in shared_first]


def _strata(comparison: Comparison) -> Comparison:
    st.subheader("Each stratum", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measure = st.segmented_control(
            "Measure",
            list(_MEASURES),
            default=Measure.WORST,
            format_func=_MEASURES.__getitem__,
            key="compare-measure",
            required=True,
            label_visibility="collapsed",
            persist_state="session",
        )
        key = widget_key(f"compare-within-{comparison.unit}")
        preset(key, comparison.within)
        if measure == Measure.SHARE:
            label = f"Reach, in {plain(comparison.unit)}"
            st.number_input(label, 0.0, step=1.0, format="%g", key=key, width=170, persist_state="session")
    comparison = replace(comparison, within=st.session_state[key])
    strata = list(comparison.strata)
    if len(strata) > (most := max(1, _MOST_BARS // len(comparison.scenarios))):
        strata = st.multiselect("Strata in the chart", strata, strata[:most], max_selections=most)
    if strata:
        show_chart(measure_chart(comparison, measure, strata))
    table(tables.measure_rows(comparison, measure))
    return comparison


def _sites(before: Scenario, after: Scenario) -> None:
    st.subheader("Who gains and who loses, from A to B", anchor=False)
    st.markdown(plain(tables.site_change_sentence(before, after)))
    groups = zip(("Gain most", "Lose most"), tables.site_change_rows(before, after), strict=True)
    for column, (title, rows) in zip(st.columns(2), groups, strict=True):
        if rows:
            with column:
                st.markdown(f"**{title}**")
                table(rows)


def _centers(comparison: Comparison) -> None:
    st.subheader("Centers, from A to B", anchor=False)
    table(tables.center_change_rows(*comparison.scenarios[:2]))
    if len(comparison.scenarios) > 2:
        st.subheader("Centers that recur", anchor=False)
        if rows := tables.recurring_rows(comparison):
            st.caption("A place that most scenarios choose is a good one to open first.")
            table(rows)
        else:
            st.markdown("No place is chosen in more than one of these scenarios.")
