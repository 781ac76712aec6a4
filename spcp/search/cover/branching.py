"""Branch and bound on the columns. Every pruned node has a dual certificate that was checked in integers."""

from collections.abc import Callable

import numpy as np

from spcp.search.cover.certificate import integer_duals, most_constrained_row, prune_or_fix
from spcp.search.cover.pivots import FIXED_TO_ONE, FIXED_TO_ZERO, FREE
from spcp.search.cover.simplex import LPRelaxation
from spcp.search.kernel import Ints, Vector


class BranchAndBound:
    """A resumable depth-first search. It ends with a cover in `plan`, or `rows` that have no cover."""

    def __init__(self, root: LPRelaxation, p: int, checkpoint: Callable[[], None]) -> None:
        self.plan: Ints | None = None
        self.nodes = 0
        self._p = p
        self._checkpoint = checkpoint
        self._used = np.zeros(len(root.covered), np.bool_)
        self._open = [(root, -1, 0, 0.0)]
        self._pseudocosts = np.zeros((2, len(root.state)))
        self._observations = np.zeros((2, len(root.state)))

    @property
    def rows(self) -> Ints:
        return np.flatnonzero(self._used)

    def search(self, nodes: int) -> bool:
        """Process up to this many more nodes, and say whether the problem is decided."""
        for _ in range(nodes):
            if not self._open or self.plan is not None:
                break
            self._checkpoint()
            self.nodes += 1
            self._visit(*self._open.pop())
        return not self._open or self.plan is not None

    def _visit(self, node: LPRelaxation, column: int, up: int, distance: float) -> None:
        """`node` came from branching `up` (1) or down (0) on `column`, whose value moved by `distance`."""
        lists, before = node.lists[:2], node.objective
        node.solve(self._p + 0.01, self._checkpoint)
        if column >= 0:
            self._pseudocosts[up, column] += (node.objective - before) / max(distance, 0.01)
            self._observations[up, column] += 1
        duals = integer_duals(node.duals, node.covered)
        self._used |= duals > 0
        if prune_or_fix(*lists, duals, node.covered, node.state, self._p):
            return
        row, free = most_constrained_row(*lists, node.covered, node.state)
        if row < 0:
            self.plan = np.flatnonzero(node.state == FIXED_TO_ONE)
            return
        if not free:
            self._used[row] = True
            return
        primal = node.primal
        column = self._branching_column(node, primal)
        other = node.copy()
        other.state[column] = FIXED_TO_ZERO
        node.fix_to_one(column)
        self._open.append((other, column, 0, primal[column]))
        self._open.append((node, column, 1, 1 - primal[column]))

    def _branching_column(self, node: LPRelaxation, primal: Vector) -> int:
        """Pseudocost branching: the column with the largest product of its two estimated bound gains."""
        (options,) = (primal > 1e-6).nonzero()
        if not len(options):
            return int((node.state == FREE).argmax())
        mean = (self._pseudocosts.sum(axis=1) + 1e-3) / (self._observations.sum(axis=1) + 1e-3)
        gains = (self._pseudocosts[:, options] + mean[:, None]) / (self._observations[:, options] + 1)
        return int(options[(primal[options] * (1 - primal[options]) * gains[0] * gains[1]).argmax()])
