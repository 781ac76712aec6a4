"""The one way to solve a problem, and the table of methods."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from immutabledict import immutabledict

from spcp.formulations import DESCRIPTIONS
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
    evaluate,
)
from spcp.model.errors import listed
from spcp.model.solution import relative_gap

METHODS: Mapping[str, str] = immutabledict(
    {"auto": "Recommended. Exact, and by far the fastest: it searches over the strata's radii."}
    | DESCRIPTIONS
)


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
    _check(method, time_limit, gap, options)
    run = Run(problem, time_limit, gap, seed, on_progress, should_stop)

    # Numba and Pyomo take a second to import, which reading a file or a plan should not pay.
    if method == "auto":
        from spcp.search import search

        outcome = search(problem, run)
    else:
        from spcp.formulations.solver import solve_formulation

        outcome = solve_formulation(problem, method, options or {}, run)

    from spcp.search import break_ties

    return _solution(problem, method, outcome, break_ties(problem, outcome.centers, run), run)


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
    _check("auto", time_limit, gap, None)
    steps = {step.p: step for step in (replace(problem, p=p) for p in p_values)}
    if not steps:
        raise InputError("There is nothing to compare. Give at least one number of new centers.")

    def solutions() -> Iterator[Solution]:
        from spcp.search import Search, break_ties

        search = Search()
        for p in sorted(steps):
            run = Run(steps[p], time_limit, gap, seed, on_progress, should_stop)
            try:
                outcome = search.solve(steps[p], run)
            except InfeasibleError:
                if p == max(steps):
                    raise
            else:
                centers = break_ties(steps[p], outcome.centers, run, search.trips)
                yield _solution(steps[p], "auto", outcome, centers, run)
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
    _check("auto", time_limit, 0.0, None)
    _check_targets(problem, targets)
    run = Run(problem, time_limit, 0.0, seed, on_progress, should_stop)
    centers: tuple[int, ...] = ()
    bound = 0
    if strata := {name: problem.strata[name] for name in targets if problem.strata[name].any()}:
        from spcp.search import fewest

        centers, bound = fewest(replace(problem, strata=strata, weights={}), targets, run, on_progress)
    status = Status.OPTIMAL if bound == len(centers) else _cut_short(run)
    return Fewest(status, evaluate(problem, centers), bound, run.seconds)


def load_solver(
    should_stop: Callable[[], bool] | None, on_progress: Callable[[Progress], object] | None = None
) -> None:
    """Loading takes a second in each process and compiling a minute, which a time limit need not pay for."""
    from spcp.search.compilation import wait_for_kernels

    wait_for_kernels(Run(Problem.from_matrix([[0]], p=1), on_progress=on_progress, should_stop=should_stop))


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


def _check(method: str, time_limit: float | None, gap: float, options: Mapping[str, Any] | None) -> None:
    if method not in METHODS:
        raise InputError(f"There is no method '{method}'. The methods are {listed(METHODS, len(METHODS))}.")
    if method == "auto" and options:
        raise InputError(f"'auto' takes no options. Leave out {listed(options)}, or choose a formulation.")
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"The time limit is {time_limit}. Give a number of seconds, or none.")
    if not 0 <= gap < 1:
        raise InputError(f"The gap is {gap}. Give a share from 0 up to 1, such as 0.01 for 1%.")


def _solution(
    problem: Problem, method: str, outcome: Outcome, centers: tuple[int, ...], run: Run
) -> Solution:
    evaluation = evaluate(problem, centers)
    bound = min(outcome.bound, evaluation.objective)
    if bound == evaluation.objective:
        status = Status.OPTIMAL
    elif relative_gap(evaluation.objective, bound) <= run.gap:
        status = Status.WITHIN_GAP
    else:
        status = _cut_short(run)
    return Solution(status, evaluation, bound, run.seconds, method, outcome.details)


def _cut_short(run: Run) -> Status:
    return Status.CANCELLED if run.cancelled else Status.TIME_LIMIT
