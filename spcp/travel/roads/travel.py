"""Trips along a road network. SciPy and Shapely load only when there is routing or drawing to do."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from spcp.model import UNWATCHED, InputError, Sites, SiteStatus, Watch
from spcp.model.arrays import Floats, Indices, Mask, frozen
from spcp.model.distances import Lookup, Matrix
from spcp.model.errors import counted, listed
from spcp.text import Shown, msg
from spcp.travel.base import Travel
from spcp.travel.roads.network import Network
from spcp.travel.roads.rules import Rules

if TYPE_CHECKING:
    from shapely import Geometry

    from spcp.travel.roads.graph import RoadGraph

MAX_TRIPS = 25_000_000
_ELSEWHERE_KM = 50


@dataclass(frozen=True, eq=False)
class Routed:
    """Minutes between positions, as rows of (longitude, latitude), on the roads that `fingerprint` names.

    Sites are looked up by position, so one that was moved or added is never given another's trips.
    """

    fingerprint: str
    origins: Floats
    destinations: Floats
    minutes: Floats

    def __post_init__(self) -> None:
        object.__setattr__(self, "minutes", self.matrix.values)
        if self.matrix.shape != (len(self.origins), len(self.destinations)):
            raise InputError("The stored travel times are damaged. Load the roads again.")

    @cached_property
    def matrix(self) -> Matrix:
        return Matrix(self.minutes, "min")

    def __reduce__(self) -> tuple[Any, ...]:
        """Without the cached matrix, which would double what is sent to a worker."""
        return Routed, (self.fingerprint, self.origins, self.destinations, self.minutes)


@dataclass(frozen=True, eq=False)
class Roads(Travel):
    """Minutes by the quickest way, with a straight walk between each site and its nearest road."""

    kind = "roads"
    has_coverage = True
    network: Network
    rules: Rules = field(default_factory=Rules)
    routed: Routed | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        # Every speed is written out, so that a saved project does not change with the presets.
        speeds = {name: self.rules.speed(name) for name in self.network.class_names}
        object.__setattr__(self, "rules", replace(self.rules, speeds_kmh=speeds))
        if self.routed and self.routed.fingerprint != self._fingerprint():
            object.__setattr__(self, "routed", None)

    @property
    def unit(self) -> str:
        return "min"

    @property
    def credit(self) -> Shown | None:
        if self.network.from_openstreetmap:
            return msg("Roads © OpenStreetMap contributors (ODbL, openstreetmap.org/copyright).")
        return None

    def with_rules(self, **changes: Any) -> Self:
        return replace(self, rules=replace(self.rules, **changes))

    def describe(self) -> str:
        rules = self.rules
        speeds = sorted({speed for speed in rules.speeds_kmh.values() if speed}) or [0]
        at = f"{speeds[0]:g}" + (f" to {speeds[-1]:g}" if speeds[1:] else "")
        closures = listed(f"{closure.name} ({closure.effect})" for closure in rules.closures)
        return (
            f"Trips are minutes of {rules.mode} on the roads of {self.network.file_name}, at {at} km/h, "
            f"with a walk to and from the road at {rules.off_road_kmh:g} km/h."
            + (f" Closures: {closures}." if closures else "")
        )

    def caveats(self, sites: Sites) -> list[str]:
        from spcp.travel.roads.diagnostics import survey

        return survey(self, sites).warnings

    def is_prepared(self, sites: Sites) -> bool:
        return self._lookup(sites) is not None

    def distances(self, sites: Sites) -> Lookup:
        return self._lookup(sites) or self.prepared(sites).distances(sites)

    def prepared(self, sites: Sites, watch: Watch = UNWATCHED) -> Self:
        if self.is_prepared(sites):
            return self
        served, allowed = _needed(sites)
        _check(sites, served, allowed)
        watch.checkpoint("Joining the sites to the roads", 0)
        graph, places = self.graph(sites)
        if (km := graph.joins.metres.min() / 1000) > _ELSEWHERE_KM:
            raise InputError(
                f"No site is within {km:,.0f} km of a usable road of {self.network.file_name}. Load the "
                "roads of this area, or check that latitude and longitude are not exchanged."
            )
        origins, first_served = np.unique(places[served], return_index=True)
        destinations, first_allowed = np.unique(places[allowed], return_index=True)
        minutes = frozen(graph.minutes(origins, destinations, watch), np.float64)
        positions = np.column_stack([sites.lon, sites.lat])
        ends = positions[served][first_served], positions[allowed][first_allowed]
        return replace(self, routed=Routed(self._fingerprint(), *ends, minutes))

    def coverage(self, sites: Sites, centers: Sequence[int], radius: float) -> "Geometry":
        from spcp.travel.roads.diagnostics import roads_within

        graph, places = self.graph(sites)
        return roads_within(graph, tuple(places[list(centers)].tolist()), radius)

    def route(self, sites: Sites, site: int, center: int) -> "Geometry | None":
        from spcp.travel.roads.diagnostics import way

        graph, places = self.graph(sites)
        return way(graph, int(places[site]), int(places[center]))

    def graph(self, sites: Sites) -> tuple["RoadGraph", Indices]:
        """The graph, and each site's place in it: -1 with no position, and shared at one position."""
        from spcp.travel.roads.graph import road_graph

        places = np.full(len(sites), -1)
        positions, places[sites.located] = np.unique(
            (sites.lon + 1j * sites.lat)[sites.located], return_inverse=True
        )
        return road_graph(self.network, self.rules, positions.tobytes()), places

    def _lookup(self, sites: Sites) -> Lookup | None:
        if self.routed is None:
            return None
        served, allowed = _needed(sites)
        rows, columns = _found(sites, self.routed.origins), _found(sites, self.routed.destinations)
        if (rows[served] < 0).any() or (columns[allowed] < 0).any():
            return None
        return Lookup(self.routed.matrix, rows, columns)

    def _fingerprint(self) -> str:
        rules = self.rules
        content = [
            self.network.digest,
            rules.mode,
            list(rules.speeds_kmh.values()),
            [float(rules.off_road_kmh), float(rules.join_m), bool(rules.join_crossings)],
            [[closure.wkt, float(closure.slowdown or 0)] for closure in rules.closures],
        ]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def _needed(sites: Sites) -> tuple[Mask, Mask]:
    return sites.served, ~sites.having(SiteStatus.FORBIDDEN)


def _found(sites: Sites, positions: Floats) -> Indices:
    index = {(lon, lat): row for row, (lon, lat) in enumerate(positions.tolist())}
    pairs = zip(sites.lon.tolist(), sites.lat.tolist(), strict=True)
    return np.array([index.get(pair, -1) for pair in pairs], dtype=np.intp)


def _check(sites: Sites, served: Mask, allowed: Mask) -> None:
    if len(lost := np.flatnonzero((served | allowed) & ~sites.located)):
        raise InputError(
            f"Roads need positions, and there is none for {listed(sites.labels[row] for row in lost)}. "
            "Give a latitude and a longitude, or use a travel matrix."
        )
    if not served.any():
        raise InputError("There is nobody to serve: no site is in a stratum. Put sites in one.")
    if not allowed.any():
        raise InputError("Centers are forbidden at every site. Allow them somewhere, or add candidates.")
    if int(served.sum()) * int(allowed.sum()) > MAX_TRIPS:
        raise InputError(
            f"{counted(int(served.sum()), 'site')} and {counted(int(allowed.sum()), 'candidate')} make more "
            f"than {MAX_TRIPS:,} trips to route, which is the limit. Allow centers at fewer places, or split "
            "the area."
        )
