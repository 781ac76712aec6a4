"""Tightening the core where an LP solution exploits the relaxation: row generation and group splitting.

Refining only until a subproblem turns infeasible would leave it barely infeasible, which is the hardest
case to prove. So the core is refined until its error is within a tolerance that follows the gap.
"""

import numpy as np

from spcp.model.arrays import Floats
from spcp.search.core import Core
from spcp.search.incumbent import Incumbent
from spcp.search.nogoods import NogoodPool
from spcp.search.oracle import LPSolution, Oracle, Subproblem
from spcp.search.separation import violated_sites

# The relative error tolerated in a radius: a share of the gap, a share of the root's slack, and a minimum.
_OF_GAP, _OF_SLACK, _FINEST = 0.18, 0.15, 0.005
# A group is split if it is this many times as wide as that error, and its LP value is above `_USED`.
_SPREAD, _USED = 5.0, 0.02
# If the LP value is below this share of p, refinement will not lift it above p.
_LEAST_LP_VALUE = 0.97
_ROUNDS, _STRATA_AT_ONCE = 20, 6
_MOST_CELLS = 45_000_000
_NO_CAP = float(np.finfo(np.float64).max)


class Refiner:
    """It only chooses what to refine and which subproblems to solve, so the bound never rests on it."""

    def __init__(self, core: Core, incumbent: Incumbent, oracle: Oracle, nogoods: NogoodPool) -> None:
        self._core, self._incumbent, self._oracle, self._nogoods = core, incumbent, oracle, nogoods
        self._estimates: Floats | None = None

    def tighten_root(self, lower: Floats) -> None:
        """Raise the root's `lower` in place. For each stratum alone, seek the radius whose LP value is p."""
        incumbent, p, upper = self._incumbent, len(self._incumbent.plan), lower + np.inf
        estimates = self._estimates = 0.8 * incumbent.radii if self._estimates is None else self._estimates
        strata, changes = np.arange(len(lower)), np.inf
        for _ in range(_ROUNDS):
            if self._nogoods.propagate(incumbent, lower, upper) is None or changes < len(lower) * p / 2:
                return
            slack = 1 - incumbent.cost(estimates) / incumbent.cost(incumbent.cutoff)
            changes, tolerance = 0, max(self.tolerance, _OF_SLACK * slack)
            for some in np.array_split(strata, -(-len(strata) // _STRATA_AT_ONCE)):
                caps = np.where(self._core.membership[:, some].T, estimates[some, None], _NO_CAP)
                results = self._oracle.solve([Subproblem(each.copy(), p) for each in caps])
                for stratum, result in zip(some, results, strict=True):
                    if result.nogood:
                        self._nogoods.add(result.nogood)
                    limits = np.where(self._core.instance.membership[:, stratum], estimates[stratum], np.inf)
                    changes += self._refine(limits, result.lp, tolerance)
                    factor = 1.2 if result.nogood else 0.8
                    if result.lp:
                        # The number of discs that cover an area is about proportional to 1 / radius².
                        factor = (result.lp.primal.sum() / p) ** 0.6
                    estimates[stratum] = min(incumbent.radii[stratum], estimates[stratum] * factor)
                self._nogoods.propagate(incumbent, lower, upper)

    def refine_node(self, ceilings: Floats, lp: LPSolution) -> bool:
        """Refine for an undecided node with radii up to `ceilings`. True if it is worth solving again."""
        p = len(self._incumbent.plan)
        if lp.primal.sum() < _LEAST_LP_VALUE * p:
            return False
        return self._refine(self._core.instance.limits(ceilings), lp, self.tolerance) > p / 2

    @property
    def tolerance(self) -> float:
        return max(_FINEST, _OF_GAP * self._incumbent.gap)

    def _refine(self, limits: Floats, lp: LPSolution | None, tolerance: float) -> int:
        """Split the wide groups that `lp` uses, and add the rows that it violates. Counts the changes."""
        core, groups = self._core, self._core.groups
        (sites,) = (core.instance.existing > limits).nonzero()
        if core.cells > _MOST_CELLS or not len(sites):
            return 0
        primal = np.zeros(groups.count)
        if lp:
            primal[lp.groups] = lp.primal
        violated = violated_sites(
            groups, sites, limits[sites] * (1 + tolerance), primal, 2 * len(self._incumbent.plan)
        )
        added, (used,) = np.setdiff1d(violated, core.sites), (primal > _USED).nonzero()
        wide = groups.wider_than(used, _SPREAD * tolerance * limits[sites].min())
        core.split(wide.tolist())
        core.add(added)
        return len(added) + len(wide)
