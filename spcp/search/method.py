"""One solve from start to end: the first plan, ever tighter trees, and the reports on the way."""

import math
from collections.abc import Iterator

from spcp.model import Outcome, Problem, Run, Stopped, evaluate
from spcp.model.arrays import Indices
from spcp.search.best import Best
from spcp.search.compilation import wait_for_kernels
from spcp.search.core import Core, Full
from spcp.search.descent import Descent
from spcp.search.groups import Patches
from spcp.search.improving import Improver
from spcp.search.oracle import Oracle
from spcp.search.proofs import Proof, Proofs
from spcp.search.sharpening import Sharpener
from spcp.search.start import filled, starting_plan
from spcp.search.tree import Tree
from spcp.search.trips import Trips

_STAGE = "Searching"
# A report scores the plan on every site, so after a slow one the search goes on for this many times as long.
_REPORT_SECONDS, _REPORT_PAUSES = 0.25, 10
_ROUGH_GAPS = (0.06, 0.02, 0.005)


def search(problem: Problem, run: Run) -> Outcome:
    """The best plan, or the best so far with a proven bound."""
    return Search().solve(problem, run)


class Search:
    """Solves problems that differ only in p, from the smallest up, keeping the core, plan and proofs."""

    def __init__(self) -> None:
        self.trips: Trips | None = None
        self._plan: Indices | None = None
        self._core: Core | None = None
        self._proofs: list[Proof] = []
        self._closed = False

    def solve(self, problem: Problem, run: Run) -> Outcome:
        trips = self.trips = self.trips or Trips(problem)
        self._plan = (
            starting_plan(trips, problem.p, run)
            if self._plan is None
            else filled(trips, self._plan, problem.p)
        )
        run.report(trips.centers(self._plan))
        if not wait_for_kernels(run):
            return Outcome(trips.centers(self._plan), 0.0)
        core = self._core = self._core or Core(trips)
        solve = _Solve(core, self._plan, self._proofs, run)
        stage = _STAGE
        try:
            # After a step that reached its gap, the core is in shape and rough trees would add nothing.
            rough, self._closed = not (core.whole or self._closed), False
            solve.close_gap(rough)
            self._closed = True
        except Stopped:
            pass
        except Full:
            self._core, stage = None, "Stopped early: a closer proof would take too much memory"
        self._plan, self._proofs = solve.best.plan, solve.proofs.kept if self._core else []

        centers, bound = trips.centers(self._plan), solve.bound
        if bound >= solve.best.cost(solve.best.radii):
            bound = evaluate(problem, centers).objective
        run.report(centers, bound, stage)
        sizes = {"core sites": len(core.sites), "core groups": core.groups.count, "proofs": len(self._proofs)}
        return Outcome(centers, bound, {**solve.oracle.counts, **sizes})


class _Solve:
    def __init__(self, core: Core, plan: Indices, earlier: list[Proof], run: Run) -> None:
        self._core, self._run = core, run
        patches = core.groups if isinstance(core.groups, Patches) else None
        self.best = Best(core, plan, Descent(patches, run.seed, self._checkpoint) if patches else None)
        self.oracle = Oracle(core, run.seed, self._checkpoint)
        self.proofs = Proofs(core, len(plan), earlier)
        self._sharpener = None if core.whole else Sharpener(core, self.best, self.oracle, self.proofs)
        self._improver = Improver(core, self.best, self.oracle, run.seed)
        self._tree: Tree | None = None
        self._bound, self._next_report = 0.0, 0.0

    @property
    def bound(self) -> float:
        return max(self._bound, self._tree.bound if self._tree else 0.0)

    def close_gap(self, rough: bool) -> None:
        self.best.descend(self.best.plan)
        for gap, effort in self._stages(rough):
            self._bound, self._tree = self.bound, None
            self.best.settle_for(gap)
            self._tree = Tree(self._core, self.best, self.oracle, self.proofs, self._sharpener)
            self._tree.grow(effort, self._improver.take_turn)

    def _stages(self, rough: bool) -> Iterator[tuple[float, float]]:
        """Rough trees come first. They shape the core, and give a bound early."""
        if rough:
            yield from ((gap, 1) for gap in _ROUGH_GAPS if gap > 8 * self._run.gap)
        # A hair inside the gap that was asked for, so that rounding cannot leave the result outside it.
        yield max(self._run.gap - 1e-14, 0.0), math.inf

    def _checkpoint(self) -> None:
        """The clock decides when to report and when to stop, and nothing else."""
        run = self._run
        if run.interrupted():
            raise Stopped
        if (now := run.seconds) >= self._next_report:
            run.report(self._core.trips.centers(self.best.plan), self.bound, _STAGE)
            self._next_report = now + max(_REPORT_SECONDS, _REPORT_PAUSES * (run.seconds - now))
