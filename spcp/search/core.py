"""A small, optimistic model of a large problem: some of its sites, and its candidates in groups.

No plan does better in the real problem than in the core, so what the core rules out is ruled out.
"""

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.model.distances import GreatCircle
from spcp.search.groups import Patches, Singles
from spcp.search.kernel import Bitsets, FlagTable, Ints, Table, Vector, kernel, signed, unsigned
from spcp.search.trips import Trips, spaced

# A problem with no more trips than this is its own core.
WHOLE_CELLS = 1_000_000
FIRST_PATCHES = 256
# With the spare room and the copy made while it grows, this keeps the table under 2 GB.
MOST_CELLS = 70_000_000
FIRST_SITES = 32


class Full(Exception):
    """The core would outgrow the memory that it is allowed. It is of no further use."""


class Core:
    """`table[group, i]` is the trip to the group from `sites[i]`, which is row i of the covering problems.

    Sites in the same strata are of one kind: `kinds[i]` is a row of `members`, which flags those strata.
    """

    def __init__(self, trips: Trips) -> None:
        self.trips = trips
        self.whole = trips.site_count * trips.candidate_count <= WHOLE_CELLS
        distances = trips.problem.distances
        self.groups = Singles(trips)
        if isinstance(distances, GreatCircle) and not self.whole:
            self.groups = Patches(trips, distances, FIRST_PATCHES)
        self.sites, self.kinds, self.existing = np.arange(0), np.arange(0), np.empty(0)
        self.members = trips.members[:0]
        self.table: Floats = np.empty((0, 0))
        self._kind_of: dict[bytes, int] = {}
        self.add(spaced(trips.site_count, trips.site_count if self.whole else FIRST_SITES))
        sample = self.rows(spaced(len(self.sites), FIRST_SITES))
        self.levels = np.unique(sample[np.isfinite(sample)])

    @property
    def cells(self) -> int:
        return len(self.sites) * self.groups.count

    def level(self, low: float, high: float, share: float) -> float:
        """A trip above `low` and at most `high`, about `share` of the way between them."""
        index = self.levels.searchsorted(low + share * (high - low), "right")
        nearby = self.levels[max(index - 1, 0) : index + 1].tolist()
        return max((level for level in nearby if low < level <= high), default=high)

    def caps(self, radii: Floats) -> Floats:
        """How far each kind of site may travel without raising a radius."""
        return np.where(self.members, radii, np.inf).min(axis=1)

    def reach(self, groups: Indices, limits: Floats) -> Bitsets:
        """For each of the groups, the rows that it serves within their limit."""
        padded = np.zeros((len(limits) + 63) // 64 * 64)
        padded[: len(limits)] = limits
        return _reach(self.table, groups, padded)

    def rows(self, rows: Indices) -> Floats:
        """The trips from each of these rows to every group."""
        return _rows(self.table[: self.groups.count], rows)

    def under(self, plan: Indices) -> Floats:
        """Each row's trip under a plan of groups."""
        return _under(self.table, self.existing, plan)

    def radii(self, plan: Indices) -> Floats:
        return radii_of(self.under(plan), self.kinds, self.members)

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
        known = self._kind_of
        kinds = [known.setdefault(flags.tobytes(), len(known)) for flags in self.trips.members[sites]]
        if len(known) > len(self.members):
            self.members = np.frombuffer(bytearray().join(known), np.bool_).reshape(len(known), -1)
        self.sites, self.kinds = np.append(self.sites, sites), np.append(self.kinds, np.array(kinds, np.intp))
        self.existing = self.trips.existing[self.sites]

    def _make_room(self, rows: int) -> None:
        """Spare cells hold `inf`, so that kernels can read whole words of 64 rows."""
        height, width = self.table.shape
        if self.groups.count > height or rows > width:
            if self.groups.count * rows > MOST_CELLS and isinstance(self.groups, Patches):
                raise Full
            height = height if self.groups.count <= height else max(self.groups.count, height * 3 // 2)
            width = width if rows <= width else max(rows, width * 5 // 4)
            table = np.full((height, -(-width // 64) * 64), np.inf)
            table[: self.table.shape[0], : self.table.shape[1]] = self.table
            self.table = table


@kernel
def _reach(table: Table, groups: Ints, limits: Vector) -> Bitsets:
    reach = np.empty((len(groups), len(limits) // 64), np.int64)
    for index, group in enumerate(groups):
        for place in range(reach.shape[1]):
            word = 0
            for bit in range(64):
                row = unsigned(64 * place + bit)
                word |= signed(table[unsigned(group), row] <= limits[row]) << bit
            reach[index, place] = word
    return reach


@kernel
def _rows(table: Table, rows: Ints) -> Table:
    trips = np.empty((len(rows), len(table)))
    for group in range(len(table)):
        for index in range(len(rows)):
            trips[index, group] = table[group, unsigned(rows[index])]
    return trips


@kernel
def _under(table: Table, existing: Vector, plan: Ints) -> Vector:
    trips = existing.copy()
    for group in plan:
        for row in range(len(trips)):
            trips[row] = min(trips[row], table[unsigned(group), row])
    return trips


@kernel
def radii_of(trips: Vector, kinds: Ints, members: FlagTable) -> Vector:
    radii = np.zeros(members.shape[1])
    for site in range(len(trips)):
        for stratum in range(len(radii)):
            radii[stratum] = max(radii[stratum], trips[site] if members[kinds[site], stratum] else 0.0)
    return radii
