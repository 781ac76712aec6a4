"""Branch and bound over boxes of radii: low <= radii <= high."""

import heapq
import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.best import Best
from spcp.search.core import Core
from spcp.search.oracle import Fractions, Oracle, Question
from spcp.search.proofs import Proofs
from spcp.search.sharpening import Sharpener

_SPLIT = 0.45
_PROBE_SPLIT = 0.6
# Probing ends when what it might still add to the bound is this share of the slack.
_PROBE_SHARE = 0.25
_MORE_EFFORT = 8
# A box is wide if its costs span this share of the target; on a large core, this share of its error.
_WIDE, _NARROW = 0.03, 0.5
_TINY = 1e-30


class Box(NamedTuple):
    """In this order, boxes that resisted wait for the others, which may find a plan that makes them easy."""

    effort: int
    bound: float
    number: int
    low: Floats
    high: Floats
    plan: Indices
    fractions: Fractions | None = None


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
        self._push(Box(0, 0.0, 0, self._root.copy(), high, plan))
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
                p = len(self._best.plan)
                questions.append(Question(caps, p, box.plan, effort, similar=box.fractions))
        self._in_hand = boxes[0].bound if boxes else np.inf
        answers = self._oracle.ask(questions)
        # Taken before any answer is acted on, since that may refine the core.
        radii = [self._core.radii(answer.plan) if answer.fits else None for answer in answers]
        for asked, question, answer, promised in zip(boxes, questions, answers, radii, strict=True):
            box = asked._replace(plan=answer.plan, fractions=answer.fractions or asked.fractions)
            if answer.lesson:
                self._proofs.add(answer.lesson)
            elif promised is None:
                self._put_off(box, question.caps)
            elif self._best.beaten_by(promised):
                self._best.offer(box.plan, promised)
                self._push(box)
            elif self._best.beaten_by(box.low):
                stratum = int(self._widths(box, promised).argmax())
                self._split(box, stratum, self._core.level(box.low[stratum], promised[stratum], _SPLIT))

    def _widths(self, box: Box, radii: Floats) -> Floats:
        """What each of `radii` costs beyond the box's low corner, or -1 where it is not beyond."""
        return np.where(radii > box.low, self._best.weights * (radii - box.low), -1)

    def _split(self, box: Box, stratum: int, level: float) -> None:
        """The radius is under `level`, or it is not."""
        above, below = np.maximum(box.low, level * self._core.trips.holders[stratum]), box.high.copy()
        below[stratum] = np.nextafter(level, -1)
        self._push(box._replace(high=below))
        self._push(box._replace(low=above))

    def _put_off(self, box: Box, caps: Floats) -> None:
        """Mend the core if it is to blame. Split a wide box, which would hold the bound down as it waits."""
        best, sharpener, wide = self._best, self._sharpener, _WIDE
        assert box.fractions
        tops = np.where(self._core.members[: len(caps)], caps[:, None], 0).max(axis=0)
        if sharpener and not box.effort:
            if sharpener.sharpen(tops, box.fractions):
                return self._push(box)
            # On a large core, narrower boxes are cheaper than more effort.
            wide = _NARROW * sharpener.error if self._oracle.rough else _WIDE
        target = best.cost(best.target)
        if min(target, best.cost(tops)) - box.bound > wide * target:
            levels = (1 - _SPLIT) * box.low + _SPLIT * tops
            stratum = int((self._widths(box, tops) * self._pinches(box.fractions, caps, levels)).argmax())
            return self._split(box, stratum, levels[stratum])
        return self._push(box, max(1, box.effort * _MORE_EFFORT))

    def _pinches(self, fractions: Fractions, caps: Floats, levels: Floats) -> Floats:
        """About how much the relaxation would rise if each stratum alone were held to its level.

        A split in a stratum whose sites have no price would only ask the same question twice.
        """
        kinds = self._core.kinds[fractions.rows]
        cuts = np.maximum(caps[kinds, None] - levels, 0) / np.maximum(caps[kinds, None], _TINY)
        return (fractions.prices[:, None] * cuts).sum(axis=0, where=self._core.members[kinds]) + _TINY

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
            if answer.lesson:
                self._proofs.add(answer.lesson)
                low[stratum] = level
            elif not answer.fits:
                tops[stratum] = below[stratum] if level < tops[stratum] else low[stratum]
            elif best.beaten_by(radii := self._core.radii(plan)):
                best.offer(plan, radii)
                tops = np.minimum(tops, best.radii)
            else:
                tops = np.minimum(tops, radii)

    def _push(self, box: Box, effort: int | None = None) -> None:
        effort = self._first_effort if effort is None else effort
        queued = box._replace(effort=effort, bound=self._best.cost(box.low), number=next(self._numbers))
        heapq.heappush(self._boxes, queued)
