"""Looking for better plans between the boxes of the tree, which itself looks where the bound is lowest."""

import numpy as np

from spcp.search.best import Best
from spcp.search.core import Core
from spcp.search.oracle import Oracle, Question

_KICKS, _SQUEEZES = 100, 2
# A question's work is the cells of the core. About as much goes into a kick, and into a round's squeezes.
_KICK_CELLS, _KICK_CELLS_A_SITE, _SQUEEZE_WORK = 1_500_000, 40, 8
# The tree's work between two rounds, as a multiple of a round's.
FIRST_PAUSE, _SHORTEST_PAUSE, _LONGEST_PAUSE = 0.4, 0.5, 6.0
# A smaller share of the cost does not count as a gain.
_GAIN = 0.0005
# A site within this share of its radius is one to move a center to.
_CRITICAL = 0.95
# How far above the best plan's cost a walk of kicks may go.
_STRAY = 0.025
_FIRST_CUT, _LEAST_CUT, _MOST_CUT = 0.03, 0.003, 0.1


class Improver:
    """It takes its turns by counted work, so the clock has no say in the plan."""

    def __init__(self, core: Core, best: Best, oracle: Oracle, seed: int) -> None:
        self._core, self._best, self._oracle = core, best, oracle
        self._rng = np.random.default_rng(seed % 2**64)
        self._pause, self._last_round = FIRST_PAUSE, 0
        self._cut = _FIRST_CUT

    def take_turn(self) -> None:
        """Do a round if the tree has had its share of the work, which grows while rounds gain nothing."""
        core, best, counts = self._core, self._best, self._oracle.counts
        kicks = _KICKS if best.can_descend else 0
        work = kicks * (_KICK_CELLS + _KICK_CELLS_A_SITE * core.trips.site_count) + _SQUEEZE_WORK * core.cells
        if counts["cells"] - self._last_round < self._pause * work:
            return
        before = best.cost(best.radii)
        self._kick(kicks)
        if best.cost(best.radii) == before:
            self._squeeze()
        gained = best.cost(best.radii) < before * (1 - _GAIN)
        self._pause = _SHORTEST_PAUSE if gained else min(3 * self._pause, _LONGEST_PAUSE)
        self._last_round = counts["cells"]

    def _kick(self, kicks: int) -> None:
        """Move any one center to a site with a long trip and descend. The walk may stray a little uphill."""
        best, groups, plan, sites = self._best, self._core.groups, self._best.plan, None
        for _ in range(kicks):
            if sites is None:
                trips = groups.under(plan)
                (sites,) = (trips >= _CRITICAL * groups.trips.limits(groups.trips.radii(trips))).nonzero()
            kicked, rival = plan.copy(), best.cost(best.radii) * (1 + _STRAY)
            kicked[self._rng.integers(len(plan))] = groups.nearest_candidate(self._rng.choice(sites))
            kicked, cost = best.try_downhill(kicked, rival)
            if cost <= rival:
                plan, sites = kicked, None

    def _squeeze(self) -> None:
        """Search for covers within radii a little under the best plan's, cut by less after each failure."""
        core, best = self._core, self._best
        cuts = self._cut * self._rng.uniform(0, 2, (_SQUEEZES, len(best.radii)))
        start = core.groups.holding(best.plan)
        answers = self._oracle.ask(
            [Question(core.caps(best.radii * (1 - cut)), len(start), start, hunt=True) for cut in cuts]
        )
        for plan, promised in [(each.plan, core.radii(each.plan)) for each in answers if each.fits]:
            best.offer(plan, promised)
        factor = np.prod([1.2 if each.fits else 0.8 for each in answers])
        self._cut = float(np.clip(self._cut * factor, _LEAST_CUT, _MOST_CUT))
