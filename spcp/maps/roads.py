"""Roads on a map: which are open, slowed, closed or cut off, and how the sites join them."""

from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from spcp.maps.scene import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    VERMILION,
    Bounds,
    Points,
    Scene,
    Shapes,
    bounds_of,
)
from spcp.maps.sites import dot_size, drawn_rows, points_at, sites_scene
from spcp.model import Sites
from spcp.model.arrays import Floats, Mask
from spcp.text import Joined, Message, msg
from spcp.travel import Roads
from spcp.travel.roads.closures import closure_shape
from spcp.travel.roads.effects import Effects, effects
from spcp.travel.roads.graph import RoadGraph
from spcp.travel.roads.plane import strung

MOST_SEGMENTS = 25_000
SIMPLIFIED = msg("The roads are drawn simplified. Trips use every one as it is.")
_NEARBY = msg("Only the roads around the chosen site are drawn.")
_MOST_MARKS = 2_000
_SHORT_KM = 0.5
_ROAD, _SLOWED_BY_FILE, _CLOSED_BY_FILE = "#6b5d4f", "#b8a000", "#8b1a1a"

Position = tuple[float, float]


def roads_scene(roads: Roads, sites: Sites, focus: Position | None = None) -> Scene:
    """A large network is simplified, or drawn in full but only around the (longitude, latitude) `focus`."""
    found = roads.diagnostics(sites)
    graph, states = found.graph, effects(roads.network, roads.rules)
    layers: list[Points | Shapes] = [
        *_road_layers(graph, states, found.cut_off_roads.tobytes(), focus),
        *_short_breaks(graph, states),
        *closure_layers(roads, graph, ORANGE, VERMILION),
    ]
    drawn, note = drawn_rows(sites)
    places = np.unique(found.places[drawn])
    walks = (graph.places[places], graph.segments.xy[graph.nodes[places]])
    if len(places):
        lines = strung(*map(graph.layout.plane.to_degrees, walks))
        layers.append(Shapes(msg("Walk to the road"), lines, BLUE, width=1.5, dash="2 4"))
    if not roads.rules.join_crossings and len(crossings := graph.layout.loose_crossings):
        lon, lat = graph.layout.plane.to_degrees(crossings[:_MOST_MARKS]).T
        label = msg("Crossing, not joined ({count})", count=len(crossings))
        layers.append(Points(label, lat, lon, GREEN, "ring", 5, key="crossings"))
    size = dot_size(int(drawn.sum()))
    for key, label, rows, colour, ring in (
        ("far", msg("Far from any road ({count})"), found.far, ORANGE, size + 7),
        (
            "cut off",
            msg("Site cut off ({count})"),
            np.concatenate([found.far[:0], *found.cut_off]),
            PURPLE,
            size + 4,
        ),
    ):
        if len(rows):
            label = label.filled(count=len(rows))
            layers.append(points_at(sites, rows, label, colour=colour, shape="ring", size=ring, key=key))
    layers += [layer for layer in sites_scene(sites).layers if getattr(layer, "shape", "") != "ring"]
    size_note = len(graph.segments) > MOST_SEGMENTS and (SIMPLIFIED if focus is None else _NEARBY)
    return Scene(layers, _bounds(graph, sites, focus), note=Joined(note, size_note, roads.credit))


