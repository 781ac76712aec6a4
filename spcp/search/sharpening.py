"""Refining the core where a fractional cover leans on its optimism.

A core that is refined only until it says no is always at the very edge, where proofs are dearest.
"""

import numpy as np

from spcp.model.arrays import Floats
from spcp.search.best import Best
from spcp.search.core import Core
from spcp.search.oracle import Fractions, Oracle, Question
from spcp.search.proofs import Proofs
from spcp.search.shortfalls import missed_sites

# The error in a radius that is let pass: shares of the gap and of the root's slack, and the least.
_OF_GAP, _OF_SLACK, _FINEST = 0.18, 0.15, 0.005
# A patch is split if it is this many times that error wide, and has this much of a center.
_SPREAD, _USED = 5.0, 0.02
# A cover with under this share of p will not pass p however sharp the core is.
_HOPELESS = 0.97
_ROUNDS, _STRATA_AT_ONCE = 20, 6
_MOST_CELLS = 45_000_000
_NO_CAP = float(np.finfo(np.float64).max)


class Sharpener:
    """It only chooses what to refine and what to ask, so nothing here has to be exact."""

    def __init__(self, core: Core, best: Best, oracle: Oracle, proofs: Proofs) -> None:
        self._core, self._best, self._oracle, self._proofs = core, best, oracle, proofs
        self._guesses: Floats | None = None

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
                    if answer.lesson:
                        self._proofs.add(answer.lesson)
                    limits = np.where(self._core.trips.members[:, stratum], guesses[stratum], np.inf)
                    changes += self._refine(limits, answer.fractions, error)
                    factor = 1.2 if answer.lesson else 0.8
                    if answer.fractions:
                        # The discs that cover an area number about the inverse square of their radius.
                        factor = (answer.fractions.shares.sum() / p) ** 0.6
                    guesses[stratum] = min(best.radii[stratum], guesses[stratum] * factor)
                self._proofs.caps(best, low, high)

    def sharpen(self, tops: Floats, fractions: Fractions) -> bool:
        """Refine for an open question whose radii are `tops`. True if it is now worth asking again."""
        p = len(self._best.plan)
        if fractions.shares.sum() < _HOPELESS * p:
            return False
        return self._refine(self._core.trips.limits(tops), fractions, self.error) > p / 2

    @property
    def error(self) -> float:
        return max(_FINEST, _OF_GAP * self._best.gap)

    def _refine(self, limits: Floats, fractions: Fractions | None, error: float) -> int:
        """Split the wide patches that a cover uses, and add sites that it misses. Counts the changes."""
        core, groups = self._core, self._core.groups
        (sites,) = (core.trips.existing > limits).nonzero()
        if core.cells > _MOST_CELLS or not len(sites):
            return 0
        shares = np.zeros(groups.count)
        if fractions:
            shares[fractions.groups] = fractions.shares
        missed = missed_sites(groups, sites, limits[sites] * (1 + error), shares, 2 * len(self._best.plan))
        added, (used,) = np.setdiff1d(missed, core.sites), (shares > _USED).nonzero()
        wide = groups.wider(used, _SPREAD * error * limits[sites].min())
        core.split(wide.tolist())
        core.add(added)
        return len(added) + len(wide)
