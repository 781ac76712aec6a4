"""Trips as the crow flies."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from spcp.model import InputError, Sites
from spcp.model.distances import GreatCircle, unit_vectors
from spcp.model.errors import listed
from spcp.travel.base import Travel

if TYPE_CHECKING:
    from shapely import Geometry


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
                f"The detour factor is {self.detour}. Give 1 or more: no way beats a straight line."
            )
        if self.speed_kmh is not None and not 0 < self.speed_kmh < math.inf:
            raise InputError(f"The speed is {self.speed_kmh} km/h. Give a speed above 0.")

    @property
    def unit(self) -> str:
        return "km" if self.speed_kmh is None else "min"

    @property
    def _per_km(self) -> float:
        return self.detour if self.speed_kmh is None else self.detour * 60 / self.speed_kmh

    def describe(self) -> str:
        detour = f", lengthened {self.detour:g} times for detours" if self.detour != 1 else ""
        speed = f", at {self.speed_kmh:g} km/h" if self.speed_kmh else ""
        return f"Trips are straight lines{detour}{speed}: roads, rivers and borders are not counted."

    def distances(self, sites: Sites) -> GreatCircle:
        if not sites.located.all():
            raise InputError(
                "Straight lines need positions, and there is none for "
                f"{listed(sites.labels[row] for row in np.flatnonzero(~sites.located))}. "
                "Give a latitude and a longitude, or use a travel matrix."
            )
        vectors = unit_vectors(sites.lat, sites.lon)
        return GreatCircle(vectors, vectors, self._per_km, self.unit)

    def coverage(self, sites: Sites, centers: Sequence[int], radius: float) -> "Geometry":
        # Shapely and PROJ are slow to import, and a solve does not need them.
        from spcp.travel.geodesy import area_within

        return area_within(sites.lat[list(centers)], sites.lon[list(centers)], radius / self._per_km)
