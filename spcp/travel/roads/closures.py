"""What closures do to the segments that they touch."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from spcp.model import InputError
from spcp.model.arrays import Floats, Indices
from spcp.travel.roads.junctions import Layout
from spcp.travel.roads.plane import scale
from spcp.travel.roads.rules import Closure

# Wide enough to catch a road that the file holds twice, and no other.
_ON_ROAD_M = 0.2
_BARRIER_HALF_M = 0.25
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
        raise InputError(f"The closure '{closure.name}' is neither an area nor a point. Remove it.")
    return shape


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


def _in_area(layout: Layout, shape: shapely.Geometry) -> Spans:
    segments, middle = layout.segments, layout.plane.middle
    # Only the part on the roads' side of the globe, which keeps it off the plane's seam.
    near = shapely.box(middle - 179, -90, middle + 179, 90)
    copies = [shapely.transform(shape, lambda points, by=turn: points + np.array([by, 0])) for turn in _TURNS]
    shape = shapely.union_all([shapely.make_valid(copy) & near for copy in copies])
    area = shapely.make_valid(shapely.transform(shape, layout.plane.from_degrees))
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
