"""The core: a relaxation of a large instance, with a subset of its sites and its candidates in groups.

Dropping sites removes constraints, and a group is as near to each site as its nearest member. So a
subproblem that is infeasible on the core is infeasible on the instance. The core is tightened as the
search goes, by adding sites (row generation) and by splitting groups.
"""

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.model.distances import GreatCircle
from spcp.search.aggregation import SingletonGroups, SpatialGroups
from spcp.search.instance import Instance, evenly_spaced
from spcp.search.kernel import Bitsets, FlagTable, Ints, Table, Vector, kernel, signed, unsigned

# An instance with at most this many site-candidate pairs is solved whole, with no relaxation.
WHOLE_CELLS = 1_000_000
FIRST_GROUPS = 256
# With the spare room and the copy made while it grows, this keeps the table under 2 GB.
MOST_CELLS = 70_000_000
FIRST_SITES = 32


class CoreTooLarge(MemoryError):
    """The core would outgrow its memory limit. It is left half updated, and must be discarded."""


class Core:
    """`table[group, i]` is the trip to the group from `sites[i]`, which is row i of the subproblems.

    Sites that belong to exactly the same strata form a *site class*, and always have the same cap.
    `classes[i]` is row i's class, and `membership[c]` flags the strata of class c. If `is_exact`, the core
    has every site and a group for each candidate, and so relaxes nothing.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.is_exact = instance.site_count * instance.candidate_count <= WHOLE_CELLS
        distances = instance.problem.distances
        self.groups = SingletonGroups(instance)
        if isinstance(distances, GreatCircle) and not self.is_exact:
            self.groups = SpatialGroups(instance, distances, FIRST_GROUPS)
        self.sites, self.classes, self.existing = np.arange(0), np.arange(0), np.empty(0)
        self.membership = instance.membership[:0]
        self.table: Floats = np.empty((0, 0))
        self._class_of: dict[bytes, int] = {}
        self.add(evenly_spaced(instance.site_count, instance.site_count if self.is_exact else FIRST_SITES))
        sample = self.rows(evenly_spaced(len(self.sites), FIRST_SITES))
        self.levels = np.unique(sample[np.isfinite(sample)])

    @property
    def cells(self) -> int:
        return len(self.sites) * self.groups.count

    def level(self, lower: float, upper: float, share: float) -> float:
        """A branching value in `(lower, upper]`, about `share` of the way up; a real trip if possible."""
        index = self.levels.searchsorted(lower + share * (upper - lower), "right")
        nearby = self.levels[max(index - 1, 0) : index + 1].tolist()
        return max((level for level in nearby if lower < level <= upper), default=upper)

    def caps(self, radii: Floats) -> Floats:
        """For each site class, the smallest of `radii` among its strata."""
        return np.where(self.membership, radii, np.inf).min(axis=1)

    def coverage(self, groups: Indices, limits: Floats) -> Bitsets:
        """The columns of the covering matrix: for each of the groups, the rows within their limit of it."""
        padded = np.zeros((len(limits) + 63) // 64 * 64)
        padded[: len(limits)] = limits
        return _coverage(self.table, groups, padded)

    def rows(self, rows: Indices) -> Floats:
        """The trips from each of these rows to every group."""
        return _rows(self.table[: self.groups.count], rows)

    def trips_under(self, plan: Indices) -> Floats:
        """Each row's trip under a plan of groups."""
        return _trips_under(self.table, self.existing, plan)

    def radii(self, plan: Indices) -> Floats:
        return radii_of(self.trips_under(plan), self.classes, self.membership)

    def split(self, groups: list[int]) -> None:
        """Cut each of these groups in four."""
        for _ in range(2):
            groups = [part for group in dict.fromkeys(groups) for part in self.groups.split(group)]
        self._make_room(len(self.sites))
        self.table[groups, : len(self.sites)] = self.groups.nearest(self.sites, np.array(groups, np.intp)).T

    def add(self, sites: Indices) -> None:
        before = len(self.sites)
        self._make_room(before + len(sites))
        rows = self.groups.nearest(sites, np.arange(self.groups.count))
        self.table[: self.groups.count, before : before + len(sites)] = rows.T
        known = self._class_of
        classes = [known.setdefault(flags.tobytes(), len(known)) for flags in self.instance.membership[sites]]
        if len(known) > len(self.membership):
            self.membership = np.frombuffer(bytearray().join(known), np.bool_).reshape(len(known), -1)
        self.sites = np.append(self.sites, sites)
        self.classes = np.append(self.classes, np.array(classes, np.intp))
        self.existing = self.instance.existing[self.sites]

    def _make_room(self, rows: int) -> None:
        """Spare cells hold `inf`, so that kernels can read whole words of 64 rows."""
        height, width = self.table.shape
        if self.groups.count > height or rows > width:
            if self.groups.count * rows > MOST_CELLS and isinstance(self.groups, SpatialGroups):
                raise CoreTooLarge
            height = height if self.groups.count <= height else max(self.groups.count, height * 3 // 2)
            width = width if rows <= width else max(rows, width * 5 // 4)
            table = np.full((height, -(-width // 64) * 64), np.inf)
            table[: self.table.shape[0], : self.table.shape[1]] = self.table
            self.table = table


@kernel
def _coverage(table: Table, groups: Ints, limits: Vector) -> Bitsets:
    coverage = np.empty((len(groups), len(limits) // 64), np.int64)
    for index, group in enumerate(groups):
        for position in range(coverage.shape[1]):
            word = 0
            for bit in range(64):
                row = unsigned(64 * position + bit)
                word |= signed(table[unsigned(group), row] <= limits[row]) << bit
            coverage[index, position] = word
    return coverage


@kernel
def _rows(table: Table, rows: Ints) -> Table:
    trips = np.empty((len(rows), len(table)))
    for group in range(len(table)):
        for index in range(len(rows)):
            trips[index, group] = table[group, unsigned(rows[index])]
    return trips


@kernel
def _trips_under(table: Table, existing: Vector, plan: Ints) -> Vector:
    trips = existing.copy()
    for group in plan:
        for row in range(len(trips)):
            trips[row] = min(trips[row], table[unsigned(group), row])
    return trips


@kernel
def radii_of(trips: Vector, classes: Ints, membership: FlagTable) -> Vector:
    """Each stratum's longest trip."""
    radii = np.zeros(membership.shape[1])
    for site in range(len(trips)):
        for stratum in range(len(radii)):
            radii[stratum] = max(radii[stratum], trips[site] if membership[classes[site], stratum] else 0.0)
    return radii