@lru_cache(maxsize=4)
def open_roads(graph: RoadGraph) -> Shapes:
    """A faint background for a plan."""
    return Shapes(msg("Road"), _drawn(graph, graph.is_open, MOST_SEGMENTS // 2), GREY, width=1)


def closure_layers(roads: Roads, graph: RoadGraph, slowed: str, shut: str) -> list[Points | Shapes]:
    layers: list[Points | Shapes] = []
    for closed, label, colour in ((False, msg("Slowed"), slowed), (True, msg("Closed"), shut)):
        closures = [each for each in roads.rules.closures if (each.slowdown is None) == closed]
        shapes = [(closure_shape(closure), closure) for closure in closures]
        if not shapes:
            continue
        touched = (
            np.isinf(graph.slowdowns) if closed else np.isfinite(graph.slowdowns) & (graph.slowdowns > 1)
        )
        layers.append(Shapes(label, _drawn(graph, touched, MOST_SEGMENTS // 5), colour, width=3.5))
        if areas := [_outline(shape) for shape, _ in shapes if shape.area]:
            layers.append(Shapes(label, shapely.GeometryCollection(areas), colour, 1, "5 4", fill=0.12))
        if points := [(shape, closure) for shape, closure in shapes if not shape.area]:
            lon, lat = shapely.get_coordinates([shape for shape, _ in points]).T
            tips = [
                msg("{name}: {effect}", name=closure.name, effect=closure.effect) for _, closure in points
            ]
            keys = [closure.name for _, closure in points]
            layers.append(
                Points(label, lat, lon, colour, "cross" if closed else "diamond", 8, tips, keys=keys)
            )
    return layers


@lru_cache(maxsize=16)
def drawable(lines: shapely.Geometry, most: int) -> shapely.Geometry:
    """The same lines if they have at most `most` points, or else a likeness that a browser can draw."""
    if shapely.get_num_coordinates(lines) <= most:
        return lines
    points, owners = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    starts = np.flatnonzero(owners[1:] == owners[:-1])
    return _thinned(points[starts], points[starts + 1], most)


@lru_cache(maxsize=4)
def _road_layers(
    graph: RoadGraph, states: Effects, cut_off_roads: bytes, focus: Position | None
) -> list[Shapes]:
    cut_off, usable = np.frombuffer(cut_off_roads, dtype=bool), graph.is_open
    closed, slowed = states.closed[graph.segments.lines], states.slowed[graph.segments.lines] & usable
    unused = ~usable & ~closed & np.isfinite(graph.slowdowns)
    near = _near(graph, focus)
    is_simplified = near.all() and len(near) > MOST_SEGMENTS
    layers = []

    def add(key: str, label: Message, mask: Mask, share: float, colour: str, **style: Any) -> None:
        if mask.any():
            lines = _drawn(graph, mask & near, int(MOST_SEGMENTS * (share if is_simplified else 1)))
            layers.append(Shapes(label, lines, colour, key=key, **style))

    add("unused", msg("Road not used"), unused, 0.2, GREY, width=1, dash="2 3", opacity=0.6)
    label = msg("Slowed by the file ({length})", length=states.km(states.slowed))
    # Beneath the road and wider, so that the road is still there when this layer is switched off.
    add("slowed-by-file", label, slowed, 0.4, _SLOWED_BY_FILE, width=5, opacity=0.45)
    add("road", msg("Road"), usable & ~cut_off, 1.0, _ROAD, width=1.6)
    add("road-cut-off", msg("Road cut off"), cut_off, 0.4, PURPLE, width=3)
    label = msg("Closed by the file ({length})", length=states.km(states.closed))
    add("closed-by-file", label, closed, 0.4, _CLOSED_BY_FILE, width=3, dash="5 5")
    return layers


def _short_breaks(graph: RoadGraph, states: Effects) -> list[Points]:
    """A ford or a fallen bridge is too short to see as a line, though it may cut off a province."""
    network, is_short = graph.layout.network, states.closed & (states.line_km < _SHORT_KM)
    tips = {line: each.label for each in states.broken for line in each.lines[is_short[each.lines]].tolist()}
    if not (lines := list(tips)[:_MOST_MARKS]):
        return []
    middles = np.cumsum(network.point_counts) - (network.point_counts + 1) // 2
    lon, lat = network.points[middles[lines]].T
    label = msg("Short closed stretch ({count})", count=len(tips))
    return [Points(label, lat, lon, _CLOSED_BY_FILE, "ring", 4, [tips[line] for line in lines], key="breaks")]


def _near(graph: RoadGraph, focus: Position | None) -> Mask:
    """The segments to draw."""
    count = len(graph.segments)
    if count <= MOST_SEGMENTS or focus is None:
        return np.ones(count, dtype=bool)
    offsets = graph.segments.ends()[0] - graph.layout.plane.from_degrees(np.array([focus]))
    reach = np.abs(offsets).max(axis=1)
    return reach < np.partition(reach, MOST_SEGMENTS)[MOST_SEGMENTS]


def _bounds(graph: RoadGraph, sites: Sites, focus: Position | None) -> Bounds | None:
    if focus is None and sites.located.any():
        return bounds_of(sites.lat, sites.lon)
    xy = graph.segments.xy if focus is None else graph.segments.ends(_near(graph, focus))[0]
    lon, lat = graph.layout.plane.to_degrees(xy).T
    return bounds_of(lat, lon)


def _drawn(graph: RoadGraph, which: Mask, most: int) -> shapely.Geometry:
    starts, ends = map(graph.layout.plane.to_degrees, graph.segments.ends(which))
    return strung(starts, ends) if len(starts) <= most else _thinned(starts, ends, most)


def _thinned(starts: Floats, ends: Floats, most: int) -> shapely.Geometry:
    """The points in each cell of a grid become one of them. The grid widens until few segments remain."""
    cell = max(np.ptp(starts, axis=0).max(), 1e-6) / 2_000
    while len(starts) > most:
        points = np.vstack([starts, ends])
        column, row = ((points - points.min(axis=0)) // cell).astype(np.int64).T
        _, firsts, cells = np.unique(column << 32 | row, return_index=True, return_inverse=True)
        low, high = np.sort(cells.reshape(2, -1), axis=0)
        pairs = np.unique((low << 32 | high)[low != high])
        starts, ends = points[firsts[pairs >> 32]], points[firsts[pairs & 0xFFFFFFFF]]
        cell *= max(1.3, (len(starts) / most) ** 0.5)
    return shapely.line_merge(strung(starts, ends))


def _outline(area: shapely.Geometry) -> shapely.Geometry:
    west, south, east, north = area.bounds
    return shapely.simplify(area, max(east - west, north - south) / 2_000, preserve_topology=False)
