"""The lines in a road file's features: their parts, their lengths, and the obstacles along them."""

import numpy as np
import shapely

from spcp.model import Sites
from spcp.model.arrays import Floats, Indices, Mask
from spcp.travel.geodesy import unwrapped
from spcp.travel.roads.plane import Plane, ground_metres

MARGIN_DEGREES = 0.25
_SPOT_HALF_M = 5.0
_PLANE = Plane(0)


def lines_of(shapes: np.ndarray, outlined: Mask) -> tuple[np.ndarray, Indices]:
    """Each line, and the feature that it is part of. An area that is `outlined` gives its outline."""
    shapes = shapes.copy()
    areas = outlined & (shapely.get_dimensions(shapes) == 2)
    shapes[areas] = shapely.boundary(shapes[areas])
    parts, outer = shapely.get_parts(shapes, return_index=True)
    parts, inner = shapely.get_parts(parts, return_index=True)
    kept = (shapely.get_dimensions(parts) == 1) & (shapely.length(parts) > 0)
    return parts[kept], outer[inner][kept]


def segment_count(lines: np.ndarray) -> int:
    return int(shapely.get_num_coordinates(lines).sum()) - len(lines)


def around(lines: np.ndarray, sites: Sites) -> Mask:
    lon, lat = unwrapped(sites.lon[sites.located]), sites.lat[sites.located]
    west, south, east, north = (shapely.bounds(lines) + np.array([-1, -1, 1, 1]) * MARGIN_DEGREES).T
    across = np.any([(west + turn <= lon.max()) & (east + turn >= lon.min()) for turn in (0, 360)], axis=0)
    return across & (south <= lat.max()) & (north >= lat.min())


def lengths_km(lines: np.ndarray) -> Floats:
    points, owners = shapely.get_coordinates(lines, return_index=True)
    return np.bincount(owners[1:], _steps_m(points) * (owners[1:] == owners[:-1]), len(lines)) / 1000


def cut_at(lines: np.ndarray, spots: np.ndarray) -> tuple[np.ndarray, Indices, tuple[Indices, Indices]]:
    """OpenStreetMap marks a ford or a barrier on a point of the road, which here becomes a short line.

    Gives the lines, the old line that each comes from, and pairs of a short line and its spot.
    """
    points, owners = shapely.get_coordinates(lines, return_index=True)
    at_spot = np.isin(points @ [1, 1j], shapely.get_coordinates(spots) @ [1, 1j])
    cut = np.unique(owners[at_spot])
    whole = np.setdiff1d(np.arange(len(lines)), cut)
    pieces, parents, is_short = lines[whole].tolist(), whole.tolist(), [False] * len(whole)
    for line, start, end in zip(cut, *np.searchsorted(owners, [cut, cut + 1]), strict=True):
        for piece, has_spot in _pieces(points[start:end], at_spot[start:end]):
            pieces.append(shapely.LineString(piece))
            parents.append(line)
            is_short.append(has_spot)
    lines, short = np.array(pieces, dtype=object), np.flatnonzero(is_short)
    on_spot, spot = shapely.STRtree(spots).query(lines[short], "intersects")
    return lines, np.array(parents), (short[on_spot], spot)


def _pieces(points: Floats, at_spot: Mask) -> list[tuple[list[Floats], bool]]:
    pieces = [([points[0]], bool(at_spot[0]))]
    for index, metres in enumerate(_steps_m(points)):
        start, end = points[index : index + 2]
        step = (end - start) * min(_SPOT_HALF_M / max(metres, 1e-9), 0.4)
        for is_edge, edge in ((at_spot[index], start + step), (at_spot[index + 1], end - step)):
            if is_edge:
                pieces[-1][0].append(edge)
                pieces.append(([edge], not pieces[-1][1]))
        pieces[-1][0].append(end)
    return pieces


def _steps_m(points: Floats) -> Floats:
    xy = _PLANE.from_degrees(points)
    return ground_metres(xy[:-1], xy[1:])
