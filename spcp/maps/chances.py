"""Who may need help, on a map: the sites' chances or a list of disasters, and a plan made for them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spcp.maps.plan import new_center_points, plan_scene
from spcp.maps.scene import BLACK, BLUE, GREY, SKY, Points, Scene, Shapes, bounds_of, stratum_style
from spcp.maps.sites import center_points, dot_size, drawn_rows, points_at
from spcp.model import Sites, SiteStatus
from spcp.model.arrays import Floats, Mask
from spcp.project import Scenario
from spcp.project.phrases import percent, trip
from spcp.project.uncertain.chances import unknown_chances
from spcp.project.uncertain.records import Footprint, known_chances

# Darker and larger with the chance, so that the order needs no colour vision.
_SHADES = ("#f2b25c", "#e07b28", "#b3400e", "#661a08")
_RINGS = 4
BASELINE = "Ignoring the chances"


def risk_scene(
    sites: Sites, footprints: Sequence[Footprint] | None = None, trips: Sequence[str] = ()
) -> Scene:
    """The sites by their chances, or by the disasters that hit them. `trips` add a line to their tips."""
    drawn, note = drawn_rows(sites)
    size = dot_size(int(drawn.sum()))
    layers: list[Points] = []
    if footprints is None:
        chances, unknown = known_chances(sites), unknown_chances(sites)
        groups = _classes(chances, size)
    else:
        chances = np.zeros(len(sites))
        for hit in footprints:
            chances[hit.sites] += hit.probability
        unknown = np.isnan(chances)
        groups = [("Site at risk", chances > 0, _SHADES[-1], size)]
        for position, hit in enumerate(footprints):
            style = {"colour": stratum_style(position)[0], "size": size + 2.5 * (1 + position % _RINGS)}
            label = f"{hit.name}: {percent(hit.probability)}"
            layers.append(
                points_at(sites, drawn & hit.sites, label, shape="ring", shown=position < _RINGS, **style)
            )
    groups += [
        ("No chance given yet", unknown, BLUE, size),
        ("Not at risk", (chances == 0) & ~unknown, GREY, size - 1),
    ]
    for label, mask, colour, dot in groups:
        if len(rows := np.flatnonzero(drawn & mask)):
            tips = [
                f"{sites.labels[row]}\nChance: {'not given' if unknown[row] else percent(chances[row])}"
                + (f"\n{trips[row]}" if trips else "")
                for row in rows.tolist()
            ]
            layers.append(points_at(sites, rows, label, colour=colour, size=dot, tips=tips))
    existing = tuple(np.flatnonzero(sites.having(SiteStatus.EXISTING)).tolist())
    layers += center_points(sites, existing, "Existing center", BLACK, "square")
    return Scene(layers, bounds_of(sites.lat, sites.lon), note=note)


def uncertain_plan_scene(scenario: Scenario) -> Scene:
    """The plan's centers over the sites at risk, with those of the plan that ignores the chances."""
    sites, plan, uncertainty = scenario.inputs.sites, scenario.evaluation, scenario.uncertainty
    if uncertainty is None:
        return plan_scene(scenario)
    trips = [
        trip(length, plan.problem.unit) + (f" to {sites.labels[center]}" if center >= 0 else "")
        for length, center in zip(plan.trips.tolist(), plan.assignments.tolist(), strict=True)
    ]
    scene = risk_scene(sites, uncertainty.disasters.footprints if uncertainty.disasters else None, trips)
    baseline = center_points(sites, uncertainty.baseline_centers, BASELINE, SKY, "diamond")
    layers: list[Points | Shapes] = [
        *(layer for layer in plan_scene(scenario).layers if layer.label == "Who goes where"),
        *scene.layers,
        *(replace(layer, captions=None, size=11) for layer in baseline),
        *new_center_points(sites, plan.centers),
    ]
    return replace(scene, layers=layers)


def _classes(chances: Floats, size: float) -> list[tuple[str, Mask, str, float]]:
    """Classes with about as many distinct chances in each, named by the chances that are in them."""
    distinct = np.unique(chances[chances > 0])
    parts = [part for part in np.array_split(distinct, len(_SHADES)) if len(part)]
    classes = []
    for rank, (part, shade) in enumerate(zip(parts, _SHADES[len(_SHADES) - len(parts) :], strict=True)):
        span = " to ".join(dict.fromkeys([percent(part[0]), percent(part[-1])]))
        mask = (chances >= part[0]) & (chances <= part[-1])
        classes.append((f"Chance {span}", mask, shade, size * (1 + rank / 4)))
    return classes[::-1]
