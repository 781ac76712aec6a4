"""Among plans with the same radii, prefer the one with the shorter average trip."""

import math

import numpy as np

from spcp.model import Problem, Run
from spcp.model.arrays import Floats, Indices, Mask
from spcp.model.evaluation import head_counts
from spcp.search.trips import Trips, parts, spaced

# Up to this many trips every move is weighed. Beyond it, moves are picked on samples.
EXACT_CELLS = 6_000_000
_SAMPLE = 1500
_SAMPLED_ROUNDS = 4
_GRACE_SECONDS = 0.5
_LATE_SITES = 8


def break_ties(
    problem: Problem, centers: tuple[int, ...], run: Run, trips: Trips | None = None
) -> tuple[int, ...]:
    """Holding every steering radius, move one center at a time to where it lowers the average trip most."""
    trips = trips or Trips(problem)
    deadline, plan = math.inf, trips.plan(centers)
    people = head_counts(problem, problem.demand)
    # Sites with nobody in them come second, so that a center that helps nobody still goes where sites are.
    for counts in [people] if people.all() else [people, np.ones(len(people))]:
        mover = _Mover(trips, plan, counts, protected=None if counts is people else people > 0)
        still, turns = 0, 0
        while still < len(plan) and (mover.exact or turns < _SAMPLED_ROUNDS * len(plan)):
            if deadline == math.inf and run.interrupted():
                deadline = run.seconds + _GRACE_SECONDS
            if run.seconds > deadline:
                return trips.centers(plan)
            still = 1 if mover.move(turns % len(plan)) else still + 1
            turns += 1
    return trips.centers(plan)


class _Mover:
    """Moves the centers of `plan` in place. Whatever picked a move, it is checked on every site."""

    def __init__(self, trips: Trips, plan: Indices, people: Floats, protected: Mask | None) -> None:
        self._trips, self._plan, self._people = trips, plan, people
        self._own = np.empty(trips.site_count, np.intp)
        self._first, self._second = np.empty(trips.site_count), np.empty(trips.site_count)
        self._assign(np.arange(trips.site_count))
        self._limits = trips.limits(trips.radii(self._first))
        if protected is not None:
            self._limits[protected] = self._first[protected]

        self.exact = trips.site_count * trips.candidate_count <= EXACT_CELLS
        self._sites, self._counts = np.arange(trips.site_count), people
        self._options = np.arange(trips.candidate_count)
        if not self.exact:
            shares = (np.arange(_SAMPLE) + 0.5) / _SAMPLE * people.sum()
            self._sites, draws = np.unique(people.cumsum().searchsorted(shares), return_counts=True)
            self._counts = draws.astype(float)
            self._options = spaced(trips.candidate_count, _SAMPLE)
        self._table = trips.matrix if self.exact else trips.table(self._sites, self._options)
        self._gains = self._gain(np.arange(len(self._sites)), self._first)

    def move(self, place: int) -> bool:
        trips = self._trips
        without = np.where(self._own == place, self._second, self._first)
        options, change = self._options, self._change(place, without)
        if not self.exact:
            options, change = self._with_neighbours(place, without, change)
        (promising,) = (change < 0).nonzero()
        options = options[promising[change[promising].argsort(kind="stable")]]
        while len(options):
            column = trips.block(slice(None), options[:1])[:, 0]
            after = np.minimum(without, column)
            (late,) = (after > self._limits).nonzero()
            if len(late):
                late = late[np.argsort(self._limits[late] - after[late], kind="stable")[:_LATE_SITES]]
                options = options[(trips.block(late, options) <= self._limits[late, None]).all(axis=0)]
            elif self._people @ after < self._people @ self._first * (1 - 1e-12):
                self._apply(place, options[0], column)
                return True
            else:
                break
        return False

    def _change(self, place: int, without: Floats) -> Floats:
        """What moving a center to each option does to the total trip."""
        change = -self._gains
        # A site that would be stranded is caught by its limit, and must not spoil the sum with inf.
        without = np.minimum(without, self._limits.max())
        for rows in parts(np.flatnonzero(self._own[self._sites] == place), len(change)):
            first, second = self._first[self._sites[rows], None], without[self._sites[rows], None]
            change += self._counts[rows] @ (np.minimum(np.maximum(self._table[rows], first), second) - first)
        return change

    def _with_neighbours(self, place: int, without: Floats, change: Floats) -> tuple[Indices, Floats]:
        """A center that sets a radius has little room, which a sample of the candidates would miss."""
        trips, near = self._trips, np.arange(self._trips.candidate_count)
        (needy,) = (without > self._limits).nonzero()
        if not len(needy):
            return self._options, change
        for site in needy[np.argsort(self._limits[needy] - self._first[needy], kind="stable")[:_LATE_SITES]]:
            near = near[trips.block(np.array([site]), near)[0] <= self._limits[site]]
        near = near[spaced(len(near), _SAMPLE // 5)]
        sites = self._sites
        after = np.minimum(trips.block(sites, near), np.minimum(without[sites], self._limits.max())[:, None])
        return np.append(self._options, near), np.append(
            change, self._counts @ (after - self._first[sites, None])
        )

    def _apply(self, place: int, candidate: int, column: Floats) -> None:
        before = self._first.copy()
        left = self._trips.block(slice(None), self._plan[place : place + 1])[:, 0]
        self._plan[place] = candidate
        self._assign(np.flatnonzero(np.minimum(left, column) <= self._second))
        (rows,) = (before[self._sites] != self._first[self._sites]).nonzero()
        self._gains += self._gain(rows, self._first) - self._gain(rows, before)

    def _gain(self, rows: Indices, current: Floats) -> Floats:
        """What one more center at each option would save these rows of the sample."""
        gains = np.zeros(len(self._options))
        for part in parts(rows, len(gains)):
            gains += self._counts[part] @ np.maximum(current[self._sites[part], None] - self._table[part], 0)
        return gains

    def _assign(self, sites: Indices) -> None:
        """Find the nearest and second nearest center. The existing ones count as one, in the last place."""
        for part in parts(sites, len(self._plan)):
            block = np.column_stack([self._trips.block(part, self._plan), self._trips.existing[part]])
            own = np.arange(len(part)), block.argmin(axis=1)
            self._own[part], self._first[part] = own[1], block[own]
            block[own] = np.inf
            self._second[part] = block.min(axis=1)
