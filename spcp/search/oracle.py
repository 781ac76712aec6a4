"""Can p groups serve every site of the core within its cap? The cheapest means are tried first."""

import threading
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spcp.model import Stopped
from spcp.model.arrays import Floats, Indices
from spcp.search.core import Core
from spcp.search.cover.branching import Branching
from spcp.search.cover.certificate import heaviest_load, whole_prices
from spcp.search.cover.estimate import estimate
from spcp.search.cover.matrix import Cover
from spcp.search.cover.simplex import Relaxation
from spcp.search.cover.swaps import Swaps
from spcp.search.proofs import Proof

# Work for the local search, for each entry of the matrix: at first, for each unit of effort, and in a hunt.
_FIRST_SWAPS = 15
_MORE_SWAPS = 100
_HUNT_SWAPS = 150
_BRANCHES = 10
# The relaxation stops this far past p. A proof with some room to spare rules out more.
_ENOUGH = 1.03
# On a smaller core a question takes less time than handing it to a thread.
THREADED_CELLS = 200_000
_THREADS, _BATCH = 2, 4
# On a larger core the simplex method takes several times as long as the estimate.
ROUGH_CELLS = 2_000_000


class Question(NamedTuple):
    """`caps` are by kind of site. With no `start` for a plan, only the linear relaxation is solved.

    With an `effort` of 0, there is a brief local search too. More buys more of that, and branching.
    A `hunt` is a long local search and nothing else.
    """

    caps: Floats
    p: int
    start: Indices | None = None
    effort: int = 0
    hunt: bool = False


@dataclass(frozen=True)
class Answer:
    """Yes if `plan` fits, no if there is a `proof`, and else unknown, with the last plan tried.

    `shares` is the relaxation's fractional cover, by group, if it was solved.
    """

    plan: Indices
    fits: bool = False
    proof: Proof | None = None
    shares: Floats | None = None


class Oracle:
    """Effort is counted in work and never in seconds, so no answer depends on the machine or its threads."""

    def __init__(self, core: Core, seed: int, checkpoint: Callable[[], None]) -> None:
        self.counts: Counter[str] = Counter()
        self._core, self._seed, self._checkpoint = core, seed, checkpoint

    @property
    def batch(self) -> int:
        """How many questions are best asked at once."""
        return _BATCH if self._core.cells > THREADED_CELLS else 1

    @property
    def rough(self) -> bool:
        """Whether the core is so large that questions with no effort make do with an estimate."""
        return self._core.cells > ROUGH_CELLS and not self._core.whole

    def ask(self, questions: Sequence[Question]) -> list[Answer]:
        self._checkpoint()
        seeds = [hash((self._seed, self.counts["questions"], place)) for place in range(len(questions))]
        self.counts["questions"] += len(questions)
        self.counts["cells"] += len(questions) * self._core.cells
        if self.batch == 1:
            return [self._answer(*each, self._checkpoint) for each in zip(questions, seeds, strict=True)]
        abandoned = threading.Event()

        def check() -> None:
            if abandoned.is_set():
                raise Stopped

        # Only this thread calls the caller's functions.
        with ThreadPoolExecutor(_THREADS) as pool:
            try:
                futures = [
                    pool.submit(self._answer, *each, check) for each in zip(questions, seeds, strict=True)
                ]
                while wait(futures, timeout=0.05).not_done:
                    self._checkpoint()
            finally:
                abandoned.set()
        return [future.result() for future in futures]

    def _answer(self, question: Question, seed: int, checkpoint: Callable[[], None]) -> Answer:
        checkpoint()
        core, p, limits = self._core, question.p, question.caps[self._core.kinds]
        searching = question.start is not None
        start = np.arange(0) if question.start is None else question.start[:p]
        if (core.under(start) <= limits).all():
            return Answer(start, fits=True)
        rough = self.rough and not question.effort
        order = core.groups.in_order()
        cover = Cover(core.reach(order, limits), core.existing > limits, 1 if rough else 8, checkpoint)
        rows, groups, entries = cover.rows, order[cover.columns], len(cover.lists[1])
        if not entries:
            return Answer(start, proof=Proof(rows, limits[rows], None, core.trips.candidate_count + 1))

        swaps = Swaps(cover, p, cover.stand_ins(order.argsort()[start]), seed)
        if question.hunt:
            fits = swaps.search(_HUNT_SWAPS * entries)
            return Answer(groups[swaps.plan], fits)
        if searching and swaps.search(_FIRST_SWAPS * entries):
            return Answer(groups[swaps.plan], fits=True)

        shares = np.zeros(core.groups.count)
        if rough:
            values, shares[groups] = estimate(cover, p, checkpoint)
        else:
            relaxation = Relaxation(cover)
            relaxation.solve(_ENOUGH * p if searching else np.inf, checkpoint)
            values, shares[groups] = relaxation.prices, relaxation.shares
        prices = whole_prices(values, np.zeros(len(rows), np.bool_))
        needs = -(-int(prices.sum()) // max(heaviest_load(*cover.lists[2:], prices), 1))
        if needs > p:
            rows = rows[prices > 0]
            return Answer(start, proof=Proof(rows, limits[rows], prices[prices > 0], needs), shares=shares)

        if not question.effort:
            return Answer(groups[swaps.plan], shares=shares)

        branching = Branching(relaxation, p, checkpoint)
        for _ in range(question.effort):
            if swaps.search(_MORE_SWAPS * entries):
                return Answer(groups[swaps.plan], fits=True)
            if branching.search(_BRANCHES):
                if branching.plan is not None:
                    return Answer(groups[branching.plan], fits=True)
                rows = rows[branching.rows]
                return Answer(start, proof=Proof(rows, limits[rows], None, p + 1))
        return Answer(groups[swaps.plan], shares=shares)
