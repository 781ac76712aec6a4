"""Every figure of a plan, derived from its centers alone."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from spcp.model.arguments import require_problem, require_radius, require_stratum
from spcp.model.arrays import Floats, Indices, Mask, frozen
from spcp.model.errors import InputError
from spcp.model.goals import Service
from spcp.model.goals.worst_trip import longest_trips
from spcp.model.problem import Problem
from spcp.text import Names, msg


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A plan's figures, as `evaluate` gives them. Trips are in the problem's unit.

    Attributes:
        problem: The problem that the plan is for.
        centers: The candidate indices of the new centers.
        objective: The sum over the strata of weight times radius.
        radii: Each stratum's longest trip; 0 if it has no sites.
        worst_sites: The site that sets each radius. A stratum with no sites has none.
        assignments: Each site's nearest open center, or -1 if it reaches none.
        trips: Each site's trip to that center.
        values: Each stratum's figure in the objective, before its weight. Here that is its radius.

    Example:
        >>> trips = [[0, 4, 9], [4, 0, 6], [9, 6, 0]]
        >>> plan = spcp.evaluate(spcp.Problem.from_matrix(trips, p=2), [0, 2])
        >>> plan.assignments.tolist(), plan.trips.tolist()
        ([0, 0, 2], [0.0, 4.0, 0.0])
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
        """The mean trip, by population where there is one.

        Args:
            stratum: Its name. By default, the sites of all strata that have a weight above 0.

        Returns:
            The mean, or 0 if the stratum has no sites.

        Raises:
            InputError: If there is no such stratum.

        Example:
            >>> trips = [[0, 4, 9], [4, 0, 6], [9, 6, 0]]
            >>> problem = spcp.Problem.from_matrix(trips, p=1, population=[300, 100, 100])
            >>> spcp.evaluate(problem, [1]).average_trip()
            3.6
        """
        trips, people = self._trips_and_people(stratum)
        return float(np.average(trips, weights=people)) if len(trips) else 0.0

    def coverage(self, within: float, stratum: str | None = None) -> float:
        """The share of people, or of sites if there is no population, that is near a center.

        Args:
            within: The longest trip that counts as near.
            stratum: Its name. By default, the sites of all strata that have a weight above 0.

        Returns:
            A share from 0 to 1; 1 if the stratum has no sites.

        Raises:
            InputError: If `within` is not a number of 0 or more, or there is no such stratum.

        Example:
            >>> trips = [[0, 4, 9], [4, 0, 6], [9, 6, 0]]
            >>> problem = spcp.Problem.from_matrix(trips, p=1, population=[300, 100, 100])
            >>> spcp.evaluate(problem, [1]).coverage(within=5)
            0.8
        """
        require_radius(self.problem, within)
        trips, people = self._trips_and_people(stratum)
        return float(np.average(trips <= within, weights=people)) if len(trips) else 1.0

    def _trips_and_people(self, stratum: str | None) -> tuple[Floats, Floats]:
        if stratum is not None:
            require_stratum(self.problem, stratum)
        sites = self.problem.demand if stratum is None else self.problem.strata[stratum]
        people = head_counts(self.problem, sites)
        return self.trips[sites][people > 0], people[people > 0]


def head_counts(problem: Problem, sites: Indices | Mask) -> Floats:
    """What each of `sites` counts for in an average: its population, or 1 where none of them has any."""
    if problem.population is not None and problem.population[sites].any():
        return problem.population[sites]
    return np.ones(problem.site_count)[sites]


def evaluate(problem: Problem, centers: Iterable[int]) -> Evaluation:
    """Score a plan of your own, together with the problem's existing centers.

    Args:
        problem: The problem, whose `p` plays no part.
        centers: The new centers, however many: candidate indices, or True or False for each candidate.

    Returns:
        The plan's figures. A site that reaches no center has a trip of `inf`.

    Raises:
        InputError: If a center is not a candidate, or is forbidden.

    Example:
        >>> trips = [[0, 4, 9], [4, 0, 6], [9, 6, 0]]
        >>> problem = spcp.Problem.from_matrix(trips, {"water": [1, 1, 0], "health": [0, 1, 1]}, p=1)
        >>> spcp.evaluate(problem, [0]).radii
        {'water': 4.0, 'health': 9.0}
    """
    require_problem(problem)
    new = tuple(sorted(set(problem.checked_candidates(centers, "centers")) - set(problem.existing)))
    if forbidden := sorted(set(new).intersection(problem.forbidden)):
        raise InputError(
            msg(
                "No center may open at {places}: it is forbidden. Choose another place, or allow it.",
                places=Names(map(problem.candidate_label, forbidden)),
            )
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
