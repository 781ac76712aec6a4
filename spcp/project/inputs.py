"""Everything that a plan depends on."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from spcp.model import ALL_SITES, UNWATCHED, InputError, Problem, Sites, SiteStatus, Watch
from spcp.project.equality import same
from spcp.travel import StraightLine, Travel


@dataclass(frozen=True, eq=False)
class Inputs:
    """In the problem made from these, a site's row is also its index as a candidate.

    `weights` may name strata that are gone, so that undoing a deletion brings the weight back.
    """

    sites: Sites = field(default_factory=Sites)
    travel: Travel = field(default_factory=StraightLine)
    p: int = 3
    weights: Mapping[str, float] = field(default_factory=dict)
    method: str = "auto"
    options: Mapping[str, Any] = field(default_factory=dict)
    time_limit: float | None = 60.0

    @property
    def stratum_weights(self) -> dict[str, float]:
        return {name: self.weights.get(name, 1.0) for name in self.sites.strata or [ALL_SITES]}

    def prepared(self, watch: Watch = UNWATCHED) -> Self:
        """With any routing done. Long work calls this before it asks for `problem`."""
        travel = self.travel.prepared(self.sites, watch)
        return self if travel is self.travel else replace(self, travel=travel)

    @cached_property
    def problem(self) -> Problem:
        sites = self.sites
        if not len(sites):
            raise InputError("There are no sites yet. Upload a file of them, or draw them on the map.")
        return Problem(
            self.travel.distances(sites),
            self.p,
            sites.strata,
            self.stratum_weights,
            existing=np.flatnonzero(sites.having(SiteStatus.EXISTING)).tolist(),
            forbidden=np.flatnonzero(sites.having(SiteStatus.FORBIDDEN)).tolist(),
            population=None if sites.population is None else np.nan_to_num(sites.population),
            site_labels=sites.labels,
            candidate_labels=sites.labels,
        )

    @cached_property
    def _sites_for_a_plan(self) -> Sites:
        return self.sites if self.sites.chances is None else self.sites.with_numbers(chances=None)

    def differences(self, other: "Inputs") -> list[str]:
        """What makes `other` another question, in the planner's words. Method and chances do not."""
        pairs = {
            "the sites or strata": (self._sites_for_a_plan, other._sites_for_a_plan),
            "the travel": (self.travel, other.travel),
            "the weights": (self.stratum_weights, other.stratum_weights),
            "the number of centers": (self.p, other.p),
        }
        return [what for what, pair in pairs.items() if not same(*pair)]
