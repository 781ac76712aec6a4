"""Improving a plan on the exact expected worst trip, by moving one center at a time."""

from collections.abc import Callable

import numpy as np

from spcp.model import Problem
from spcp.model.arrays import Floats, Indices
from spcp.uncertain.expectation import expectations

# Up to this many pairs of a site at risk and a candidate, every swap is scored. Beyond it, a shortlist.
EXACT_CELLS = 300_000
_SHORTEST_LIST = 16
_SHAKEN_CENTERS = 3
_SCREENED_SITES = 48
_SCREENED_CANDIDATES = 1500
_BLOCK_CELLS = 2_000_000
_ROUNDING = 1e-12


class Swaps:
    """Between plans that score alike it prefers the shorter average trip, so that no center idles."""

    def __init__(self, problem: Problem, chances: Floats) -> None:
        self._problem = problem
        self._sites = np.flatnonzero(chances)
        self._chances = chances[self._sites]
        people = 1.0 if problem.population is None else problem.population[self._sites]
        self._people = self._chances * people if np.any(people) else self._chances
        self._existing = problem.existing_trips[self._sites]
        self.cells = len(self._sites) * len(problem.allowed)

    def improve(self, centers: tuple[int, ...], should_stop: Callable[[], bool]) -> tuple[int, ...]:
        """`centers` must reach every site at risk, and so does the result."""
        plan = np.array(centers, dtype=np.intp)
        own, first, second = self._nearest_two(plan)
        least, average = float(expectations(first, self._chances)), self._people @ first
        place = unmoved = 0
        while unmoved < len(plan) and not should_stop():
            without = np.where(own == place, second, first)
            options = np.setdiff1d(self._shortlist(np.flatnonzero(own == place), first, without), plan)
            trips = self._after(np.arange(len(first)), without, options)
            scores = expectations(trips, self._chances)
            lowest = scores.min(initial=least)
            (level,) = (scores <= lowest * (1 + _ROUNDING)).nonzero()
            averages = trips[level] @ self._people
            unmoved += 1
            if lowest < least * (1 - _ROUNDING) or averages.min(initial=np.inf) < average * (1 - _ROUNDING):
                plan[place] = options[level[averages.argmin()]]
                least, average, unmoved = lowest, averages.min(), 1
                own, first, second = self._nearest_two(plan)
            place = (place + 1) % len(plan)
        return tuple(sorted(plan.tolist()))

    def shaken(self, centers: tuple[int, ...], rng: np.random.Generator) -> tuple[int, ...]:
        """A plan too far from `centers` for one swap to lead back. It may strand a site."""
        free = np.setdiff1d(self._problem.allowed, centers)
        moved = min(_SHAKEN_CENTERS, len(centers), len(free))
        return (*rng.permutation(centers)[moved:].tolist(), *rng.choice(free, moved, replace=False).tolist())

    def _after(self, rows: Indices, without: Floats, options: Indices) -> Floats:
        """The trips of some sites at risk, in a row for each option that might open."""
        block = self._problem.distances.block(self._sites[rows], options)
        return np.minimum(np.ascontiguousarray(block.T), without[rows])

    def _nearest_two(self, plan: Indices) -> tuple[Indices, Floats, Floats]:
        """Each site's place in the plan and its two shortest trips. Existing centers share the last place."""
        parts = []
        for rows in np.array_split(
            np.arange(len(self._sites)), len(self._sites) * len(plan) // _BLOCK_CELLS + 1
        ):
            block = self._problem.distances.block(self._sites[rows], plan)
            block = np.column_stack([block, self._existing[rows]])
            parts.append((block.argmin(axis=1), *np.partition(block, 1, axis=1)[:, :2].T.copy()))
        own, first, second = map(np.concatenate, zip(*parts, strict=True))
        return own, first, second

    def _shortlist(self, served: Indices, first: Floats, without: Floats) -> Indices:
        """The candidates amid the sites that a center serves, and those best for the farthest sites."""
        allowed = self._problem.allowed
        if self.cells <= EXACT_CELLS:
            return allowed
        farthest = _lowest(-first, _SCREENED_SITES)
        served = served if len(served) else farthest
        spread = served[:: len(served) // _SCREENED_SITES + 1]
        edge = served[_lowest(-first[served], _SCREENED_SITES)]
        amid, beside = self._totals(spread), self._totals(farthest[:1])
        pool = np.union1d(_lowest(amid, _SCREENED_CANDIDATES), _lowest(beside, _SCREENED_CANDIDATES // 3))
        rows = np.unique(np.concatenate([farthest, spread, edge, _lowest(-without, _SCREENED_SITES)]))
        screen = expectations(self._after(rows, without, allowed[pool]), self._chances[rows])
        count = max(_SHORTEST_LIST, EXACT_CELLS // len(first)) // 2
        return allowed[np.union1d(_lowest(amid, count), pool[_lowest(screen, count)])]

    def _totals(self, rows: Indices) -> Floats:
        """For each allowed candidate, the trips to it from these sites, added up by their chances."""
        allowed = self._problem.allowed
        parts = np.array_split(allowed, len(rows) * len(allowed) // _BLOCK_CELLS + 1)
        blocks = (self._problem.distances.block(self._sites[rows], part) for part in parts)
        return np.concatenate([(self._chances[rows, None] * block).sum(axis=0) for block in blocks])


def _lowest(values: Floats, count: int) -> Indices:
    return np.argsort(values, kind="stable")[:count]
