"""Refining the core of a problem on the globe where a fractional cover leans on its optimism.

A core that is refined only until it says no is always at the very edge, where proofs are dearest.
"""

import numpy as np

from spcp.model.arrays import Floats
from spcp.search.best import Best
from spcp.search.core import Core
from spcp.search.groups import Patches
from spcp.search.kernel import Ints, Table, Vector, kernel
from spcp.search.oracle import Answer, Oracle, Question
from spcp.search.proofs import Proofs

# The error in a radius that is let pass: shares of the gap and of the root's slack, and the least.
_OF_GAP, _OF_SLACK, _FINEST = 0.16, 0.15, 0.005
# A patch is split if it is this many times that error wide, and has this much of a center.
_SPREAD, _USED = 4.0, 0.02
# A site is added if it lacks this much cover, and is this share of its limit away from the others added.
_SHORT, _APART = 0.1, 0.35
_SOFTNESS = 0.2
# A cover with under this share of p will not pass p however sharp the core is.
_HOPELESS = 0.95
_ROUNDS, _STRATA_AT_ONCE = 20, 6
_MOST_CELLS = 45_000_000
_NO_CAP = float(np.finfo(np.float64).max)


class Sharpener:
    """It only chooses what to refine and what to ask, so nothing here has to be exact."""

    def __init__(self, core: Core, patches: Patches, best: Best, oracle: Oracle, proofs: Proofs) -> None:
        self._core, self._patches = core, patches
        self._best, self._oracle, self._proofs = best, oracle, proofs
        self._guesses: Floats | None = None
        # A site in many strata spares the core a site for each of them.
        self._favour = 1 + 2 * core.trips.members.mean(axis=1)

    def raise_radii(self, low: Floats) -> None:
        """Bound each stratum's own best radius, homing in on where its fractional cover takes p centers."""
        best, p, high = self._best, len(self._best.plan), low + np.inf
        guesses = self._guesses = 0.8 * best.radii if self._guesses is None else self._guesses
        strata, changes = np.arange(len(low)), np.inf
        for _ in range(_ROUNDS):
            if self._proofs.caps(best, low, high) is None or changes < len(low) * p / 2:
                return
            changes, error = 0, max(self.error, _OF_SLACK * (1 - best.cost(guesses) / best.cost(best.target)))
            for some in np.array_split(strata, -(-len(strata) // _STRATA_AT_ONCE)):
                caps = np.where(self._core.members[:, some].T, guesses[some, None], _NO_CAP)
                answers = self._oracle.ask([Question(each.copy(), p) for each in caps])
                for stratum, answer in zip(some, answers, strict=True):
                    if answer.proof:
                        self._proofs.add(answer.proof)
                    limits = np.where(self._core.trips.members[:, stratum], guesses[stratum], np.inf)
                    changes += self._refine(limits, answer.shares, error)
                    factor = 1.2 if answer.proof else 0.8
                    if answer.shares is not None:
                        # The discs that cover an area number about the inverse square of their radius.
                        factor = (answer.shares.sum() / p) ** 0.6
                    guesses[stratum] = min(best.radii[stratum], guesses[stratum] * factor)
                self._proofs.caps(best, low, high)

    def sharpen(self, tops: Floats, answer: Answer) -> bool:
        """Refine for an open question whose radii are `tops`. True if it is now worth asking again."""
        p = len(self._best.plan)
        if answer.shares is None or answer.shares.sum() < _HOPELESS * p:
            return False
        return self._refine(self._core.trips.limits(tops), answer.shares, self.error) > p / 2

    @property
    def error(self) -> float:
        return max(_FINEST, _OF_GAP * self._best.gap)

    def _refine(self, limits: Floats, shares: Floats | None, error: float) -> int:
        """Split the wide patches that a cover uses, and add sites that it misses. Counts the changes."""
        core, patches = self._core, self._patches
        (sites,) = (core.trips.existing > limits).nonzero()
        if core.cells > _MOST_CELLS or not len(sites):
            return 0
        shares = np.zeros(0) if shares is None else shares
        (used,) = (shares > 1e-3).nonzero()
        middles, spreads = patches.extents(used)
        points, chords = np.ascontiguousarray(patches.sites[sites].T), patches.chords(limits[sites])
        shortfalls = _shortfalls(points, (chords * (1 + error)) ** 2, middles, shares[used])
        (short,) = (shortfalls > _SHORT).nonzero()
        short = short[np.argsort(-(shortfalls * self._favour[sites])[short], kind="stable")]
        kept = _keep_apart(points, chords * _APART, short, 2 * len(self._best.plan))
        added = np.setdiff1d(sites[short[:kept]], core.sites)
        wide = used[(spreads > _SPREAD * error * chords.min()) & (shares[used] > _USED)]
        core.split(wide.tolist())
        core.add(added)
        return len(added) + len(wide)


@kernel
def _shortfalls(points: Table, limits: Vector, centers: Table, shares: Vector) -> Vector:
    """How far each site is from being covered once. A center a little too far still counts in part."""
    shortfalls = np.ones(len(limits))
    slopes = np.empty(len(limits))
    for site in range(len(limits)):
        slopes[site] = 1 / (_SOFTNESS * limits[site] + 1e-300)
    for center in range(len(centers)):
        x, y, z, share = centers[center, 0], centers[center, 1], centers[center, 2], shares[center]
        for site in range(len(limits)):
            dx, dy, dz = points[0, site] - x, points[1, site] - y, points[2, site] - z
            beyond = (dx * dx + dy * dy + dz * dz - limits[site]) * slopes[site]
            beyond = beyond if beyond > 0.0 else 0.0
            shortfalls[site] -= share * (1.0 - beyond if beyond < 1.0 else 0.0)
    return shortfalls


@kernel
def _keep_apart(points: Table, spacings: Vector, order: Ints, most: int) -> int:
    """Move to the front of `order` up to `most` sites, none within its spacing of an earlier one."""
    kept = 0
    for site in order:
        apart = kept < most
        for earlier in order[:kept]:
            if not apart:
                break
            chord = 0.0
            for axis in range(3):
                chord += (points[axis, site] - points[axis, earlier]) ** 2
            apart = chord > spacings[site] ** 2
        if apart:
            order[kept] = site
            kept += 1
    return kept
