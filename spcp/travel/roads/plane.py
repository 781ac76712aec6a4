"""Roads on a flat sheet. Mercator keeps angles, so what is nearest on it is nearest on the ground."""

from dataclasses import dataclass

import numpy as np
import shapely

from spcp.model.arrays import Floats
from spcp.model.distances import EARTH_RADIUS_KM

_RADIUS_M = EARTH_RADIUS_KM * 1000
_FARTHEST_LATITUDE = 89.9


@dataclass(frozen=True)
class Plane:
    """Metres at the equator, with the seam opposite the longitude `middle`. Points are rows of two."""

    middle: float

    def from_degrees(self, points: Floats) -> Floats:
        east = (points[:, 0] - self.middle + 180) % 360 - 180
        north = np.clip(points[:, 1], -_FARTHEST_LATITUDE, _FARTHEST_LATITUDE)
        return _RADIUS_M * np.column_stack([np.radians(east), np.arcsinh(np.tan(np.radians(north)))])

    def to_degrees(self, xy: Floats) -> Floats:
        return np.column_stack([np.degrees(xy[:, 0] / _RADIUS_M) + self.middle, np.degrees(_latitude(xy))])


def scale(xy: Floats) -> Floats:
    """How long a metre on the ground is on the plane."""
    return np.cosh(xy[:, 1] / _RADIUS_M)


def ground_metres(starts: Floats, ends: Floats) -> Floats:
    """The great-circle distance."""
    first, second = _latitude(starts), _latitude(ends)
    across = np.sin((ends[:, 0] - starts[:, 0]) / _RADIUS_M / 2) ** 2
    haversine = np.sin((second - first) / 2) ** 2 + np.cos(first) * np.cos(second) * across
    return 2 * _RADIUS_M * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def in_space(xy: Floats) -> Floats:
    """Metres from the middle of the globe, along three axes."""
    lon, lat = xy[:, 0] / _RADIUS_M, _latitude(xy)
    return _RADIUS_M * np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def between(starts: Floats, ends: Floats, shares: Floats) -> Floats:
    """Exactly the start at a share of 0, and exactly the end at 1."""
    return starts * (1 - shares[:, None]) + ends * shares[:, None]


def strung(starts: Floats, ends: Floats) -> shapely.Geometry:
    """Segments as a MultiLineString, with those that follow on from each other in one line."""
    if not len(starts):
        return shapely.MultiLineString()
    begins = np.append(True, (starts[1:] != ends[:-1]).any(axis=1))
    kept = np.column_stack([begins, np.ones_like(begins)])
    lines = np.repeat(np.cumsum(begins) - 1, kept.sum(axis=1))
    return shapely.multilinestrings(
        shapely.linestrings(np.stack([starts, ends], axis=1)[kept], indices=lines)
    )


def _latitude(xy: Floats) -> Floats:
    return np.arctan(np.sinh(xy[:, 1] / _RADIUS_M))
