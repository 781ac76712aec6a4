"""The exact answer: branch on columns, and close each branch with a checked certificate."""

from collections.abc import Callable

import numpy as np

from spcp.search.cover.certificate import rules_out, scarcest_row, whole_prices
from spcp.search.cover.pivots import BANNED, CHOSEN, FREE
from spcp.search.cover.simplex import Relaxation
from spcp.search.kernel import Ints, Vector


class Branching:
    """A depth-first search that can be resumed. It ends with a `plan`, or with the `rows` that have none."""

    def __init__(self, root: Relaxation, p: int, checkpoint: Callable[[], None]) -> None:
        self.plan: Ints | None = None
        self.nodes = 0
        self._p = p
        self._checkpoint = checkpoint
        self._used = np.zeros(len(root.covered), np.bool_)
        self._open = [(root, -1, 0, 0.0)]
        self._gains = np.zeros((2, len(root.state)))
        self._trials = np.zeros((2, len(root.state)))

    @property
    def rows(self) -> Ints:
        return np.flatnonzero(self._used)

    def search(self, nodes: int) -> bool:
        """Go on for as many nodes, and say whether the question is settled."""
        for _ in range(nodes):
            if not self._open or self.plan is not None:
                break
            self._checkpoint()
            self.nodes += 1
            self._visit(*self._open.pop())
        return not self._open or self.plan is not None

    def _visit(self, node: Relaxation, column: int, up: int, distance: float) -> None:
        lists, before = node.lists[:2], node.objective
        node.solve(self._p + 0.01, self._checkpoint)
        if column >= 0:
            self._gains[up, column] += (node.objective - before) / max(distance, 0.01)
            self._trials[up, column] += 1
        prices = whole_prices(node.prices, node.covered)
        self._used |= prices > 0
        if rules_out(*lists, prices, node.covered, node.state, self._p):
            return
        row, free = scarcest_row(*lists, node.covered, node.state)
        if row < 0:
            self.plan = np.flatnonzero(node.state == CHOSEN)
            return
        if not free:
            self._used[row] = True
            return
        shares = node.shares
        column = self._column(node, shares)
        other = node.copy()
        other.state[column] = BANNED
        node.choose(column)
        self._open.append((other, column, 0, shares[column]))
        self._open.append((node, column, 1, 1 - shares[column]))

    def _column(self, node: Relaxation, shares: Vector) -> int:
        """The column whose two branches promise to raise the bound most, going by earlier branches."""
        (options,) = (shares > 1e-6).nonzero()
        if not len(options):
            return int((node.state == FREE).argmax())
        mean = (self._gains.sum(axis=1) + 1e-3) / (self._trials.sum(axis=1) + 1e-3)
        gains = (self._gains[:, options] + mean[:, None]) / (self._trials[:, options] + 1)
        return int(options[(shares[options] * (1 - shares[options]) * gains[0] * gains[1]).argmax()])
