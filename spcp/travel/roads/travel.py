"""Trips along a road network. SciPy and Shapely load only when there is routing or drawing to do."""

import hashlib
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from spcp.model import UNWATCHED, InputError, Sites, Watch
from spcp.model.arrays import Indices, frozen
from spcp.model.distances import Lookup
from spcp.text import Number, Shown, msg
from spcp.travel.base import Travel
from spcp.travel.roads.description import description, rule_changes
from spcp.travel.roads.network import Network
from spcp.travel.roads.rules import Closure, Rules
from spcp.travel.routed import Routed, check_routable, trip_ends

if TYPE_CHECKING:
    from shapely import Geometry

    from spcp.travel.roads.diagnostics import Diagnostics
    from spcp.travel.roads.graph import RoadGraph

_ELSEWHERE_KM = 50


@dataclass(frozen=True, eq=False)
class Roads(Travel):
    """Minutes by the quickest way: on the roads with a walk at each end, or straight to a neighbour."""

    kind = "roads"
    has_coverage = True
    network: Network
    rules: Rules = field(default_factory=Rules)
    routed: Routed | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "rules", _written_out(self.network, self.rules))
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

    def with_state_rule(self, rule: str, *, applied: bool, kmh: float | None = None) -> Self:
        """Apply or overrule the rule for one of the file's states, and give it a top speed."""
        overruled = set(self.rules.overruled) - {rule} | (set() if applied else {rule})
        ceilings = {**self.rules.ceilings_kmh, **({} if kmh is None else {rule: kmh})}
        return self.with_rules(overruled=tuple(overruled), ceilings_kmh=ceilings)

    def closure_at(
        self, name: str, lat: float, lon: float, slowdown: float | None, within_m: float
    ) -> Closure:
        """On the usable road that is nearest to a position, if that is within `within_m` metres."""
        from spcp.travel.roads.closures import point_on_road

        return Closure(name, point_on_road(self.network, self.rules, lat, lon, within_m), slowdown)

    def up_to_date(self) -> Self:
        """Under today's rules. Until this is asked for, a project of format 1 keeps its earlier trips."""
        return replace(self, rules=self.rules.up_to_date())

    def describe(self) -> Shown:
        return description(self.network, self.rules)

    def caveats(self, sites: Sites) -> list[Shown]:
        return [*rule_changes(self.network, self.rules), *self.diagnostics(sites).warnings]

    def diagnostics(self, sites: Sites) -> "Diagnostics":
        from spcp.travel.roads.diagnostics import diagnose

        return diagnose(self.network, self.rules, sites)

    def is_prepared(self, sites: Sites) -> bool:
        return bool(self.routed and self.routed.lookup(sites))

    def distances(self, sites: Sites) -> Lookup:
        return (self.routed and self.routed.lookup(sites)) or self.prepared(sites).distances(sites)

    def prepared(self, sites: Sites, watch: Watch = UNWATCHED) -> Self:
        if self.is_prepared(sites):
            return self
        check_routable(sites)
        watch.checkpoint(msg("Joining the sites to the roads"), 0)
        graph, places = self.graph(sites)
        if (km := graph.joins.metres.min() / 1000) > _ELSEWHERE_KM:
            raise InputError(
                msg(
                    "No site is within {km} km of a usable road of {file}. Load the roads of this area, "
                    "or check that latitude and longitude are not exchanged.",
                    km=Number(km),
                    file=self.network.file_name,
                )
            )
        served, allowed = trip_ends(sites)
        origins, first_served = np.unique(places[served], return_index=True)
        destinations, first_allowed = np.unique(places[allowed], return_index=True)
        minutes = frozen(graph.minutes(origins, destinations, watch), np.float64)
        positions = np.column_stack([sites.lon, sites.lat])
        ends = positions[served][first_served], positions[allowed][first_allowed]
        return replace(self, routed=Routed(self._fingerprint(), *ends, minutes))

    def coverage(self, sites: Sites, centers: Sequence[int], radius: float) -> "Geometry":
        from spcp.travel.roads.graph import ways_within

        graph, places = self.graph(sites)
        return ways_within(graph, tuple(places[list(centers)].tolist()), radius)

    def route(self, sites: Sites, site: int, center: int) -> "Geometry | None":
        from spcp.travel.roads.graph import way

        graph, places = self.graph(sites)
        return way(graph, int(places[site]), int(places[center]))

    def graph(self, sites: Sites) -> tuple["RoadGraph", Indices]:
        from spcp.travel.roads.graph import graph_of

        return graph_of(self.network, self.rules, sites)

    def _fingerprint(self) -> str:
        rules = self.rules
        content = [
            self.network.digest,
            rules.mode,
            list(rules.speeds_kmh.values()),
            [float(rules.off_road_kmh), float(rules.join_m), bool(rules.join_crossings)],
            [[closure.wkt, float(closure.slowdown or 0)] for closure in rules.closures],
        ]
        # Format 1 stored the hash of the above alone. Its trips hold while no later rule is used.
        if not rules.are_earlier or rules.overruled or any(rules.ceilings_kmh.values()):
            walks = [None if m is None else float(m) for m in (rules.direct_walk_m, rules.main_within_m)]
            content.append([rules.season_in_force, dict(rules.ceilings_kmh), rules.overruled, walks])
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def _written_out(network: Network, rules: Rules) -> Rules:
    """With every speed and distance stated, so that a saved project does not change with the presets."""
    ceilings = {marking.rule: rules.ceiling(marking) for marking in network.marked}
    rules = replace(
        rules,
        speeds_kmh={name: rules.speed(name) for name in network.class_names},
        ceilings_kmh={rule: kmh for rule, kmh in ceilings.items() if kmh is not None and kmh < math.inf},
        overruled=tuple(rule for rule in rules.overruled if rule in ceilings),
    )
    return rules if network.markings is None and rules.are_earlier else rules.up_to_date()
