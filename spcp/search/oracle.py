"""Can p groups serve every site of the core within its limit? The cheapest means are tried first."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.core import Core
from spcp.search.cover.branching import Branching
from spcp.search.cover.certificate import heaviest_load, whole_prices
from spcp.search.cover.matrix import Cover
from spcp.search.cover.simplex import Relaxation
from spcp.search.cover.swaps import Swaps
from spcp.search.proofs import Proof

# Work for the local search, for each entry of the matrix: at first, and for each unit of effort.
_FIRST_SWAPS = 10
_MORE_SWAPS = 100
_BRANCHES = 10


@dataclass(frozen=True)
class Answer:
    """Yes if `plan` fits, no if there is a `proof`, and else unknown, with the last plan tried."""

    plan: Indices
    fits: bool = False
    proof: Proof | None = None


class Oracle:
    """Effort is counted in work and never in seconds, so an answer does not depend on the machine."""

    def __init__(self, core: Core, seed: int, checkpoint: Callable[[], None]) -> None:
        self.counts: Counter[str] = Counter()
        self._core, self._seed, self._checkpoint = core, seed, checkpoint

    def ask(self, caps: Floats, p: int, start: Indices, effort: int) -> Answer:
        """`caps` are by kind of site. With an effort of 0, only the linear relaxation can say no."""
        self._checkpoint()
        core, limits = self._core, caps[self._core.kinds]
        if (core.under(start[:p]) <= limits).all():
            return Answer(start[:p], fits=True)
        self.counts["questions"] += 1
        rows, reach = core.reach(limits)
        if not (served := reach.any(axis=1)).all():
            rows = rows[[served.argmin()]]
            return Answer(start, proof=Proof(rows, limits[rows], None, core.trips.candidate_count + 1))

        cover = Cover(reach, core.groups.count)
        rows, entries = rows[cover.rows], len(cover.lists[1])
        swaps = Swaps(cover, p, cover.stand_ins(start), hash((self._seed, self.counts["questions"])))
        if swaps.search(_FIRST_SWAPS * entries):
            return Answer(cover.columns[swaps.plan], fits=True)

        self.counts["relaxations"] += 1
        relaxation = Relaxation(cover)
        objective = relaxation.solve(0.0, np.inf, self._checkpoint)
        prices = whole_prices(relaxation.prices, relaxation.covered)
        needs = -(-int(prices.sum()) // max(heaviest_load(*cover.lists[2:], prices), 1))
        if needs > p:
            rows = rows[prices > 0]
            return Answer(start, proof=Proof(rows, limits[rows], prices[prices > 0], needs))

        branching = Branching(relaxation, objective, p, self._checkpoint)
        for _ in range(effort):
            if swaps.search(_MORE_SWAPS * entries):
                return Answer(cover.columns[swaps.plan], fits=True)
            self.counts["rounds of branching"] += 1
            if branching.search(_BRANCHES):
                if branching.plan is not None:
                    return Answer(cover.columns[branching.plan], fits=True)
                rows = rows[branching.rows]
                return Answer(start, proof=Proof(rows, limits[rows], None, p + 1))
        return Answer(cover.columns[swaps.plan])
