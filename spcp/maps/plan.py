"""A plan on a map: its centers, who goes where, and each stratum's reach."""

import math

import numpy as np
import shapely

from spcp.maps.scene import BLACK, DARK_GREY, GREY, Points, Scene, Shapes, bounds_of, stratum_style
from spcp.maps.sites import center_points, dot_size, drawn_rows, points_at
from spcp.model import Sites
from spcp.model.arrays import Indices, Mask
from spcp.project import Scenario
from spcp.project.phrases import trip

_CENTER_COLOUR = "#ffd21f"
_STRATA_SHOWN_AT_FIRST = 5


def plan_scene(scenario: Scenario) -> Scene:
    sites, plan = scenario.inputs.sites, scenario.evaluation
    unit = plan.problem.unit
    drawn, note = drawn_rows(sites)
    size = dot_size(int(drawn.sum()))
    served = np.flatnonzero(drawn & sites.served)
    linked = served[(plan.assignments[served] >= 0) & sites.located[plan.assignments[served]]]
    tips = [
        f"{sites.labels[row]}\n{trip(plan.trips[row], unit)}"
        + (f" to {sites.labels[center]}" if center >= 0 else "")
        for row, center in zip(served, plan.assignments[served], strict=True)
    ]
    layers: list[Points | Shapes] = [
        Shapes(
            "Who goes where",
            _links(sites, linked, plan.assignments[linked]),
            DARK_GREY,
            width=1,
            opacity=0.5 if len(linked) <= 500 else 0.2,
        )
    ]
    for position, name in enumerate(plan.problem.strata):
        layers += _stratum_layers(scenario, name, position, drawn)
    if len(others := np.flatnonzero(drawn & ~sites.served)):
        names = [sites.labels[row] for row in others]
        layers.append(
            points_at(sites, others, "Site in no stratum", colour=GREY, size=size - 0.5, tips=names)
        )
    layers.append(
        points_at(sites, served, "Site", size=size, tips=tips, keys=[sites.ids[row] for row in served])
    )
    layers += center_points(sites, tuple(plan.problem.existing), "Existing center", BLACK, "square")
    layers += new_center_points(sites, plan.centers)
    return Scene(layers, bounds_of(sites.lat, sites.lon), note=note)


def new_center_points(sites: Sites, centers: tuple[int, ...]) -> list[Points]:
    return center_points(sites, centers, "New center", _CENTER_COLOUR)


def _stratum_layers(scenario: Scenario, name: str, position: int, drawn: Mask) -> list[Points | Shapes]:
    sites, travel, plan = scenario.inputs.sites, scenario.inputs.travel, scenario.evaluation
    if name not in plan.worst_sites or math.isinf(radius := plan.radii[name]):
        return []
    label = f"{name}: within {trip(radius, plan.problem.unit)}"
    colour, dash = stratum_style(position)
    shown = position < _STRATA_SHOWN_AT_FIRST
    layers: list[Points | Shapes] = []
    if (reach := travel.coverage(sites, plan.open_centers, radius)) is not None:
        layers.append(Shapes(label, reach, colour, dash=dash, fill=0.07, shown=shown))
    else:
        ring = dot_size(int(drawn.sum())) + 2.5 * (1 + position % _STRATA_SHOWN_AT_FIRST)
        within = drawn & plan.problem.strata[name]
        layers.append(points_at(sites, within, label, colour=colour, shape="ring", size=ring, shown=shown))

    worst = np.array([plan.worst_sites[name]])
    center = plan.assignments[worst]
    if sites.located[worst].all() and sites.located[center].all():
        route = travel.route(sites, int(worst[0]), int(center[0]))
        way = _links(sites, worst, center) if route is None else route
        layers.append(Shapes(label, way, colour, width=5, shown=shown))
    return layers


def _links(sites: Sites, rows: Indices, centers: Indices) -> shapely.Geometry:
    """Straight lines, each the short way round the globe."""
    ends = np.column_stack([sites.lon[centers], sites.lat[centers]])
    east = ends[:, 0] + (sites.lon[rows] - ends[:, 0] + 180) % 360 - 180
    starts = np.column_stack([east, sites.lat[rows]])
    return shapely.MultiLineString(list(np.stack([ends, starts], axis=1)))
