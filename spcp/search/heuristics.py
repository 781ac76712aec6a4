"""Primal heuristics, run between nodes. Best-first search visits low bounds, where good plans are rare."""

import numpy as np

from spcp.search.core import Core
from spcp.search.incumbent import Incumbent
from spcp.search.oracle import Oracle, Subproblem

_PERTURBATIONS, _SHRINK_ATTEMPTS = 100, 2
# Work is counted in cells of the core. These give the equivalent of one descent, and of `_shrink_radii`.
_DESCENT_CELLS, _DESCENT_CELLS_PER_SITE, _SHRINK_WORK = 1_500_000, 40, 8
# The tree's work between two rounds, as a multiple of a round's.
FIRST_PAUSE, _SHORTEST_PAUSE, _LONGEST_PAUSE = 0.4, 0.5, 6.0
# A round that lowers the cost by a smaller share counts as a failure.
_LEAST_GAIN = 0.0005
# A site is critical if its trip is at least this share of the smallest radius of its strata.
_CRITICAL = 0.95
# The iterated descent accepts a plan that costs up to this share more than the incumbent.
_ACCEPTANCE = 0.025
_FIRST_SHRINK, _LEAST_SHRINK, _MOST_SHRINK = 0.03, 0.003, 0.1


class PrimalHeuristics:
    """Scheduled by counted work and not by the clock, so that the same seed gives the same plan."""

    def __init__(self, core: Core, incumbent: Incumbent, oracle: Oracle, seed: int) -> None:
        self._core, self._incumbent, self._oracle = core, incumbent, oracle
        self._rng = np.random.default_rng(seed % 2**64)
        self._pause, self._last_round = FIRST_PAUSE, 0
        self._shrink = _FIRST_SHRINK

    def run_if_due(self) -> None:
        """Run a round if the tree has done enough work since the last. Failed rounds lengthen the pause."""
        core, incumbent, counts = self._core, self._incumbent, self._oracle.counts
        perturbations = _PERTURBATIONS if incumbent.can_descend else 0
        work = (
            perturbations * (_DESCENT_CELLS + _DESCENT_CELLS_PER_SITE * core.instance.site_count)
            + _SHRINK_WORK * core.cells
        )
        if counts["cells"] - self._last_round < self._pause * work:
            return
        before = incumbent.cost(incumbent.radii)
        self._iterated_descent(perturbations)
        if incumbent.cost(incumbent.radii) == before:
            self._shrink_radii()
        gained = incumbent.cost(incumbent.radii) < before * (1 - _LEAST_GAIN)
        self._pause = _SHORTEST_PAUSE if gained else min(3 * self._pause, _LONGEST_PAUSE)
        self._last_round = counts["cells"]

    def _iterated_descent(self, perturbations: int) -> None:
        """Iterated local search: move a random center to a critical site, descend, and accept or reject."""
        incumbent, groups, plan, sites = self._incumbent, self._core.groups, self._incumbent.plan, None
        for _ in range(perturbations):
            if sites is None:
                trips = groups.trips_under(plan)
                limits = groups.instance.limits(groups.instance.radii(trips))
                (sites,) = (trips >= _CRITICAL * limits).nonzero()
            perturbed, threshold = plan.copy(), incumbent.cost(incumbent.radii) * (1 + _ACCEPTANCE)
            perturbed[self._rng.integers(len(plan))] = groups.nearest_candidate(self._rng.choice(sites))
            perturbed, cost = incumbent.descend_once(perturbed, threshold)
            if cost <= threshold:
                plan, sites = perturbed, None

    def _shrink_radii(self) -> None:
        """Look for covers with radii a little below the incumbent's. Each failure makes the step smaller."""
        core, incumbent = self._core, self._incumbent
        shrinks = self._shrink * self._rng.uniform(0, 2, (_SHRINK_ATTEMPTS, len(incumbent.radii)))
        start = core.groups.groups_of(incumbent.plan)
        results = self._oracle.solve(
            [
                Subproblem(core.caps(incumbent.radii * (1 - shrink)), len(start), start, heuristic_only=True)
                for shrink in shrinks
            ]
        )
        for plan, core_radii in [(each.plan, core.radii(each.plan)) for each in results if each.feasible]:
            incumbent.submit(plan, core_radii)
        factor = np.prod([1.2 if each.feasible else 0.8 for each in results])
        self._shrink = float(np.clip(self._shrink * factor, _LEAST_SHRINK, _MOST_SHRINK))
