"""Charts. Vega reads dots and brackets in a field's name as a path, so names appear only as values."""

import math
from collections.abc import Sequence
from itertools import cycle, islice
from typing import Any

import altair as alt
import pandas as pd
import streamlit as st

from spcp.compare import Comparison, Measure
from spcp.compare.comparison import letter
from spcp.compare.counts import Curve
from spcp.compare.weights import WeightRange
from spcp.maps.scene import PALETTE, stratum_style
from spcp.project import Scenario
from spcp.report.comparison import measure_title, titles
from spcp.report.differences import compared_text
from spcp.text import Message, Trip, msg
from spcp.ui.text import words

Chart = alt.LayerChart | alt.FacetChart
# The page's own colour of text, light or dark.
_INK = "currentColor"
_LINE_HEIGHT = 290


def show_chart(chart: Chart) -> None:
    st.altair_chart(chart, width="stretch")


def measure_chart(comparison: Comparison, measure: Measure, strata: Sequence[str]) -> Chart:
    """A bar for each stratum and scenario. Trips in another unit, and those with no end, have none."""
    unit = "%" if measure == Measure.SHARE else comparison.unit
    names = [words(each) for each in titles(comparison)]
    bars: list[dict[str, Any]] = [
        {
            "stratum": stratum,
            "scenario": names[place],
            "figure": words(compared_text(figure)),
            "length": figure.value if figure.unit == unit and figure.value not in (None, math.inf) else 0,
            "caption": f"{letter(place)}  {words(compared_text(figure))}",
        }
        for stratum in strata
        for place, figure in enumerate(comparison.figures(stratum, measure))
    ]
    heading = measure_title(comparison, measure)
    title = words(heading if unit == "%" else msg("{figure}, in {unit}", figure=heading, unit=unit))
    longest = 1 if unit == "%" else max(bar["length"] for bar in bars) or 1
    base = alt.Chart(pd.DataFrame(bars)).encode(
        x=alt.X("length:Q", title=title)
        .scale(domain=[0, longest * 1.22], nice=False)
        .axis(**{"format": "%", "values": [0, 0.25, 0.5, 0.75, 1]} if unit == "%" else {"tickCount": 8}),
        y=alt.Y("stratum:N", sort=None, title=None).axis(labelLimit=220),
        yOffset=alt.YOffset("scenario:N", sort=None),
        tooltip=_tips(stratum=msg("Stratum"), scenario=msg("Scenario"), figure=msg("Figure")),
    )
    colours = list(islice(cycle(PALETTE), len(names)))
    colour = alt.Color("scenario:N", title=None).scale(domain=list(names), range=colours)
    return alt.layer(
        base.mark_bar().encode(color=colour.legend(orient="top", labelLimit=240, columns=4)),
        base.mark_text(align="left", dx=5, dy=2, color=_INK, fontSize=12).encode(text="caption:N"),
    ).properties(height=110 + 20 * (len(names) // 4) + 22 * len(bars))


def curve_chart(curve: Curve) -> Chart:
    counts = [plan.inputs.p for plan in curve.plans]
    x = alt.X("at:Q", title=words(msg("New centers"))).scale(zero=False, nice=False, padding=12)
    ticks = counts[:: len(counts) // 25 + 1]
    return alt.layer(
        _radius_lines(
            list(zip(counts, curve.plans, strict=True)), x.axis(values=ticks, format="d"), point=True
        )
    )


def weight_chart(answer: WeightRange) -> Chart:
    """Each stratum's radius holds still, then jumps where the plan changes."""
    steps = [(end, each.plan) for each in answer.stretches for end in (each.low, each.high)]
    middle = steps[0][0] * 10
    ticks = [middle * factor for factor in (0.1, 0.2, 0.5, 1, 2, 5, 10)]
    x = (
        alt.X("at:Q", title=words(msg("Weight")))
        .scale(type="log", nice=False)
        .axis(values=ticks, format=".3~r")
    )
    layers = [_radius_lines(steps, x)]
    if answer.weight:
        own = alt.Chart(pd.DataFrame([{"at": answer.weight, "caption": words(msg("your weight"))}])).encode(
            x=x
        )
        layers += [
            own.mark_rule(color=_INK),
            own.mark_text(color=_INK, align="left", dx=5, dy=-8).encode(
                text="caption:N", y=alt.value("height")
            ),
        ]
    return alt.layer(*layers)


def _tips(**titles: Message) -> list[alt.Tooltip]:
    return [alt.Tooltip(f"{field}:N", title=words(title)) for field, title in titles.items()]


def _radius_lines(plans: Sequence[tuple[float, Scenario]], x: alt.X, **mark: Any) -> alt.Chart:
    problem = plans[0][1].evaluation.problem
    styles = {
        name: stratum_style(place) for place, name in enumerate(problem.strata) if problem.strata[name].any()
    }
    points = [
        {
            "stratum": name,
            "plan": words(plan.name),
            "trip": words(Trip(plan.evaluation.radii[name], problem.unit)),
            "at": at,
            "step": step,
            "radius": radius if math.isfinite(radius := plan.evaluation.radii[name]) else math.nan,
        }
        for step, (at, plan) in enumerate(plans)
        for name in styles
    ]
    colours = [colour for colour, _ in styles.values()]
    dashes = [[int(length) for length in dash.split()] or [1, 0] for _, dash in styles.values()]
    legend = alt.Legend(title=None, orient="right", labelLimit=200, symbolType="stroke", symbolSize=400)
    return (
        alt.Chart(pd.DataFrame(points), height=_LINE_HEIGHT)
        .mark_line(strokeWidth=2.5, **mark)
        .encode(
            x=x,
            y=alt.Y("radius:Q", title=words(msg("Worst trip, in {unit}", unit=problem.unit))),
            order="step:Q",
            color=alt.Color("stratum:N", legend=legend).scale(domain=list(styles), range=colours),
            strokeDash=alt.StrokeDash("stratum:N", legend=legend).scale(domain=list(styles), range=dashes),
            tooltip=_tips(plan=msg("Plan"), stratum=msg("Stratum"), trip=msg("Worst trip")),
        )
    )
