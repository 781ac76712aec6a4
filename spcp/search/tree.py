"""Branch and bound over boxes of radii: low <= radii <= high."""

import heapq
import itertools
from dataclasses import dataclass, field

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.best import Best
from spcp.search.caps import kind_caps
from spcp.search.core import Core
from spcp.search.oracle import Oracle
from spcp.search.proofs import DEAD, SETTLED, Proofs

_SPLIT = 0.5
_PROBE_SPLIT = 0.6
# Probing ends when what it might still add to the bound is this share of the slack.
_PROBE_SHARE = 0.25
_MORE_EFFORT = 8


@dataclass(order=True)
class Box:
    """Boxes that resisted wait for the others, which may find a plan that makes them easy."""

    effort: int
    bound: float
    number: int
    low: Floats = field(compare=False)
    high: Floats = field(compare=False)
    plan: Indices = field(compare=False)


class Tree:
    """At every moment, each plan that beats the target has its radii in an open box."""

    def __init__(self, core: Core, best: Best, oracle: Oracle, proofs: Proofs) -> None:
        self._core, self._best, self._oracle, self._proofs = core, best, oracle, proofs
        self._numbers = itertools.count()
        self._boxes: list[Box] = []
        low = np.zeros(len(best.radii))
        self._push(1, low, low + np.inf, core.groups.holding(best.plan))

    @property
    def bound(self) -> float:
        return min([self._best.cost(self._best.target), *(box.bound for box in self._boxes)])

    def grow(self, most_effort: float) -> None:
        """Close every box that yields to this much effort."""
        self._probe(self._boxes[0])
        while self._boxes and self._boxes[0].effort <= most_effort:
            self._oracle.counts["boxes"] += 1
            box = self._boxes[0]
            parts = self._visit(box)
            heapq.heappop(self._boxes)
            for part in parts:
                self._push(*part)

    def _visit(self, box: Box) -> list[tuple[int, Floats, Floats, Indices]]:
        low, high = box.low.copy(), box.high
        if (caps := self._caps(low, high)) is None:
            return []
        answer = self._oracle.ask(caps, len(self._best.plan), box.plan, box.effort)
        if answer.proof:
            self._proofs.add(answer.proof)
            return []
        if not answer.fits:
            return [(box.effort * _MORE_EFFORT, low, high, answer.plan)]
        radii = self._core.radii(answer.plan)
        if self._best.beaten_by(radii):
            self._best.offer(answer.plan, radii)
            return [(1, low, high, answer.plan)]
        stratum = (self._best.weights * (radii - low)).argmax()
        above, below = low.copy(), high.copy()
        above[stratum] = self._level(low[stratum], radii[stratum], _SPLIT)
        below[stratum] = np.nextafter(above[stratum], -1)
        return [(1, low, below, answer.plan), (1, above, high, answer.plan)]

    def _probe(self, root: Box) -> None:
        """Raise the root's low radii by bisection, as far as quick answers go."""
        best, low, plan = self._best, root.low, root.plan
        tops = best.radii.copy()
        while self._caps(low, root.high) is not None:
            root.bound = best.cost(low)
            widths = best.weights * (tops - low)
            stratum = widths.argmax()
            if widths[stratum] <= max(0, _PROBE_SHARE * best.weights @ (best.target - low) / len(low)):
                return
            level, below = self._level(low[stratum], tops[stratum], _PROBE_SPLIT), root.high.copy()
            below[stratum] = np.nextafter(level, -1)
            if (caps := self._caps(low.copy(), below)) is None:
                low[stratum] = level
                continue
            answer = self._oracle.ask(caps, len(best.plan), plan, 0)
            plan = answer.plan
            if answer.proof:
                self._proofs.add(answer.proof)
                low[stratum] = level
            elif answer.fits and best.beaten_by(radii := self._core.radii(plan)):
                best.offer(plan, radii)
                tops = np.minimum(tops, best.radii)
            else:
                tops[stratum] = below[stratum] if level < tops[stratum] else low[stratum]
                tops = np.minimum(tops, radii) if answer.fits else tops

    def _caps(self, low: Floats, high: Floats) -> Floats | None:
        """The caps of a box, whose `low` the proofs may raise on the way; None if they close it."""
        best, core = self._best, self._core
        while best.beaten_by(low):
            caps = kind_caps(best.weights, best.target, low, high, low.argsort(), core.members, core.levels)
            verdict = self._proofs.apply(caps, low)
            if verdict in (SETTLED, DEAD):
                return caps if verdict == SETTLED else None
        return None

    def _level(self, low: float, high: float, share: float) -> float:
        """A trip above `low` and at most `high`, about `share` of the way between them."""
        levels = self._core.levels
        index = levels.searchsorted(low + share * (high - low), "right")
        if index < len(levels) and levels[index] <= high:
            return float(levels[index])
        return float(levels[index - 1]) if index and low < levels[index - 1] <= high else high

    def _push(self, effort: int, low: Floats, high: Floats, plan: Indices) -> None:
        heapq.heappush(self._boxes, Box(effort, self._best.cost(low), next(self._numbers), low, high, plan))
