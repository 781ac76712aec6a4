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
from spcp.search.proofs import Lesson, Proof, lesson_from

# Work for the local search, for each entry of the matrix: at first, for each unit of effort, and in a hunt.
_FIRST_SWAPS = 15
_MORE_SWAPS = 100
_HUNT_SWAPS = 150
_BRANCHES = 10
# The relaxation stops this far past p. A proof with some room to spare rules out more.
_ENOUGH = 1.03
# Where the relaxation takes more than this share of p, a brief local search seldom finds a cover.
_ROOMY = 0.97
# On a smaller core a question takes less time than handing it to a thread.
THREADED_CELLS = 200_000
_THREADS, _BATCH = 2, 4
# On a larger core the simplex method takes several times as long as the estimate.
ROUGH_CELLS = 2_000_000


class Fractions(NamedTuple):
    """A solved relaxation: the groups that have a share of a center, and the rows that have a price."""

    groups: Indices
    shares: Floats
    rows: Indices
    prices: Floats


class Question(NamedTuple):
    """`caps` are by kind of site. With no `start` for a plan, only the linear relaxation is solved.

    With an `effort` of 0, there is a brief local search too. More buys more of that, and branching.
    A `hunt` is a long local search and nothing else. An estimate starts from that of a `similar` question.
    """

    caps: Floats
    p: int
    start: Indices | None = None
    effort: int = 0
    hunt: bool = False
    similar: Fractions | None = None


@dataclass(frozen=True)
class Answer:
    """Yes if `plan` fits, no if there is a `lesson`, and else unknown, with the last plan tried."""

    plan: Indices
    fits: bool = False
    lesson: Lesson | None = None
    fractions: Fractions | None = None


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

        def no(rows: Indices, prices: Indices | None, needs: int) -> Lesson:
            return lesson_from(Proof(rows, limits[rows], prices, needs), core, p)

        if not entries:
            return Answer(start, lesson=no(rows, None, core.trips.candidate_count + 1))

        places = order.argsort()
        swaps = Swaps(cover, p, cover.stand_ins(places[start]), seed)
        if question.hunt:
            fits = swaps.search(_HUNT_SWAPS * entries)
            return Answer(groups[swaps.plan], fits)
        # Few questions with a head start have a cover, so their local search waits for the estimate.
        similar = question.similar if rough else None
        if searching and not similar and swaps.search(_FIRST_SWAPS * entries):
            return Answer(groups[swaps.plan], fits=True)

        if rough:
            values, shares = estimate(cover, p, checkpoint, similar and _head_start(similar, cover, places))
        else:
            relaxation = Relaxation(cover)
            relaxation.solve(_ENOUGH * p if searching else np.inf, checkpoint)
            values, shares = relaxation.prices, relaxation.shares
        fractions = Fractions(groups[shares > 0], shares[shares > 0], rows[values > 0], values[values > 0])
        prices = whole_prices(values, np.zeros(len(rows), np.bool_))
        needs = -(-int(prices.sum()) // max(heaviest_load(*cover.lists[2:], prices), 1))
        if needs > p:
            return Answer(start, lesson=no(rows[prices > 0], prices[prices > 0], needs), fractions=fractions)

        if not question.effort:
            fits = bool(similar and values.sum() < _ROOMY * p and swaps.search(_FIRST_SWAPS * entries))
            return Answer(groups[swaps.plan], fits, fractions=fractions)

        branching = Branching(relaxation, p, checkpoint)
        for _ in range(question.effort):
            if swaps.search(_MORE_SWAPS * entries):
                return Answer(groups[swaps.plan], fits=True)
            if branching.search(_BRANCHES):
                if branching.plan is not None:
                    return Answer(groups[branching.plan], fits=True)
                return Answer(start, lesson=no(rows[branching.rows], None, p + 1))
        return Answer(groups[swaps.plan], fractions=fractions)


def _head_start(similar: Fractions, cover: Cover, places: Indices) -> tuple[Floats, Floats]:
    """Prices and shares, moved over to the rows and columns of `cover`. `places` has each group's column."""
    prices = np.bincount(similar.rows, similar.prices, cover.rows[-1] + 1)[cover.rows]
    shares = np.bincount(cover.stand_ins(places[similar.groups]), similar.shares, len(cover.columns))
    return prices.astype(float), shares.astype(float)
