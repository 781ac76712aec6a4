"""A comparison of methods as a table and as charts."""

import altair as alt
import pandas as pd
import streamlit as st

from spcp.formulations.trials import Trial
from spcp.model.errors import listed
from spcp.project.phrases import gap_percent, score
from spcp.ui.methods.work import Comparison
from spcp.ui.text import plain, table

_STAGES = {"Preprocessing": "#e69f00", "Building": "#56b4e9", "Solving": "#0072b2"}
_BAR_PIXELS = 26


def show_comparison(comparison: Comparison | None, charts: bool = True) -> None:
    if comparison is None:
        return
    trials = {entry.method: entry.trial for entry in comparison.entries if entry.trial}
    if trials:
        best = min(trial.objective for trial in trials.values())
        table([_row(method, trial, best, comparison.unit) for method, trial in trials.items()])
        proven = any(trial.gap == 0 for trial in trials.values())
        st.caption(
            "The score is the objective. The LP gap is how far a model's linear relaxation falls short of "
            + ("the optimum." if proven else "the best score here, which is not proven optimal.")
        )
        if charts:
            _charts(trials, best)
    for entry in comparison.entries:
        if entry.refusal:
            st.warning(plain(entry.refusal))
        elif entry.options:
            settings = (f"{name} = {_setting(value)}" for name, value in entry.options.items())
            st.caption(plain(f"{entry.method} ran with {listed(settings)}."))


def _setting(value: object) -> str:
    return ", ".join(value) if isinstance(value, list | tuple) else str(value).lower()


def _seconds(trial: Trial) -> dict[str, float]:
    """Counting and the first plan go under preprocessing. All that `auto` does is solving."""
    if "preprocessing_seconds" not in trial.details:
        return {"Solving": trial.seconds}
    building, solving = (trial.details.get(name, 0.0) for name in ("building_seconds", "solving_seconds"))
    return dict(zip(_STAGES, (trial.seconds - building - solving, building, solving), strict=True))


def _row(method: str, trial: Trial, best: float, unit: str) -> dict[str, str]:
    def shown(value: float | None, form: str, suffix: str = "") -> str:
        return "–" if value is None else f"{value:{form}}{suffix}"

    unproven = f"Within {gap_percent(trial.gap)}" if trial.gap < 1 else "Not proven"
    return {
        "Method": method,
        "Result": unproven if trial.gap else "Optimal",
        "Score": score(trial.objective, unit),
        "Variables": shown(trial.details.get("variables"), ",.0f"),
        "Rows": shown(trial.details.get("rows"), ",.0f"),
        "Fixed": shown(trial.fixed_share, ".0%"),
        "LP gap": shown(trial.lp_gap(best), ".2%"),
        "Nodes": shown(trial.details.get("nodes"), ",.0f"),
        **{stage: shown(_seconds(trial).get(stage), ",.2f", " s") for stage in _STAGES},
    }


def _charts(trials: dict[str, Trial], best: float) -> None:
    methods = alt.Y("Method:N", title=None, scale=alt.Scale(domain=list(trials)))
    height = alt.Step(_BAR_PIXELS)
    times = pd.DataFrame(
        {"Method": method, "Stage": stage, "Seconds": seconds, "order": order}
        for method, trial in trials.items()
        for order, (stage, seconds) in enumerate(_seconds(trial).items())
    )
    colours = alt.Scale(domain=list(_STAGES), range=list(_STAGES.values()))
    left, right = st.columns(2, gap="large")
    left.altair_chart(
        alt.Chart(times, height=height)
        .mark_bar()
        .encode(
            alt.X("Seconds:Q", title="Time, in seconds"),
            methods,
            alt.Color("Stage:N", scale=colours, legend=alt.Legend(title=None, orient="bottom", offset=4)),
            order="order:Q",
            tooltip=["Method", "Stage", alt.Tooltip("Seconds", format=",.2f")],
        )
    )
    gaps = pd.DataFrame({"Method": list(trials), "LP gap": [each.lp_gap(best) for each in trials.values()]})
    if not gaps.dropna().empty:
        right.altair_chart(
            alt.Chart(gaps.dropna(), height=height)
            .mark_bar(color="#009e73")
            .encode(
                alt.X(
                    "LP gap:Q", title="LP gap (smaller is tighter)", axis=alt.Axis(format="%", tickCount=5)
                ),
                methods,
                tooltip=["Method", alt.Tooltip("LP gap", format=".2%")],
            )
        )
