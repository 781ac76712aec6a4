"""The one way to solve a problem, and the choice of a method for it."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from immutabledict import immutabledict

from spcp.methods import AUTO, NAMED, Method, Request, solution_of, status_of
from spcp.model import (
    Evaluation,
    InfeasibleError,
    InputError,
    Outcome,
    Problem,
    Progress,
    Run,
    Solution,
    Status,
    StopReason,
    evaluate,
)
from spcp.model.errors import listed
from spcp.model.features import require_handled
from spcp.text import English
from spcp.uncertain.methods import SAMPLING, WEIGHING

METHODS: Mapping[str, str] = immutabledict({name: English(each.description) for name, each in NAMED.items()})
# The methods for what the named ones do not handle, in the order in which "auto" tries them.
GOAL_METHODS: dict[str, Method] = {"sampling": SAMPLING, "weighing": WEIGHING}


def method_for(problem: Problem, name: str) -> Method:
    """The first method that handles every feature of `problem`. If none does, the named one will refuse."""
    others = (each for each in GOAL_METHODS.values() if name == AUTO or each.delegates)
    able = (each for each in (NAMED[name], *others) if each.handles >= problem.features.keys())
    return next(able, NAMED[name])


def solve(
    problem: Problem,
    method: str = "auto",
    time_limit: float | None = None,
    gap: float = 0.0,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    *,
    should_stop: Callable[[], bool] | None = None,
    options: Mapping[str, Any] | None = None,
) -> Solution:
    """Find the best `p` new centers, or the best so far at `time_limit` seconds or `should_stop()`.

    `gap=0.01` settles for a plan proven within 1% of the best. `options` are a formulation's.
    """
    request = Request(method, options or {})
    return solve_request(problem, request, Run(problem, time_limit, gap, seed, on_progress, should_stop))


def solve_request(problem: Problem, request: Request, run: Run) -> Solution:
    _check(run.time_limit, run.gap)
    return method_for(problem, request.method).solve(problem, run, request)


def sweep(
    problem: Problem,
    p_values: Iterable[int],
    time_limit: float | None = None,
    gap: float = 0.0,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    *,
    should_stop: Callable[[], bool] | None = None,
) -> Iterator[Solution]:
    """Solve for each of `p_values`, from the smallest up, each step building on those before it.

    `time_limit` is for each step, and no objective is above the one before. A p that is too small to
    reach every site yields nothing, so count a solution's centers to know its p; if the largest is too
    small, that is an `InfeasibleError`. After `should_stop()`, the step under way is the last.
    """
    _check(time_limit, gap)
    require_handled(problem, "sweep")
    steps = {step.p: step for step in (replace(problem, p=p) for p in p_values)}
    if not steps:
        raise InputError("There is nothing to compare. Give at least one number of new centers.")

    def solutions() -> Iterator[Solution]:
        from spcp.search import Search

        search = Search()
        for p in sorted(steps):
            run = Run(steps[p], time_limit, gap, seed, on_progress, should_stop)
            try:
                outcome = search.solve(steps[p], run)
            except InfeasibleError:
                if p == max(steps):
                    raise
            else:
                centers = search.break_ties(steps[p], outcome.centers, run)
                yield solution_of(steps[p], AUTO, replace(outcome, centers=centers), run)
            if run.cancelled or (should_stop and should_stop()):
                return

    return solutions()


@dataclass(frozen=True, eq=False)
class Fewest:
    """New centers that meet the targets, and a proven `bound` under the number that any such plan has."""

    status: Status
    evaluation: Evaluation
    bound: int
    seconds: float
    stopped_by: StopReason | None = None

    @property
    def centers(self) -> tuple[int, ...]:
        return self.evaluation.centers

    @property
    def count(self) -> int:
        return len(self.centers)


def fewest_centers(
    problem: Problem,
    targets: Mapping[str, float],
    time_limit: float | None = None,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    *,
    should_stop: Callable[[], bool] | None = None,
) -> Fewest:
    """The fewest new centers that bring each stratum named in `targets` within that radius.

    The problem's p and weights play no part, and nor do the other strata. Progress counts centers in
    its objective and bound. A site that no candidate brings within its target is an `InfeasibleError`.
    """
    _check(time_limit, 0.0)
    require_handled(problem, "fewest_centers")
    _check_targets(problem, targets)
    run = Run(problem, time_limit, 0.0, seed, on_progress, should_stop)
    outcome = Outcome((), 0)
    if strata := {name: problem.strata[name] for name in targets if problem.strata[name].any()}:
        from spcp.search import meet_targets

        outcome = meet_targets(replace(problem, strata=strata, weights={}), targets, run, on_progress)
    stopped_by = None if outcome.bound == len(outcome.centers) else outcome.stopped_by or run.why_unproven()
    return Fewest(
        status_of(stopped_by), evaluate(problem, outcome.centers), int(outcome.bound), run.seconds, stopped_by
    )


def _check_targets(problem: Problem, targets: Mapping[str, float]) -> None:
    if not targets:
        raise InputError("There is no target. Give at least one stratum a radius to stay within.")
    for name, target in targets.items():
        if name not in problem.strata:
            raise InputError(
                f"There is a target for '{name}', but no stratum of that name. "
                f"The strata are {listed(problem.strata)}."
            )
        if not isinstance(target, Real) or not 0 <= target < math.inf:
            raise InputError(f"The target of '{name}' is {target}. Give 0 {problem.unit} or more.")


def _check(time_limit: float | None, gap: float) -> None:
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"The time limit is {time_limit}. Give a number of seconds, or none.")
    if not 0 <= gap < 1:
        raise InputError(f"The gap is {gap}. Give a share from 0 up to 1, such as 0.01 for 1%.")
