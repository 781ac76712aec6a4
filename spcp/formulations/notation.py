"""A problem in the terms of the formulations: the sorted levels of each site and of each stratum.

Levels are the distinct trips, counted from 0. Existing centers appear only as a ceiling on each site's
trips, and forbidden candidates not at all.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import permutations

import numpy as np

from spcp.model import Problem
from spcp.model.arrays import Floats, Indices


def trips_with_existing(problem: Problem, sites: Indices) -> Floats:
    """The trip of each of `sites` if one allowed candidate opens beside the existing centers."""
    to_existing = problem.distances.block(sites, np.array(problem.existing, dtype=np.intp))
    ceilings = to_existing.min(axis=1, initial=np.inf, keepdims=True)
    return np.minimum(problem.distances.block(sites, problem.allowed), ceilings)


@dataclass(frozen=True, eq=False)
class Site:
    """`candidates` are those within reach, nearest first, and `trips` the ways to them."""

    i: int
    candidates: list[int]
    trips: list[float]
    levels: list[float]

    @property
    def steps(self) -> range:
        """The levels that have a variable: every trip reaches level 0."""
        return range(1, len(self.levels))

    def closer_than(self, trip: float) -> list[int]:
        return self.candidates[: bisect_left(self.trips, trip)]

    def level_from(self, trip: float) -> int:
        """The first level that is `trip` or longer."""
        return bisect_left(self.levels, trip)

    def center_in(self, centers: frozenset[int]) -> tuple[int, float]:
        """The nearest of `centers`, and the trip to it."""
        return next((j, trip) for j, trip in zip(self.candidates, self.trips, strict=True) if j in centers)


@dataclass(frozen=True, eq=False)
class Stratum:
    """In every plan the radius is one of the levels from `floor` to `top`. `members` are rows of trips."""

    s: int
    name: str
    weight: float
    members: Indices
    levels: Floats
    floor: int
    top: int
    unfixed_steps: int
    notation: "Notation" = field(repr=False)

    @property
    def steps(self) -> range:
        """The levels that have a variable."""
        return range(self.floor + 1, self.top + 1)

    @property
    def least_radius(self) -> float:
        return float(self.levels[self.floor])

    @cached_property
    def sites(self) -> list[Site]:
        return [self.notation.sites[member] for member in self.members]

    def level_of(self, trip: float) -> int:
        return int(self.levels.searchsorted(trip))

    def links(self) -> Iterator[tuple[Site, int, int]]:
        """Each site's level r that is above the floor, with the stratum's level k of the same length."""
        for site in self.sites:
            for r, k in enumerate(self.levels.searchsorted(site.levels).tolist()):
                if k > self.floor:
                    yield site, r, k


class Notation:
    """`trips` has a row for each of `sites` and a column for each allowed candidate.

    The arrays serve to count a model, and the slower `Site` objects to build it.
    """

    def __init__(
        self,
        problem: Problem,
        sites: Indices,
        trips: Floats,
        fix_variables: bool = False,
        lower_bounds: Mapping[str, float] | None = None,
        weight_scale: float = 1.0,
    ) -> None:
        self.p = problem.p
        self.candidates: list[int] = problem.allowed.tolist()
        self.site_indices = sites
        self.trips = trips
        self.ordered = np.sort(trips, axis=1)
        self.reach = np.isfinite(trips).sum(axis=1)

        # A level is marked at its first place in `ordered`, so its column counts the closer candidates.
        self.is_step = np.isfinite(self.ordered)
        self.is_step[:, 0] = False
        self.is_step[:, 1:] &= self.ordered[:, 1:] > self.ordered[:, :-1]
        self.unfixed_steps = int(self.is_step.sum())
        if fix_variables:
            # One of any p candidates is at least as near as the p-th farthest.
            self.is_step &= self.ordered <= self.ordered[:, [-self.p]]
        self.nearest = np.where(self.reach > 0, self.ordered[:, 0], 0.0)
        self.longest = np.maximum(self.nearest, self.ordered.max(axis=1, where=self.is_step, initial=0.0))

        self.strata = [
            self._stratum(s, name, problem.weights[name] * weight_scale, members, lower_bounds or {})
            for s, (name, mask) in enumerate(problem.strata.items())
            if name in problem.steering and len(members := np.flatnonzero(mask[sites]))
        ]

    def _stratum(
        self, s: int, name: str, weight: float, members: Indices, lower_bounds: Mapping[str, float]
    ) -> Stratum:
        levels = self._levels(members)
        least = self.nearest[members].max()
        lengths = [least, max(least, lower_bounds.get(name, 0.0)), self.longest[members].max()]
        start, floor, top = (levels.searchsorted(lengths, side="right") - 1).tolist()
        return Stratum(s, name, weight, members, levels, floor, top, len(levels) - 1 - start, self)

    def _levels(self, members: Indices) -> Floats:
        trips = np.sort(self.ordered[members], axis=None)
        trips = np.concatenate([trips[:1], trips[1:][trips[1:] > trips[:-1]]])
        return trips[np.isfinite(trips)] if np.isfinite(trips[0]) else np.zeros(1)

    @cached_property
    def levels(self) -> Floats:
        """The levels of all sites together."""
        return self._levels(np.arange(len(self.trips)))

    @cached_property
    def sites(self) -> list[Site]:
        return [self._site(row) for row in range(len(self.trips))]

    def _site(self, row: int) -> Site:
        order = self.trips[row].argsort(kind="stable")[: self.reach[row]].tolist()
        trips = self.ordered[row]
        return Site(
            int(self.site_indices[row]),
            [self.candidates[column] for column in order],
            trips[: len(order)].tolist(),
            [float(trips[0]), *trips[self.is_step[row]].tolist()],
        )

    @cached_property
    def nested(self) -> list[tuple[Stratum, Stratum]]:
        """Each stratum with each other one that holds all of its sites."""
        members = {stratum: set(stratum.members.tolist()) for stratum in self.strata}
        return [(a, b) for a, b in permutations(self.strata, 2) if members[a] <= members[b]]
