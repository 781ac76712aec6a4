"""Every figure of a plan, derived from its centers alone."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from spcp.model.arrays import Floats, Indices, Mask, frozen
from spcp.model.errors import InputError, listed
from spcp.model.goals import Service
from spcp.model.goals.worst_trip import longest_trips
from spcp.model.problem import Problem


@dataclass(frozen=True, eq=False)
class Evaluation:
    """`assignments[site]` is the site's nearest open center (-1 if none), and `trips[site]` the way there.

    `worst_sites` holds the site that sets each radius. A stratum with no sites has none, and radius 0.
    `values` holds the goal's figure for each stratum; `radii` are the longest trips, whatever the goal.
    """

    problem: Problem = field(repr=False)
    centers: tuple[int, ...]
    objective: float
    radii: Mapping[str, float]
    worst_sites: Mapping[str, int]
    assignments: Indices = field(repr=False)
    trips: Floats = field(repr=False)
    values: Mapping[str, float] = field(default_factory=dict)

    @property
    def open_centers(self) -> tuple[int, ...]:
        """The new centers, then the existing ones."""
        return (*self.centers, *self.problem.existing)

    @property
    def average_worst_trip(self) -> float:
        """The radii of the strata that steer, averaged by their weights, so in the unit of a trip."""
        weights = {name: self.problem.weights[name] for name in self.problem.steering}
        return math.fsum(weights[name] * self.radii[name] for name in weights) / math.fsum(weights.values())

    def average_trip(self, stratum: str | None = None) -> float:
        """The mean trip of a stratum, or of all steering strata, by population where there is one."""
        trips, people = self._trips_and_people(stratum)
        return float(np.average(trips, weights=people)) if len(trips) else 0.0

    def coverage(self, within: float, stratum: str | None = None) -> float:
        """The share of people (of sites, with no population) whose trip is at most `within`."""
        trips, people = self._trips_and_people(stratum)
        return float(np.average(trips <= within, weights=people)) if len(trips) else 1.0

    def _trips_and_people(self, stratum: str | None) -> tuple[Floats, Floats]:
        sites = self.problem.demand if stratum is None else self.problem.strata[stratum]
        people = head_counts(self.problem, sites)
        return self.trips[sites][people > 0], people[people > 0]


def head_counts(problem: Problem, sites: Indices | Mask) -> Floats:
    """What each of `sites` counts for in an average: its population, or 1 where none of them has any."""
    if problem.population is not None and problem.population[sites].any():
        return problem.population[sites]
    return np.ones(problem.site_count)[sites]


def evaluate(problem: Problem, centers: Iterable[int]) -> Evaluation:
    """Score any new `centers`, however many, together with the problem's existing ones."""
    new = tuple(sorted(set(problem.checked_candidates(centers, "centers")) - set(problem.existing)))
    if forbidden := sorted(set(new).intersection(problem.forbidden)):
        raise InputError(
            f"No center may open at {listed(map(problem.candidate_label, forbidden))}: it is forbidden. "
            "Choose another place, or allow it."
        )
    assignments, trips = problem.distances.nearest(np.array([*new, *problem.existing], dtype=np.intp))
    return evaluate_service(problem, new, Service(frozen(assignments, np.intp), frozen(trips, np.float64)))


def evaluate_service(problem: Problem, centers: tuple[int, ...], service: Service) -> Evaluation:
    """For a caller that already knows who goes where. This is the one place where trips become figures."""
    worst_sites = {
        name: int(np.where(mask, service.trips, -1.0).argmax())
        for name, mask in problem.strata.items()
        if mask.any()
    }
    return Evaluation(
        problem,
        centers,
        problem.goal.objective(problem, service),
        longest_trips(problem, service),
        worst_sites,
        service.assignments,
        service.trips,
        problem.goal.values(problem, service),
    )
