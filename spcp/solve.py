"""The one way to solve a problem, and the table of methods."""

from collections.abc import Callable, Mapping
from typing import Any

from immutabledict import immutabledict

from spcp.formulations import DESCRIPTIONS
from spcp.model import InputError, Outcome, Problem, Progress, Run, Solution, Status, evaluate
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
    from spcp.search import break_ties, search

    if method == "auto":
        outcome = search(problem, run)
    else:
        from spcp.formulations.solver import solve_formulation

        outcome = solve_formulation(problem, method, options or {}, run)
    return _solution(problem, method, outcome, break_ties(problem, outcome.centers, run), run)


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
        status = Status.CANCELLED if run.cancelled else Status.TIME_LIMIT
    return Solution(status, evaluation, bound, run.seconds, method, outcome.details)
