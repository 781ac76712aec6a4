"""Lessons kept from each "no": in every plan, some site of these kinds travels at least this far."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.best import Best
from spcp.search.caps import kind_caps
from spcp.search.core import Core
from spcp.search.kernel import FlagTable, Ints, Table, Vector, kernel, unsigned

_DEAD, _RAISED, _SETTLED = 0, 1, 2
# Balls grow a little at a time, so that the first site does not use up all the room.
_GROWTH = (1.01, 1.05, 1.2)


class Proof(NamedTuple):
    """Rows of the core, with prices, that need `needs` centers or more to stay within their limits.

    With no prices, a search showed that one center fewer than that will not do.
    """

    rows: Indices
    limits: Floats
    prices: Indices | None
    needs: int


class Lesson(NamedTuple):
    """By this proof, in every plan of p centers some site of these kinds travels at least its kind's trip."""

    proof: Proof
    kinds: Indices
    trips: Floats


def lesson_from(proof: Proof, core: Core, p: int) -> Lesson:
    """Grow the rows' limits for as long as p groups cannot carry all the prices."""
    rows = proof.rows
    prices, most = np.ones(len(rows), np.intp), 0
    if proof.prices is not None:
        prices, most = proof.prices, (int(proof.prices.sum()) - 1) // p
    trips = _grow(core.table[: core.groups.count], rows, proof.limits, prices, most)
    least = np.full(len(core.members), np.inf)
    np.minimum.at(least, core.kinds[rows], np.minimum(trips, core.existing[rows]))
    (kinds,) = np.isfinite(least).nonzero()
    return Lesson(proof, kinds, least[kinds])


class Proofs:
    """The lessons for p centers. Lesson i lists kinds and trips from `starts[i]` to `starts[i + 1]`."""

    def __init__(self, core: Core, p: int, earlier: Iterable[Proof] = ()) -> None:
        self.kept: list[Proof] = []
        self._core = core
        self._starts, self._kinds, self._trips = np.zeros(64, np.intp), np.empty(0, np.intp), np.empty(0)
        for proof in earlier:
            if proof.needs > p:
                self.add(lesson_from(proof, core, p))

    def add(self, lesson: Lesson) -> None:
        start = self._starts[len(self.kept)]
        stop = start + len(lesson.kinds)
        self.kept.append(lesson.proof)
        if len(self.kept) == len(self._starts):
            self._starts = np.resize(self._starts, 2 * len(self.kept))
        if stop > len(self._kinds):
            self._kinds, self._trips = np.resize(self._kinds, 2 * stop), np.resize(self._trips, 2 * stop)
        self._starts[len(self.kept)] = stop
        self._kinds[start:stop], self._trips[start:stop] = lesson.kinds, lesson.trips

    def caps(self, best: Best, low: Floats, high: Floats) -> Floats | None:
        """The caps of a box, whose `low` the proofs may raise on the way; None if they close it."""
        core, starts = self._core, self._starts[: len(self.kept) + 1]
        while best.beaten_by(low):
            caps = kind_caps(best.weights, best.target, low, high, low.argsort(), core.members, core.levels)
            verdict = _apply(starts, self._kinds, self._trips, core.members, caps, low)
            if verdict != _RAISED:
                return caps if verdict == _SETTLED else None
        return None


@kernel
def _grow(table: Table, rows: Ints, limits: Vector, prices: Ints, most: int) -> Vector:
    """For each row, the least trip that its ball must not take in."""
    count, width = len(rows), len(table)
    # Only the groups in the ring that a ball may grow into are kept, since they are few.
    rings, trips = np.empty((count, width), np.uint32), np.empty((count, width))
    sizes, loads = np.zeros(count, np.intp), np.zeros(width, np.intp)
    walls, edges, line = np.full(count, np.inf), limits * _GROWTH[-1], np.empty(count)
    for group in range(width):
        load = 0
        for row in range(count):
            line[row] = table[group, unsigned(rows[row])]
        for row in range(count):
            load += prices[row] * (line[row] <= limits[row])
            walls[row] = line[row] if edges[row] < line[row] < walls[row] else walls[row]
        loads[group] = load
        for row in range(count):
            if (limits[row] < line[row]) & (line[row] <= edges[row]):
                rings[row, sizes[row]], trips[row, sizes[row]] = group, line[row]
                sizes[row] += 1
    for growth in _GROWTH:
        for row in range(count):
            wall, outer, kept = walls[row], limits[row] * growth, 0
            for entry in range(sizes[row]):
                if loads[rings[row, entry]] + prices[row] > most:
                    wall = min(wall, trips[row, entry])
            walls[row] = wall
            for entry in range(sizes[row]):
                group, trip = rings[row, entry], trips[row, entry]
                if trip < wall:
                    loads[group] += prices[row] * (trip <= outer)
                    rings[row, kept], trips[row, kept] = group, trip
                    kept += trip > outer
            sizes[row] = kept
    return walls


@kernel
def _apply(starts: Ints, kinds: Ints, trips: Vector, members: FlagTable, caps: Vector, low: Vector) -> int:
    """If every way out of a proof is a site of one stratum, that stratum's radius is the nearest or more."""
    verdict, shared = _SETTLED, np.empty(len(low), np.intp)
    for proof in range(len(starts) - 2, -1, -1):
        count, nearest = -1, np.inf
        for entry in range(starts[proof], starts[proof + 1]):
            kind, trip = kinds[entry], trips[entry]
            if trip <= caps[kind]:
                nearest, kept = min(nearest, trip), 0
                for index in range(len(low) if count < 0 else count):
                    stratum = index if count < 0 else shared[index]
                    shared[kept] = stratum
                    kept += members[kind, stratum] & (low[stratum] < nearest)
                count = kept
                if not count:
                    break
        if count < 0:
            return _DEAD
        for stratum in shared[:count]:
            low[stratum], verdict = nearest, _RAISED
    return verdict
