"""How many centers do we need? The best plan for each number."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from spcp.compare.asking import STOPPED, radius_cells, ready
from spcp.compare.tables import change_text
from spcp.model import UNWATCHED, InputError, Problem, Progress, SiteStatus, Status, Stopped, Update, Watch
from spcp.model.errors import counted, listed
from spcp.project import Inputs, Scenario
from spcp.project.phrases import trip, verdict
from spcp.solve import sweep

MOST_COUNTS = 200
_SMALL_GAIN = 0.05
_ROWS_AT_ONCE = 64


@dataclass(frozen=True, eq=False)
class Curve:
    """`too_few` are the numbers that cannot reach every site, and `too_many` exceed the candidates.

    `floors` are the radii with a center at every candidate. They are left out if the work was stopped.
    """

    plans: tuple[Scenario, ...]
    too_few: range
    too_many: range
    floors: Mapping[str, float]
    stopped: bool

    @property
    def enough(self) -> int | None:
        """The first number tried that puts every steering stratum at its floor: more add nothing."""
        steering = self.plans[0].evaluation.problem.steering
        return next((plan.inputs.p for plan in self.plans if self._at_floor(plan, steering)), None)

    @property
    def idle(self) -> list[int]:
        """The numbers that are proven to score no better than the one tried before."""
        return [
            more.inputs.p for fewer, more in pairwise(self.plans) if more.bound >= fewer.evaluation.objective
        ]

    @property
    def findings(self) -> list[str]:
        first, last = self.plans[0], self.plans[-1]
        lines = [f"The weighted average worst trip is {_average(first)} with {_centers(first.inputs.p)}."]
        if last is not first:
            lines = [f"{lines[0][:-1]}, and {_average(last)} with {last.inputs.p:,}."]
        if self.enough is not None:
            lines.append(
                f"Beyond {_centers(self.enough)}, more add nothing: with a center at every candidate, the "
                "worst trip of each stratum that counts would be the same."
            )
        else:
            lines += self._slowing()
            if self.floors and last.status == Status.OPTIMAL:
                lines.append(f"More than {last.inputs.p:,} could shorten it further.")
            lines += self._strata_at_floor()
        if idle := [p for p in self.idle if p <= (self.enough or math.inf)]:
            lines.append(f"With {listed(idle)} centers the score is no better than in the row before.")
        if self.too_few:
            lines.append(f"No plan with {self.too_few[-1]:,} or fewer reaches every site.")
        if self.too_many:
            lines.append(f"There are only {counted(len(last.evaluation.problem.allowed), 'candidate')}.")
        lines.append(
            f"A better plan may exist where the search ended before a proof: for {listed(self._unproven)}."
            if self._unproven
            else "Each plan is proven optimal."
        )
        return [*lines, STOPPED] if self.stopped else lines

    @property
    def rows(self) -> list[dict[str, str]]:
        rows, before = [], None
        for plan in self.plans:
            average, unit = plan.evaluation.average_worst_trip, plan.evaluation.problem.unit
            row = {
                "New centers": f"{plan.inputs.p:,}",
                "Weighted average worst trip": _average(plan),
                "Change": "" if before is None else change_text(average - before, unit, average),
            }
            rows.append(
                row | radius_cells(plan.evaluation) | ({"Proof": verdict(plan)} if self._unproven else {})
            )
            before = average
        return rows

    @property
    def _unproven(self) -> list[int]:
        return [plan.inputs.p for plan in self.plans if plan.status != Status.OPTIMAL]

    def _at_floor(self, plan: Scenario, strata: Iterable[str]) -> bool:
        return all(plan.evaluation.radii[name] <= self.floors.get(name, -1) for name in strata)

    def _slowing(self) -> list[str]:
        """Judged by each step's proven bound, so that a search cut short cannot pass for a small gain."""
        since = last = self.plans[-1].inputs.p
        for fewer, more in reversed(list(pairwise(self.plans))):
            if more.bound <= fewer.evaluation.objective * (1 - _SMALL_GAIN):
                break
            since = fewer.inputs.p
        if last - since < 2:
            return []
        return [f"From {since:,} up to {last:,}, each step shortens it by less than {_SMALL_GAIN:.0%}."]

    def _strata_at_floor(self) -> list[str]:
        plan = self.plans[-1].evaluation
        names = [name for name in plan.problem.steering if self._at_floor(self.plans[-1], [name])]
        floors = listed(f"{name} ({trip(plan.radii[name], plan.problem.unit)})" for name in names)
        return [f"No number of centers can shorten the worst trip further for {floors}."] if names else []


def usual_counts(inputs: Inputs) -> range:
    """About a dozen numbers around the planner's own."""
    last = min(max(10, inputs.p + 4), max(1, inputs.sites.status.count(SiteStatus.CANDIDATE)))
    return range(max(1, last - 11), last + 1)


def sweep_counts(inputs: Inputs, counts: range, watch: Watch = UNWATCHED, *, gap: float = 0.0) -> Curve:
    """The time limit is for each number. Stopping keeps the plans that are done."""
    inputs = ready(replace(inputs, p=counts[0]), watch)
    most = len(inputs.problem.allowed)
    tried = range(counts[0], min(counts[-1], most) + 1, counts.step)
    if len(tried) > MOST_COUNTS:
        raise InputError(f"That is {len(tried):,} plans to solve. Ask for {MOST_COUNTS} at most at a time.")
    plans: list[Scenario] = []

    def report(progress: Progress | None = None) -> None:
        done = tried.index(plans[-1].inputs.p) + 1 if plans else 0
        if done < len(tried):
            watch.report(Update(f"Solving for {counted(tried[done], 'center')}", done / len(tried)))

    for solution in sweep(
        inputs.problem, tried, inputs.time_limit, gap, on_progress=report, should_stop=watch.should_stop
    ):
        p = len(solution.centers)
        plans.append(Scenario.from_solution(counted(p, "center"), replace(inputs, p=p), solution))
        report()
    if not plans:
        raise Stopped
    stopped = plans[-1].inputs.p < tried[-1] or plans[-1].status == Status.CANCELLED
    too_few = tried[: tried.index(plans[0].inputs.p)]
    return Curve(tuple(plans), too_few, counts[len(tried) :], _floors(inputs.problem, watch), stopped)


def _floors(problem: Problem, watch: Watch) -> dict[str, float]:
    places = np.array([*problem.allowed, *problem.existing], dtype=np.intp)
    may_host = np.isin(np.arange(problem.site_count), places)
    least = np.zeros(problem.site_count)
    for start in range(0, len(problem.demand), _ROWS_AT_ONCE):
        if watch.should_stop():
            return {}
        rows = problem.demand[start : start + _ROWS_AT_ONCE]
        # Most sites could have a center of their own, no way off, which spares a look at every candidate.
        far = rows[~may_host[rows] | (problem.distances.block(rows, rows).diagonal() > 0)]
        if len(far):
            watch.report(Update("Checking whether more centers could help", start / len(problem.demand)))
            least[far] = problem.distances.block(far, places).min(axis=1)
    return {name: float(least[problem.strata[name]].max()) for name in problem.steering}


def _average(plan: Scenario) -> str:
    return trip(plan.evaluation.average_worst_trip, plan.evaluation.problem.unit)


def _centers(count: int) -> str:
    return counted(count, "new center")
