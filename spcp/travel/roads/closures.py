"""Placing the planner's closures, and finding the parts of segments that they touch."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from spcp.model import InputError
from spcp.model.arrays import Floats, Indices
from spcp.text import Number, msg
from spcp.travel.roads.arcs import usable_segments
from spcp.travel.roads.junctions import Layout, layout_of
from spcp.travel.roads.network import Network
from spcp.travel.roads.plane import scale
from spcp.travel.roads.rules import Closure, Rules

# Wide enough to catch a road that the file holds twice, and no other.
_ON_ROAD_M = 0.2
_BARRIER_HALF_M = 0.25
_OFF_JUNCTION_M = 2.0
_TURNS = (-360, 0, 360)


@dataclass(frozen=True, eq=False)
class Spans:
    """Parts of a layout's segments: each runs from the share `starts` to the share `ends` of one."""

    segments: Indices
    starts: Floats
    ends: Floats


@lru_cache(maxsize=64)
def closure_shape(closure: Closure) -> shapely.Geometry:
    shape = shapely.from_wkt(closure.wkt, on_invalid="ignore")
    if shape is None or shape.is_empty or not (shape.geom_type == "Point" or shape.area):
        raise InputError(
            msg("The closure '{name}' is neither an area nor a point. Remove it.", name=closure.name)
        )
    return shape


def point_on_road(network: Network, rules: Rules, lat: float, lon: float, within_m: float) -> str:
    """The WKT of the nearest point of a usable road, clear of junctions so that it is on one road only."""
    layout = layout_of(network, rules)
    xy = layout.plane.from_degrees(np.array([[lon, lat]]))
    which, shares, metres = layout.segments.nearest(xy, usable_segments(network, rules))
    if metres[0] > within_m:
        raise InputError(
            msg(
                "The nearest road is {metres} m from latitude {lat}, longitude {lon}. "
                "Choose a point on the road.",
                metres=Number(metres[0]),
                lat=Number(lat, 5),
                lon=Number(lon, 5),
            )
        )
    margin = np.minimum(_OFF_JUNCTION_M / layout.segments.metres[which], 0.5)
    point = layout.plane.to_degrees(layout.segments.at(which, shares.clip(margin, 1 - margin)))[0]
    return shapely.to_wkt(shapely.Point(point), rounding_precision=8)


def affected(layout: Layout, closure: Closure) -> Spans:
    segments, shape = layout.segments, closure_shape(closure)
    if shape.geom_type != "Point":
        return _in_area(layout, shape)
    xy = layout.plane.from_degrees(shapely.get_coordinates(shape))
    which = segments.tree.query(shapely.Point(xy[0]), "dwithin", _ON_ROAD_M * scale(xy)[0])
    if closure.slowdown is not None:
        which = np.flatnonzero(np.isin(segments.stretches, segments.stretches[which]))
        return Spans(which, np.zeros(len(which)), np.ones(len(which)))
    shares, _ = segments.closest(which, xy.repeat(len(which), axis=0))
    half = _BARRIER_HALF_M / np.maximum(segments.metres[which], _BARRIER_HALF_M)
    return Spans(which, np.maximum(shares - half, 0), np.minimum(shares + half, 1))


def area_on_plane(layout: Layout, shape: shapely.Geometry) -> shapely.Geometry:
    middle = layout.plane.middle
    # Only the part on the roads' side of the globe, which keeps it off the plane's seam.
    near = shapely.box(middle - 179, -90, middle + 179, 90)
    copies = [shapely.transform(shape, lambda points, by=turn: points + np.array([by, 0])) for turn in _TURNS]
    shape = shapely.union_all([shapely.make_valid(copy) & near for copy in copies])
    return shapely.make_valid(shapely.transform(shape, layout.plane.from_degrees))


def _in_area(layout: Layout, shape: shapely.Geometry) -> Spans:
    segments, area = layout.segments, area_on_plane(layout, shape)
    touched = segments.tree.query(area, "intersects")
    shapely.prepare(area)
    whole = shapely.covers(area, segments.shapes[touched])
    parts, owners = shapely.get_parts(segments.shapes[touched[~whole]] & area, return_index=True)
    lines = (shapely.get_dimensions(parts) == 1) & ~shapely.is_empty(parts)
    parts, which = parts[lines], touched[~whole][owners[lines]]
    first, last = (
        segments.closest(which, shapely.get_coordinates(shapely.get_point(parts, end)))[0] for end in (0, -1)
    )
    return Spans(
        np.append(touched[whole], which),
        np.append(np.zeros(whole.sum()), np.minimum(first, last)),
        np.append(np.ones(whole.sum()), np.maximum(first, last)),
    )
