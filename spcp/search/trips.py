"""The part of a problem that the search sees, with sites and candidates numbered from 0."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from spcp.model import Problem
from spcp.model.arrays import Floats, Indices, Mask
from spcp.model.errors import listed

_BLOCK_CELLS = 50_000


class Trips:
    """Site i here is `problem.demand[i]`, and candidate k is `problem.allowed[k]`. It serves any p."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.site_count, self.candidate_count = len(problem.demand), len(problem.allowed)
        self.weights = np.array([problem.weights[name] for name in problem.steering])
        self.members = np.column_stack([problem.strata[name][problem.demand] for name in problem.steering])
        self.existing = problem.existing_trips[problem.demand]

    @cached_property
    def holders(self) -> Mask:
        """Row s flags the strata that hold every site of stratum s, and so have at least its radius."""
        bits = np.packbits(self.members.T, axis=1)
        return np.array([~(own & ~bits).any(axis=1) for own in bits])

    def block(self, sites: Indices | slice, candidates: Indices | slice) -> Floats:
        return self.problem.distances.block(self.problem.demand[sites], self.problem.allowed[candidates])

    def table(self, sites: Indices, candidates: Indices) -> Floats:
        """As `block`, but quicker when it is large."""
        table = np.empty((len(sites), len(candidates)))
        for rows in parts(np.arange(len(sites)), len(candidates)):
            table[rows] = self.block(sites[rows], candidates)
        return table

    @cached_property
    def matrix(self) -> Floats:
        return self.table(np.arange(self.site_count), np.arange(self.candidate_count))

    def under(self, plan: Indices) -> Floats:
        """Each site's trip to its nearest center, new or existing."""
        trips = self.problem.distances.nearest(self.problem.allowed[plan])[1]
        return np.minimum(trips[self.problem.demand], self.existing)

    def radii(self, trips: Floats) -> Floats:
        return np.array([trips[members].max() for members in self.members.T])

    def limits(self, radii: Floats) -> Floats:
        """How far each site may travel without raising a radius."""
        limits = np.full(self.site_count, np.inf)
        for stratum in np.argsort(-radii):
            limits[self.members[:, stratum]] = radii[stratum]
        return limits

    def names(self, sites: Iterable[int], most: int = 8) -> str:
        return listed((self.problem.site_label(int(self.problem.demand[site])) for site in sites), most)

    def plan(self, centers: Iterable[int]) -> Indices:
        return np.searchsorted(self.problem.allowed, np.array(list(centers), dtype=np.intp))

    def centers(self, plan: Indices) -> tuple[int, ...]:
        return tuple(sorted(self.problem.allowed[plan].tolist()))


def parts(rows: Indices, width: int) -> Iterator[Indices]:
    """Runs of `rows` short enough that a block of this width fits the processor's cache."""
    size = max(1, _BLOCK_CELLS // max(width, 1))
    return (rows[start : start + size] for start in range(0, len(rows), size))


def spaced(count: int, most: int) -> Indices:
    """At most `most` of the numbers under `count`, evenly spread."""
    return np.arange(count) if count <= most else np.arange(most) * count // most
