"""The instance as the search sees it: the active strata, their sites, and the allowed candidates.

A stratum is active if it has a positive weight and at least one site (`Problem.steering`).
"""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from spcp.model import Problem
from spcp.model.arrays import Floats, Indices, Mask
from spcp.text import Names

_BLOCK_CELLS = 50_000


class Instance:
    """Site i here is `problem.demand[i]`, and candidate k is `problem.allowed[k]`. It does not depend on p.

    `membership[i, s]` says whether site i is in stratum s, and `existing[i]` is its trip to the nearest
    existing center. A plan is an array of these candidate numbers; `centers` converts it to the problem's.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.site_count, self.candidate_count = len(problem.demand), len(problem.allowed)
        self.weights = np.array([problem.weights[name] for name in problem.steering])
        self.membership = np.column_stack([problem.strata[name][problem.demand] for name in problem.steering])
        self.existing = problem.existing_trips[problem.demand]

    @cached_property
    def supersets(self) -> Mask:
        """Row s flags the strata that contain stratum s. In any plan, their radii are at least its radius."""
        bits = np.packbits(self.membership.T, axis=1)
        return np.array([~(own & ~bits).any(axis=1) for own in bits])

    def block(self, sites: Indices | slice, candidates: Indices | slice) -> Floats:
        return self.problem.distances.block(self.problem.demand[sites], self.problem.allowed[candidates])

    def table(self, sites: Indices, candidates: Indices) -> Floats:
        """As `block`, but computed in chunks, which is quicker when it is large."""
        table = np.empty((len(sites), len(candidates)))
        for rows in chunks(np.arange(len(sites)), len(candidates)):
            table[rows] = self.block(sites[rows], candidates)
        return table

    @cached_property
    def matrix(self) -> Floats:
        return self.table(np.arange(self.site_count), np.arange(self.candidate_count))

    def trips_under(self, plan: Indices) -> Floats:
        """Each site's trip to its nearest center, new or existing."""
        trips = self.problem.distances.nearest(self.problem.allowed[plan])[1]
        return np.minimum(trips[self.problem.demand], self.existing)

    def radii(self, trips: Floats) -> Floats:
        return np.array([trips[membership].max() for membership in self.membership.T])

    def limits(self, radii: Floats) -> Floats:
        """For each site, the smallest of `radii` among its strata: the longest trip that they allow it."""
        limits = np.full(self.site_count, np.inf)
        for stratum in np.argsort(-radii):
            limits[self.membership[:, stratum]] = radii[stratum]
        return limits

    def names(self, sites: Iterable[int], most: int = 8) -> Names:
        return Names((self.problem.site_label(int(self.problem.demand[site])) for site in sites), most)

    def plan(self, centers: Iterable[int]) -> Indices:
        return np.searchsorted(self.problem.allowed, np.array(list(centers), dtype=np.intp))

    def centers(self, plan: Indices) -> tuple[int, ...]:
        return tuple(sorted(self.problem.allowed[plan].tolist()))


def chunks(rows: Indices, width: int) -> Iterator[Indices]:
    """Consecutive pieces of `rows`, short enough that a block of this width fits the processor's cache."""
    size = max(1, _BLOCK_CELLS // max(width, 1))
    return (rows[start : start + size] for start in range(0, len(rows), size))


def evenly_spaced(count: int, most: int) -> Indices:
    """At most `most` of the numbers under `count`, evenly spread."""
    return np.arange(count) if count <= most else np.arange(most) * count // most
