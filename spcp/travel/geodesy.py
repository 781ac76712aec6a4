"""Shapes on the sphere, kept whole across 180°."""

import math

import numpy as np
import pyproj
import shapely
from shapely.affinity import translate

from spcp.model.arrays import Floats
from spcp.model.distances import EARTH_RADIUS_KM

_SPHERE = pyproj.Geod(a=EARTH_RADIUS_KM * 1000, f=0)
_BEARINGS = np.arange(0.5, 360, 2.0)


def unwrapped(lon: Floats) -> Floats:
    """Longitudes moved by whole turns into the narrowest span: 179 and -179 become 179 and 181."""
    ordered = np.sort(lon)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    west = ordered[(gaps.argmax() + 1) % len(ordered)]
    return np.where(lon < west, lon + 360, lon)


def area_within(lat: Floats, lon: Floats, km: float) -> shapely.Geometry:
    """Everywhere within `km` of one of the points."""
    if km <= 0:
        return shapely.Polygon()
    return shapely.union_all(
        [_disc(north, east, km) for north, east in zip(lat, unwrapped(lon), strict=True)]
    )


def cut_at_antimeridian(shape: shapely.Geometry) -> shapely.Geometry:
    """The same shape with every longitude from -180 to 180, as GIS files need it."""
    west, _, east, _ = shape.bounds
    if shape.is_empty or (west >= -180 and east <= 180):
        return shape
    world = shapely.box(-180, -90, 180, 90)
    return shapely.union_all([translate(shape, turn) & world for turn in (-720, -360, 0, 360)])


def _disc(lat: float, lon: float, km: float) -> shapely.Geometry:
    degrees = math.degrees(km / EARTH_RADIUS_KM)
    poles = [pole for pole in (90, -90) if abs(pole - lat) < degrees]
    if len(poles) == 2:
        world, rest = shapely.box(lon, -90, lon + 360, 90), math.pi * EARTH_RADIUS_KM - km
        return world - _disc(-lat, lon + 180, rest) if rest > 0 else world
    start = np.ones_like(_BEARINGS)
    east, north, _ = _SPHERE.fwd(start * lon, start * lat, _BEARINGS, start * km * 1000)
    east = lon + (east - lon + 180) % 360 - 180
    if not poles:
        return shapely.make_valid(shapely.Polygon(np.column_stack([east, north])))
    rim = np.column_stack([east, north])[np.argsort(east)]
    return shapely.Polygon(
        [(lon - 180, poles[0]), (lon - 180, rim[0, 1]), *rim, (lon + 180, rim[-1, 1]), (lon + 180, poles[0])]
    )
