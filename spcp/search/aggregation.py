"""Aggregation of candidates. A group acts as one candidate, as near to each site as its nearest member."""

import heapq
from functools import cached_property
from typing import Any

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.model.distances import EARTH_RADIUS_KM, GreatCircle
from spcp.search.instance import Instance
from spcp.search.kernel import Ints, Table, kernel, unsigned


class SingletonGroups:
    """No aggregation: each candidate is its own group. It serves for distances of any kind."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.count = instance.candidate_count

    def members(self, group: int) -> Indices:
        return np.array([group])

    def groups_of(self, plan: Indices) -> Indices:
        return plan

    def in_order(self) -> Indices:
        """Every group, with neighbours side by side where that is known. It makes for sparser bitsets."""
        return np.arange(self.count)

    def nearest(self, sites: Indices, groups: Indices) -> Floats:
        """The trip from each site to the nearest member of each group."""
        return self.instance.block(sites, groups)

    def nearest_candidate(self, site: int) -> int:
        return int(self.instance.block(np.array([site]), slice(None)).argmin())

    def trips_under(self, plan: Indices) -> Floats:
        """Each site's trip under a plan of real candidates."""
        return self.instance.trips_under(plan)

    def split(self, group: int) -> list[int]:
        """Split a group in two if it can be, and return the parts. The first keeps the group's number."""
        return [group]

    def wider_than(self, groups: Indices, trip: float) -> Indices:
        """Those of the groups whose diameter is more than about this trip."""
        return groups[:0]


class SpatialGroups(SingletonGroups):
    """Groups of nearby candidates on the globe: the leaves of a k-d tree, which deepens on demand."""

    def __init__(self, instance: Instance, globe: GreatCircle, count: int) -> None:
        super().__init__(instance)
        self._globe = globe
        self.sites = globe.site_vectors[instance.problem.demand]
        self.candidates = globe.candidate_vectors[instance.problem.allowed]
        self.existing = globe.candidate_vectors[list(instance.problem.existing)]
        # `_points` and `_order` are permuted so that each group is contiguous, from its start to its stop.
        self._points = self.candidates.copy()
        self._order = np.arange(instance.candidate_count)
        self._group_of = np.zeros(instance.candidate_count, np.intp)
        self._starts = np.zeros(instance.candidate_count, np.intp)
        self._stops = np.full(instance.candidate_count, instance.candidate_count)
        self.count = 1
        widest = [(0.0, 0)]
        while widest and self.count < count:
            if len(parts := self.split(heapq.heappop(widest)[1])) > 1:
                for part in parts:
                    heapq.heappush(widest, (-_widest_axis(self._points[self._span(part)])[1], part))

    def members(self, group: int) -> Indices:
        return self._order[self._span(group)]

    def groups_of(self, plan: Indices) -> Indices:
        return self._group_of[plan]

    def in_order(self) -> Indices:
        return self._starts[: self.count].argsort()

    def nearest(self, sites: Indices, groups: Indices) -> Floats:
        chords = _least_chords(self.sites[sites], self._points, self._starts[groups], self._stops[groups])
        return self._globe.trips(chords)

    def nearest_candidate(self, site: int) -> int:
        return int(self.tree.query(self.sites[site])[1])

    def trips_under(self, plan: Indices) -> Floats:
        chords = _least_chords(self.sites, self.candidates[plan], np.array([0]), np.array([len(plan)]))
        return np.minimum(self._globe.trips(chords[:, 0]), self.instance.existing)

    def split(self, group: int) -> list[int]:
        span = self._span(group)
        middle = span.start + _halve(self._points[span], self._order[span])
        if middle == span.start:
            return [group]
        added, self.count = self.count, self.count + 1
        self._stops[group], self._starts[added], self._stops[added] = middle, middle, span.stop
        self._group_of[self.members(added)] = added
        return [group, added]

    def wider_than(self, groups: Indices, trip: float) -> Indices:
        return groups[self.extents(groups)[1] > self.chords(trip)]

    @cached_property
    def tree(self) -> Any:
        """Finds the candidate nearest to a point."""
        from scipy.spatial import KDTree  # Slow to import, and small problems do without.

        return KDTree(self.candidates, balanced_tree=False)

    def chords(self, trips: Any) -> Any:
        """These trips as approximate chords of the unit sphere. Only heuristic choices may rely on them."""
        return trips / (EARTH_RADIUS_KM * self._globe.scale)

    def extents(self, groups: Indices) -> tuple[Floats, Floats]:
        """The centroid of each group, and its width as a chord."""
        point_sets = [self._points[self._span(group)] for group in groups]
        middles = np.array([points.sum(axis=0) / len(points) for points in point_sets]).reshape(-1, 3)
        return middles, np.array([_widest_axis(points)[1] for points in point_sets])

    def _span(self, group: int) -> slice:
        return slice(self._starts[group], self._stops[group])


@kernel
def _least_chords(origins: Table, ends: Table, starts: Ints, stops: Ints) -> Table:
    """The least squared chord from each origin to each range `ends[start:stop]`.

    The terms are summed in the order that `GreatCircle` sums them, so that the two agree to the bit.
    """
    chords = np.empty((len(origins), len(starts)))
    for origin in range(len(origins)):
        x, y, z = origins[origin, 0], origins[origin, 1], origins[origin, 2]
        for span in range(len(starts)):
            least = np.inf
            for end in range(unsigned(starts[span]), unsigned(stops[span])):
                dx, dy, dz = x - ends[end, 0], y - ends[end, 1], z - ends[end, 2]
                least = min(least, dx * dx + dy * dy + dz * dz)
            chords[origin, span] = least
    return chords


@kernel
def _widest_axis(points: Table) -> tuple[int, float, float]:
    """The axis along which the points spread most, their spread, and their greatest value on it."""
    widest = (0, -1.0, 0.0)
    for axis in range(3):
        least, most = np.inf, -np.inf
        for point in range(len(points)):
            least, most = min(least, points[point, axis]), max(most, points[point, axis])
        if most - least > widest[1]:
            widest = (axis, most - least, most)
    return widest


@kernel
def _halve(points: Table, order: Ints) -> int:
    """Move the points of the lower half of the spread to the front, and count them."""
    axis, spread, most = _widest_axis(points)
    lower = 0
    for point in range(len(points)):
        if most - points[point, axis] > spread / 2:
            order[lower], order[point] = order[point], order[lower]
            for each in range(3):
                points[lower, each], points[point, each] = points[point, each], points[lower, each]
            lower += 1
    return lower
