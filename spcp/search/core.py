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
FIRST_SITES = 32


class Core:
    """Row i of `table` holds the trips from site `sites[i]` to each group.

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
        sample = self.table[spaced(len(self.sites), FIRST_SITES)]
        self.levels = np.unique(sample[np.isfinite(sample)])

    def reach(self, limits: Floats) -> tuple[Indices, Bitsets]:
        """The rows that no existing center serves within their limit, and the groups that would."""
        (rows,) = (self.existing > limits).nonzero()
        return rows, _reach(self.table, rows, limits, (self.groups.count + 63) // 64)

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
        self.table[: len(self.sites), groups] = self.groups.nearest(self.sites, np.array(groups, np.intp))

    def add(self, sites: Indices) -> None:
        before = len(self.sites)
        self._make_room(before + len(sites))
        rows = self.groups.nearest(sites, np.arange(self.groups.count))
        self.table[before : before + len(sites), : self.groups.count] = rows
        known = self._kind_of
        kinds = [known.setdefault(flags.tobytes(), len(known)) for flags in self.trips.members[sites]]
        if len(known) > len(self.members):
            self.members = np.frombuffer(bytearray().join(known), np.bool_).reshape(len(known), -1)
        self.sites, self.kinds = np.append(self.sites, sites), np.append(self.kinds, kinds)
        self.existing = self.trips.existing[self.sites]

    def _make_room(self, rows: int) -> None:
        """Spare cells hold `inf`, so that kernels can read whole words of 64 groups."""
        height, width = self.table.shape
        if rows > height or self.groups.count > width:
            height = height if rows <= height else max(rows, height * 3 // 2)
            width = width if self.groups.count <= width else max(self.groups.count, width * 5 // 4)
            table = np.full((height, -(-width // 64) * 64), np.inf)
            table[: self.table.shape[0], : self.table.shape[1]] = self.table
            self.table = table


@kernel
def _reach(table: Table, rows: Ints, limits: Vector, words: int) -> Bitsets:
    reach = np.empty((len(rows), words), np.int64)
    for index, row in enumerate(rows):
        limit = limits[row]
        for place in range(words):
            word = 0
            for bit in range(64):
                word |= signed(table[row, unsigned(64 * place + bit)] <= limit) << bit
            reach[index, place] = word
    return reach


@kernel
def _under(table: Table, existing: Vector, plan: Ints) -> Vector:
    trips = np.empty(len(existing))
    for row in range(len(existing)):
        trip = existing[row]
        for group in plan:
            trip = min(trip, table[row, group])
        trips[row] = trip
    return trips


@kernel
def radii_of(trips: Vector, kinds: Ints, members: FlagTable) -> Vector:
    radii = np.zeros(members.shape[1])
    for site in range(len(trips)):
        for stratum in range(len(radii)):
            radii[stratum] = max(radii[stratum], trips[site] if members[kinds[site], stratum] else 0.0)
    return radii
