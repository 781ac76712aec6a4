"""Trips that took long to work out, kept by position so that a project need not work them out again."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from spcp.model import InputError, Sites, SiteStatus
from spcp.model.arrays import Floats, Indices, Mask
from spcp.model.distances import Lookup, Matrix
from spcp.text import Names, msg

MAX_TRIPS = 25_000_000


@dataclass(frozen=True, eq=False)
class Routed:
    """Minutes between positions, as rows of (longitude, latitude), on the travel that `fingerprint` names.

    Sites are looked up by position, so one that was moved or added is never given another's trips.
    """

    fingerprint: str
    origins: Floats
    destinations: Floats
    minutes: Floats

    def __post_init__(self) -> None:
        object.__setattr__(self, "minutes", self.matrix.values)
        if self.matrix.shape != (len(self.origins), len(self.destinations)):
            raise InputError(msg("The stored travel times are damaged. Load the roads again."))

    @cached_property
    def matrix(self) -> Matrix:
        return Matrix(self.minutes, "min")

    def lookup(self, sites: Sites) -> Lookup | None:
        """None if a trip that these sites need is missing."""
        served, allowed = trip_ends(sites)
        rows, columns = _found(sites, self.origins), _found(sites, self.destinations)
        if (rows[served] < 0).any() or (columns[allowed] < 0).any():
            return None
        return Lookup(self.matrix, rows, columns)

    def __reduce__(self) -> tuple[Any, ...]:
        """Without the cached matrix, which would double what is sent to a worker."""
        return Routed, (self.fingerprint, self.origins, self.destinations, self.minutes)


def trip_ends(sites: Sites) -> tuple[Mask, Mask]:
    """The sites to serve, and those where a center is allowed."""
    return sites.served, ~sites.having(SiteStatus.FORBIDDEN)


def check_routable(sites: Sites) -> None:
    served, allowed = trip_ends(sites)
    if len(lost := np.flatnonzero((served | allowed) & ~sites.located)):
        raise InputError(
            msg(
                "Roads need positions, and there is none for {sites}. "
                "Give a latitude and a longitude, or use a travel matrix.",
                sites=Names(sites.labels[row] for row in lost),
            )
        )
    if not served.any():
        raise InputError(msg("There is nobody to serve: no site is in a stratum. Put sites in one."))
    if not allowed.any():
        raise InputError(msg("Centers are forbidden at every site. Allow them somewhere, or add candidates."))
    if int(served.sum()) * int(allowed.sum()) > MAX_TRIPS:
        raise InputError(
            msg(
                "{sites} sites and {candidates} candidates make more than {most} trips to route, which is "
                "the limit. Allow centers at fewer places, or split the area.",
                sites=served.sum(),
                candidates=allowed.sum(),
                most=MAX_TRIPS,
            )
        )


def _found(sites: Sites, positions: Floats) -> Indices:
    index = {(lon, lat): row for row, (lon, lat) in enumerate(positions.tolist())}
    pairs = zip(sites.lon.tolist(), sites.lat.tolist(), strict=True)
    return np.array([index.get(pair, -1) for pair in pairs], dtype=np.intp)
