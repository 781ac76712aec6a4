"""One method run on one problem, with the figures by which the paper compares methods."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from spcp.formulations.highs import GaveUp
from spcp.formulations.pace import watched_run
from spcp.formulations.solver import solve_formulation, solve_relaxation
from spcp.model import UNWATCHED, Problem, Stopped, StopReason, Update, Watch, evaluate
from spcp.model.features import require_handled
from spcp.model.solution import relative_gap
from spcp.text import msg


@dataclass(frozen=True)
class Trial:
    """`lp_bound` is None for `auto`, and for a relaxation that did not finish."""

    objective: float
    bound: float
    seconds: float
    lp_bound: float | None
    details: Mapping[str, float]
    stopped_by: StopReason | None = None

    @property
    def gap(self) -> float:
        return relative_gap(self.objective, self.bound)

    @property
    def fixed_share(self) -> float | None:
        """Of the variables that the model would have had."""
        if "fixed" not in self.details:
            return None
        return self.details["fixed"] / (self.details["fixed"] + self.details["variables"])

    def lp_gap(self, optimum: float) -> float | None:
        return None if self.lp_bound is None else relative_gap(optimum, self.lp_bound)


def run_trial(
    problem: Problem,
    method: str,
    options: Mapping[str, Any],
    time_limit: float | None = None,
    watch: Watch = UNWATCHED,
) -> Trial:
    """The relaxation is solved afterwards, with a time limit of its own, and is not in `seconds`."""
    require_handled(problem, method)
    # Loading a library is no part of a method's time.
    import spcp.formulations.building  # noqa: F401
    from spcp.search import search

    run, lp_bound = watched_run(problem, watch, time_limit), None
    outcome = search(problem, run) if method == "auto" else solve_formulation(problem, method, options, run)
    seconds = run.seconds
    if "solving_seconds" in outcome.details and method != "auto":

        def report(update: Update) -> None:
            watch.report(Update(msg("For the LP gap: {stage}", stage=update.text)))

        with suppress(Stopped, GaveUp, MemoryError):
            run = watched_run(problem, Watch(report, watch.should_stop), time_limit)
            lp_bound = solve_relaxation(problem, method, options, run)
    objective = evaluate(problem, outcome.centers).objective
    return Trial(
        objective, min(outcome.bound, objective), seconds, lp_bound, outcome.details, outcome.stopped_by
    )
