"""A plan on a map: its centers, who goes where, and each stratum's reach."""

import math
from dataclasses import replace

import numpy as np
import shapely

from spcp.maps.roads import MOST_SEGMENTS, SIMPLIFIED, closure_layers, drawable, open_roads
from spcp.maps.scene import BLACK, DARK_GREY, GREY, Points, Scene, Shapes, bounds_of, stratum_style
from spcp.maps.sites import center_points, dot_size, drawn_rows, points_at
from spcp.model import Sites
from spcp.model.arrays import Indices, Mask
from spcp.project import Scenario
from spcp.text import Joined, Shown, Text, Trip, msg
from spcp.travel import Roads

_CENTER_COLOUR = "#ffd21f"
_STRATA_SHOWN_AT_FIRST = 5
_POINTS_OF_DENSE_ROADS = 2_000
_NESTED = msg("Shorter radii lie on top.")
LINKS = "links"


def plan_scene(scenario: Scenario) -> Scene:
    sites, plan = scenario.inputs.sites, scenario.evaluation
    drawn, note = drawn_rows(sites)
    notes: list[Shown] = [note]
    size = dot_size(int(drawn.sum()))
    served = np.flatnonzero(drawn & sites.served)
    linked = served[(plan.assignments[served] >= 0) & sites.located[plan.assignments[served]]]
    tips = [trip_tip(scenario, row) for row in served.tolist()]
    links = Shapes(
        msg("Who goes where"),
        _links(sites, linked, plan.assignments[linked]),
        DARK_GREY,
        width=1,
        opacity=0.5 if len(linked) <= 500 else 0.2,
        key=LINKS,
    )
    layers: list[Points | Shapes] = [links]
    if isinstance(travel := scenario.inputs.travel, Roads):
        graph, _ = travel.graph(sites)
        # In greys, since every colour may stand for a stratum.
        closures = closure_layers(travel, graph, GREY, BLACK)
        links = replace(links, dash="2 4")
        layers = [open_roads(graph), links, *closures, *_layers_on_roads(scenario)]
        notes.append(_NESTED if len(plan.worst_sites) > 1 else "")
        notes.append(SIMPLIFIED if len(graph.segments) > MOST_SEGMENTS // 2 else "")
    else:
        for position, name in enumerate(plan.problem.strata):
            layers += _stratum_layers(scenario, name, position, drawn)
    others = {
        msg("Site in no stratum"): sites.unserved,
        msg("Place for a center"): ~sites.served & ~sites.unserved,
    }
    for label, mask in others.items():
        if len(rows := np.flatnonzero(drawn & mask)):
            names = [sites.labels[row] for row in rows]
            layers.append(points_at(sites, rows, label, colour=GREY, size=size - 0.5, tips=names))
    layers.append(
        points_at(sites, served, msg("Site"), size=size, tips=tips, keys=[sites.ids[row] for row in served])
    )
    layers += center_points(sites, tuple(plan.problem.existing), msg("Existing center"), BLACK, "square")
    layers += new_center_points(sites, plan.centers)
    return Scene(layers, bounds_of(sites.lat, sites.lon), note=Joined(*notes, travel.credit))


def trip_tip(scenario: Scenario, row: int) -> Text:
    labels, plan = scenario.inputs.sites.labels, scenario.evaluation
    trip = Trip(float(plan.trips[row]), plan.problem.unit)
    if (center := plan.assignments[row]) < 0:
        return msg("{site}\n{trip}", site=labels[row], trip=trip)
    return msg("{site}\n{trip} to {center}", site=labels[row], trip=trip, center=labels[center])


def new_center_points(sites: Sites, centers: tuple[int, ...]) -> list[Points]:
    return center_points(sites, centers, msg("New center"), _CENTER_COLOUR)


def _stratum_layers(scenario: Scenario, name: str, position: int, drawn: Mask) -> list[Points | Shapes]:
    sites, travel, plan = scenario.inputs.sites, scenario.inputs.travel, scenario.evaluation
    if not _has_radius(scenario, name):
        return []
    label = _label(scenario, name)
    colour, dash = stratum_style(position)
    shown = position < _STRATA_SHOWN_AT_FIRST
    layers: list[Points | Shapes] = []
    if (reach := travel.coverage(sites, plan.open_centers, plan.radii[name])) is not None:
        layers.append(Shapes(label, reach, colour, dash=dash, fill=0.07, shown=shown, key=f"stratum:{name}"))
    else:
        ring = dot_size(int(drawn.sum())) + 2.5 * (1 + position % _STRATA_SHOWN_AT_FIRST)
        within = drawn & plan.problem.strata[name]
        layers.append(
            points_at(
                sites,
                within,
                label,
                colour=colour,
                shape="ring",
                size=ring,
                shown=shown,
                key=f"stratum:{name}",
            )
        )
    if (way := _worst_trip(scenario, name)) is not None:
        layers.append(Shapes(label, way, colour, width=5, shown=shown, key=f"stratum:{name}"))
    return layers


def _layers_on_roads(scenario: Scenario) -> list[Shapes]:
    """A shorter radius covers part of what a longer one does, so it is drawn over it."""
    sites, travel, plan = scenario.inputs.sites, scenario.inputs.travel, scenario.evaluation
    positions = {name: position for position, name in enumerate(plan.problem.strata)}
    names = sorted(
        (name for name in positions if _has_radius(scenario, name)), key=lambda name: -plan.radii[name]
    )
    reaches, ways = [], []
    for name in names:
        label, (colour, _) = _label(scenario, name), stratum_style(positions[name])
        shown = positions[name] < _STRATA_SHOWN_AT_FIRST
        reach = travel.coverage(sites, plan.open_centers, plan.radii[name])
        lines = drawable(reach, 2 * MOST_SEGMENTS // max(len(names), 2))
        is_dense = shapely.get_num_coordinates(lines) > _POINTS_OF_DENSE_ROADS
        reaches.append(
            Shapes(
                label, lines, colour, 1.5 if is_dense else 3.5, opacity=1, shown=shown, key=f"stratum:{name}"
            )
        )
        if (way := _worst_trip(scenario, name)) is not None:
            ways.append(Shapes(label, way, BLACK, width=9, opacity=1, shown=shown, key=f"stratum:{name}"))
            ways.append(Shapes(label, way, colour, width=5, opacity=1, shown=shown, key=f"stratum:{name}"))
    return reaches + ways


def _has_radius(scenario: Scenario, name: str) -> bool:
    return name in scenario.evaluation.worst_sites and math.isfinite(scenario.evaluation.radii[name])


def _label(scenario: Scenario, name: str) -> Text:
    radius = Trip(scenario.evaluation.radii[name], scenario.inputs.travel.unit)
    return msg("{stratum}: within {radius}", stratum=name, radius=radius)


def _worst_trip(scenario: Scenario, name: str) -> shapely.Geometry | None:
    sites, plan = scenario.inputs.sites, scenario.evaluation
    worst = np.array([plan.worst_sites[name]])
    center = plan.assignments[worst]
    if not (sites.located[worst].all() and sites.located[center].all()):
        return None
    route = scenario.inputs.travel.route(sites, int(worst[0]), int(center[0]))
    return _links(sites, worst, center) if route is None else route


def _links(sites: Sites, rows: Indices, centers: Indices) -> shapely.Geometry:
    """Straight lines, each the short way round the globe."""
    ends = np.column_stack([sites.lon[centers], sites.lat[centers]])
    east = ends[:, 0] + (sites.lon[rows] - ends[:, 0] + 180) % 360 - 180
    starts = np.column_stack([east, sites.lat[rows]])
    return shapely.MultiLineString(list(np.stack([ends, starts], axis=1)))
