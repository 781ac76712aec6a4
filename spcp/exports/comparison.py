"""Scenarios beside each other as one HTML file, like the briefing of a single plan."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from spcp.compare import Comparison, Measure, compare, tables
from spcp.compare.comparison import letter
from spcp.exports import wording
from spcp.exports.page import render
from spcp.maps.comparison import overlay_scene, side_by_side
from spcp.maps.scene import Bounds
from spcp.project import Scenario
from spcp.project.phrases import trip

Said = TypeVar("Said")

_WIDE = 1.6


def comparison_briefing(
    scenarios: Sequence[Scenario],
    title: str = "",
    notice: str = "",
    weights: Mapping[str, float] | None = None,
    within: float | None = None,
) -> bytes:
    """The first scenario is the one that the others are measured against."""
    comparison = compare(scenarios, weights, within)
    scenes = side_by_side(scenarios)
    plans = [
        {
            "title": name,
            "scene": scene if scenario.inputs.sites.located.any() else None,
            "proof": wording.proof(scenario),
            "centers": wording.placed_center_rows(scenario),
        }
        for name, scenario, scene in zip(comparison.titles, scenarios, scenes, strict=True)
    ]
    return render(
        "comparison.html",
        title=title or "Scenarios compared",
        subtitle=f"{len(scenarios)} scenarios compared",
        notice=notice,
        scores=tables.scenario_rows(comparison),
        weights=tables.weights_sentence(comparison),
        differences=tables.difference_notes(comparison),
        warnings=_said_once(scenarios, wording.warnings),
        plans=plans,
        is_wide=len(scenarios) <= 2 and _is_wide(scenes[0].bounds),
        bars=_bars(comparison),
        measures=[
            (tables.measure_title(comparison, measure), tables.measure_rows(comparison, measure))
            for measure in Measure
        ],
        changes=[_changes(comparison, place) for place in range(1, len(scenarios))],
        recurring=tables.recurring_rows(comparison) if len(scenarios) > 2 else [],
        assumptions=_said_once(scenarios, wording.assumptions),
        left_out=_grouped(scenarios, lambda scenario: [wording.left_out(scenario.inputs.sites)]),
    )


def _changes(comparison: Comparison, place: int) -> dict[str, Any]:
    before, after = comparison.scenarios[0], comparison.scenarios[place]
    gains, losses = tables.site_change_rows(before, after, most=5)
    scene = overlay_scene(before, after)
    return {
        "title": comparison.titles[place],
        "scene": scene if scene.bounds else None,
        "centers": tables.center_change_rows(before, after),
        "sentence": tables.site_change_sentence(before, after),
        "gains": gains,
        "losses": losses,
    }


def _bars(comparison: Comparison) -> dict[str, list[dict[str, Any]]]:
    """Each stratum's worst trips on one scale, which leaves out those in another unit."""
    trips = {
        name: {
            letter(place): figure.value
            for place, figure in enumerate(comparison.figures(name, Measure.WORST))
            if figure.value is not None and figure.unit == comparison.unit
        }
        for name in comparison.strata
    }
    longest = max(
        (value for bars in trips.values() for value in bars.values() if value < math.inf), default=0
    )
    return {
        name: [
            {
                "letter": mark,
                "share": value / longest if 0 < value < math.inf else 0,
                "text": trip(value, comparison.unit),
            }
            for mark, value in bars.items()
        ]
        for name, bars in trips.items()
        if bars
    }


def _is_wide(bounds: Bounds | None) -> bool:
    """The maps of a wide region are larger one above the other than side by side."""
    if bounds is None:
        return False
    west, south, east, north = bounds
    return (east - west) * math.cos(math.radians((south + north) / 2)) > _WIDE * (north - south)


def _grouped(scenarios: Sequence[Scenario], say: Callable[[Scenario], list[Said]]) -> list[tuple[str, Said]]:
    """Each thing once, with the letters of the scenarios that it holds for; none if it holds for all."""
    said = [say(scenario) for scenario in scenarios]
    grouped: list[tuple[str, Said]] = []
    for position in range(max(map(len, said))):
        for item in (items[position] for items in said if position < len(items)):
            letters = [letter(place) for place, items in enumerate(said) if item in items]
            if (entry := ("" if len(letters) == len(said) else ", ".join(letters), item)) not in grouped:
                grouped.append(entry)
    return grouped


def _said_once(scenarios: Sequence[Scenario], say: Callable[[Scenario], list[str]]) -> list[str]:
    return [f"{letters}: {line}" if letters else line for letters, line in _grouped(scenarios, say)]
