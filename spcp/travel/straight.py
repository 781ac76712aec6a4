"""Trips as the crow flies."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from spcp.model import InputError, Sites
from spcp.model.distances import GreatCircle, unit_vectors
from spcp.text import English, Names, msg
from spcp.travel.base import Travel

if TYPE_CHECKING:
    from shapely import Geometry

# By whether there is a detour factor, and whether there is a speed.
_DESCRIPTIONS = {
    (False, False): msg("Trips are straight lines: roads, rivers and borders are not counted."),
    (False, True): msg(
        "Trips are straight lines, at {speed} km/h: roads, rivers and borders are not counted."
    ),
    (True, False): msg(
        "Trips are straight lines, lengthened {detour} times for detours: roads, rivers and borders are not "
        "counted."
    ),
    (True, True): msg(
        "Trips are straight lines, lengthened {detour} times for detours, at {speed} km/h: roads, rivers and "
        "borders are not counted."
    ),
}


@dataclass(frozen=True, eq=False)
class StraightLine(Travel):
    """Great-circle km times `detour`; minutes where there is a speed."""

    kind = "straight"
    has_coverage = True
    detour: float = 1.0
    speed_kmh: float | None = None

    def __post_init__(self) -> None:
        if not 1 <= self.detour < math.inf:
            raise InputError(
                msg(
                    "The detour factor is {detour}. Give 1 or more: no way beats a straight line.",
                    detour=self.detour,
                )
            )
        if self.speed_kmh is not None and not 0 < self.speed_kmh < math.inf:
            raise InputError(msg("The speed is {speed} km/h. Give a speed above 0.", speed=self.speed_kmh))

    @property
    def unit(self) -> str:
        return "km" if self.speed_kmh is None else "min"

    @property
    def _per_km(self) -> float:
        return self.detour if self.speed_kmh is None else self.detour * 60 / self.speed_kmh

    def describe(self) -> English:
        sentence = _DESCRIPTIONS[self.detour != 1, self.speed_kmh is not None]
        return English(sentence.filled(detour=self.detour, speed=self.speed_kmh))

    def distances(self, sites: Sites) -> GreatCircle:
        if not sites.located.all():
            raise InputError(
                msg(
                    "Straight lines need positions, and there is none for {sites}. Give a latitude and a "
                    "longitude, or use a travel matrix.",
                    sites=Names(sites.labels[row] for row in np.flatnonzero(~sites.located)),
                )
            )
        vectors = unit_vectors(sites.lat, sites.lon)
        return GreatCircle(vectors, vectors, self._per_km, self.unit)

    def coverage(self, sites: Sites, centers: Sequence[int], radius: float) -> "Geometry":
        # Shapely and PROJ are slow to import, and a solve does not need them.
        from spcp.travel.geodesy import area_within

        return area_within(sites.lat[list(centers)], sites.lon[list(centers)], radius / self._per_km)
