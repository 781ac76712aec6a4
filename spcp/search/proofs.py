"""Lessons kept from each "no": in every plan, some site of these kinds travels at least this far."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.best import Best
from spcp.search.caps import kind_caps
from spcp.search.core import Core
from spcp.search.kernel import FlagTable, Ints, Table, Vector, kernel

_DEAD, _RAISED, _SETTLED = 0, 1, 2
# Balls grow a little at a time, so that the first site does not use up all the room.
_GROWTH = (1.01, 1.04, 1.15, np.inf)


class Proof(NamedTuple):
    """Rows of the core, with prices, that need `needs` centers or more to stay within their limits.

    With no prices, a search showed that one center fewer than that will not do.
    """

    rows: Indices
    limits: Floats
    prices: Indices | None
    needs: int


class Proofs:
    """The lessons for p centers. Lesson i lists kinds and trips from `starts[i]` to `starts[i + 1]`."""

    def __init__(self, core: Core, p: int, earlier: Iterable[Proof] = ()) -> None:
        self.kept: list[Proof] = []
        self._core, self._p = core, p
        self._starts, self._kinds, self._trips = np.zeros(64, np.intp), np.empty(0, np.intp), np.empty(0)
        for proof in earlier:
            if proof.needs > p:
                self.add(proof)

    def add(self, proof: Proof) -> None:
        """Grow the rows' limits for as long as p groups cannot carry all the prices, and keep the result."""
        core, rows = self._core, proof.rows
        prices, most = np.ones(len(rows), np.intp), 0
        if proof.prices is not None:
            prices, most = proof.prices, (int(proof.prices.sum()) - 1) // self._p
        trips = _grow(core.rows(rows), proof.limits.copy(), prices, most)
        kinds = core.kinds[rows]
        least = np.full(len(core.members), np.inf)
        np.minimum.at(least, kinds, np.minimum(trips, core.existing[rows]))
        (kinds,) = np.isfinite(least).nonzero()
        start = self._starts[len(self.kept)]
        stop = start + len(kinds)
        self.kept.append(proof)
        if len(self.kept) == len(self._starts):
            self._starts = np.resize(self._starts, 2 * len(self.kept))
        if stop > len(self._kinds):
            self._kinds, self._trips = np.resize(self._kinds, 2 * stop), np.resize(self._trips, 2 * stop)
        self._starts[len(self.kept)], self._kinds[start:stop], self._trips[start:stop] = (
            stop,
            kinds,
            least[kinds],
        )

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
def _grow(table: Table, limits: Vector, prices: Ints, most: int) -> Vector:
    """For each row, the least trip that its ball must not take in."""
    rows, width = table.shape
    loads, walls = np.zeros(width, np.intp), np.empty(rows)
    for row in range(rows):
        walls[row] = np.inf
        for group in range(width):
            loads[group] += prices[row] * (table[row, group] <= limits[row])
    for growth in _GROWTH:
        for row in range(rows):
            if walls[row] < np.inf:
                continue
            inner, price, wall = limits[row], prices[row], np.inf
            for group in range(width):
                if loads[group] + price > most and inner < table[row, group] < wall:
                    wall = table[row, group]
            outer = max(inner, inner * growth) if growth < np.inf else np.inf
            if wall <= outer:
                walls[row], outer = wall, np.nextafter(wall, -1.0)
            for group in range(width):
                loads[group] += price * ((table[row, group] > inner) & (table[row, group] <= outer))
            limits[row] = outer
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
