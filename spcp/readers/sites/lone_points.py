"""Sites with no neighbour anywhere near, in a file where every other site has one."""

import numpy as np

from spcp.model.arrays import Floats, Mask
from spcp.model.distances import EARTH_RADIUS_KM, unit_vectors

_LEAST_SITES = 10
_MOST_LONE = 3
_LEAST_KM = 5
_TIMES_FARTHER = 3
_MOST_COMPARED = 1500
_GRID = 40


def lone_points(lat: Floats, lon: Floats) -> tuple[Mask, float]:
    """Those few whose nearest neighbour is 3 times as far as any other site's, and the least such km."""
    lone = np.zeros(len(lat), dtype=bool)
    if len(lat) < _LEAST_SITES:
        return lone, 0.0
    points = unit_vectors(lat, lon)
    standing, crowd = np.arange(len(lat)), np.ones(len(lat), dtype=np.intp)
    if len(lat) > _MOST_COMPARED:
        # One site stands for each cell of a grid, which is fine enough to show a gap of several cells.
        cells = ((points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1) * _GRID).astype(int)
        keys = cells @ (_GRID + 1) ** np.arange(3)
        _, standing, crowd = np.unique(keys, return_index=True, return_counts=True)
    if len(standing) < _LEAST_SITES:
        return lone, 0.0
    nearest = np.empty(len(standing))
    for start in range(0, len(standing), 500):
        cosines = points[standing[start : start + 500]] @ points[standing].T
        np.fill_diagonal(cosines[:, start:], -1)
        nearest[start : start + 500] = EARTH_RADIUS_KM * np.arccos(np.clip(cosines.max(axis=1), -1, 1))
    farthest = np.argsort(-nearest)
    for count in range(1, min(_MOST_LONE, len(standing) // _LEAST_SITES) + 1):
        km = nearest[farthest[count - 1]]
        if km > max(_LEAST_KM, _TIMES_FARTHER * nearest[farthest[count]]):
            found = farthest[:count]
            lone[standing[found[crowd[found] == 1]]] = True
            return lone, float(km)
    return lone, 0.0
