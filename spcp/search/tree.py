"""Branch and bound over boxes of radii: low <= radii <= high."""

import heapq
import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.best import Best
from spcp.search.core import Core
from spcp.search.oracle import Answer, Oracle, Question
from spcp.search.proofs import Proofs
from spcp.search.sharpening import Sharpener

_SPLIT = 0.45
_PROBE_SPLIT = 0.6
# Probing ends when what it might still add to the bound is this share of the slack.
_PROBE_SHARE = 0.25
_MORE_EFFORT = 8
# A box is wide if its costs span this share of the target; on a large core, this share of its error.
_WIDE, _NARROW = 0.03, 0.5


class Box(NamedTuple):
    """In this order, boxes that resisted wait for the others, which may find a plan that makes them easy."""

    effort: int
    bound: float
    number: int
    low: Floats
    high: Floats
    plan: Indices


class Tree:
    """At every moment, each plan that beats the target has its radii in an open box."""

    def __init__(
        self, core: Core, best: Best, oracle: Oracle, proofs: Proofs, sharpener: Sharpener | None
    ) -> None:
        self._core, self._best, self._oracle, self._proofs = core, best, oracle, proofs
        self._sharpener = sharpener
        self._first_effort = 0 if sharpener else 1
        self._numbers = itertools.count()
        self._root = np.zeros(len(best.radii))
        self._boxes: list[Box] = []
        # The bound of whatever is being worked on, and so is not among the boxes.
        self._in_hand = 0.0

    @property
    def bound(self) -> float:
        best = self._best
        boxes = min([self._in_hand, *(box.bound for box in self._boxes)])
        return min(best.cost(best.target), max(best.cost(self._root), boxes))

    def grow(self, most_effort: float, meanwhile: Callable[[], None]) -> None:
        """Close every box that yields to this much effort. `meanwhile` may improve the best plan."""
        plan, high = self._core.groups.holding(self._best.plan), self._root + np.inf
        if self._sharpener:
            self._sharpener.raise_radii(self._root)
        else:
            self._probe(self._root, high, plan)
        self._push(self._first_effort, self._root.copy(), high, plan)
        while self._boxes and self._boxes[0].effort <= most_effort:
            meanwhile()
            self._visit_some()
        self._in_hand = np.inf

    def _visit_some(self) -> None:
        boxes: list[Box] = []
        questions, effort, batch = [], self._boxes[0].effort, self._oracle.batch
        while self._boxes and self._boxes[0].effort == effort and len(boxes) < batch:
            box = heapq.heappop(self._boxes)
            self._oracle.counts["boxes"] += 1
            if (caps := self._proofs.caps(self._best, box.low, box.high)) is not None:
                boxes.append(box)
                questions.append(Question(caps, len(self._best.plan), box.plan, effort))
        self._in_hand = boxes[0].bound if boxes else np.inf
        answers = self._oracle.ask(questions)
        # Taken before any answer is acted on, since that may refine the core.
        radii = [self._core.radii(answer.plan) if answer.fits else None for answer in answers]
        for box, question, answer, promised in zip(boxes, questions, answers, radii, strict=True):
            if answer.proof:
                self._proofs.add(answer.proof)
            elif promised is None:
                self._put_off(box, question, answer)
            elif self._best.beaten_by(promised):
                self._best.offer(answer.plan, promised)
                self._push(self._first_effort, box.low, box.high, answer.plan)
            elif self._best.beaten_by(box.low):
                stratum = self._widest(box, promised)
                level = self._core.level(box.low[stratum], promised[stratum], _SPLIT)
                self._split(box, answer.plan, stratum, level)

    def _widest(self, box: Box, radii: Floats) -> int:
        """The stratum in which `radii` cost most beyond the box's low corner."""
        return int(np.where(radii > box.low, self._best.weights * (radii - box.low), -1).argmax())

    def _split(self, box: Box, plan: Indices, stratum: int, level: float) -> None:
        """The radius is under `level`, or it is not."""
        above, below = np.maximum(box.low, level * self._core.trips.holders[stratum]), box.high.copy()
        below[stratum] = np.nextafter(level, -1)
        self._push(self._first_effort, box.low, below, plan)
        self._push(self._first_effort, above, box.high, plan)

    def _put_off(self, box: Box, question: Question, answer: Answer) -> None:
        """Mend the core if it is to blame. Split a wide box, which would hold the bound down as it waits."""
        best, sharpener, wide = self._best, self._sharpener, _WIDE
        tops = np.where(self._core.members[: len(question.caps)], question.caps[:, None], 0).max(axis=0)
        if sharpener and not box.effort:
            if sharpener.sharpen(tops, answer):
                return self._push(0, box.low, box.high, answer.plan)
            # On a large core, narrower boxes are cheaper than more effort.
            wide = _NARROW * sharpener.error if self._oracle.rough else _WIDE
        target = best.cost(best.target)
        if min(target, best.cost(tops)) - box.bound > wide * target:
            stratum = self._widest(box, tops)
            level = (1 - _SPLIT) * box.low[stratum] + _SPLIT * tops[stratum]
            return self._split(box, answer.plan, stratum, level)
        return self._push(max(1, box.effort * _MORE_EFFORT), box.low, box.high, answer.plan)

    def _probe(self, low: Floats, high: Floats, plan: Indices) -> None:
        """Raise the root's low radii by bisection, as far as quick answers go."""
        best, tops = self._best, self._best.radii.copy()
        while self._proofs.caps(best, low, high) is not None:
            widths = best.weights * (tops - low)
            stratum = widths.argmax()
            if widths[stratum] <= max(0, _PROBE_SHARE * best.weights @ (best.target - low) / len(low)):
                return
            level, below = self._core.level(low[stratum], tops[stratum], _PROBE_SPLIT), high.copy()
            below[stratum] = np.nextafter(level, -1)
            if (caps := self._proofs.caps(best, low.copy(), below)) is None:
                low[stratum] = level
                continue
            (answer,) = self._oracle.ask([Question(caps, len(best.plan), plan)])
            plan = answer.plan
            if answer.proof:
                self._proofs.add(answer.proof)
                low[stratum] = level
            elif not answer.fits:
                tops[stratum] = below[stratum] if level < tops[stratum] else low[stratum]
            elif best.beaten_by(radii := self._core.radii(plan)):
                best.offer(plan, radii)
                tops = np.minimum(tops, best.radii)
            else:
                tops = np.minimum(tops, radii)

    def _push(self, effort: int, low: Floats, high: Floats, plan: Indices) -> None:
        heapq.heappush(self._boxes, Box(effort, self._best.cost(low), next(self._numbers), low, high, plan))
