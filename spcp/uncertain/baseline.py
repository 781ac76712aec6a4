"""The plan that ignores the chances: the classic p-center of the sites at risk."""

from collections.abc import Callable
from dataclasses import replace

from spcp.methods import Request, solve_classic
from spcp.model import InfeasibleError, Problem, Run, Solution
from spcp.model.arrays import Mask
from spcp.text import Joined, msg

AT_RISK = "At risk"
# The share of a time limit that the baseline, or any one sample, may take.
STEP_SHARE = 0.1


def solve_baseline(
    problem: Problem, at_risk: Mask, time_limit: float | None, should_stop: Callable[[], bool] | None
) -> Solution:
    certain = replace(problem, strata={AT_RISK: at_risk}, weights={})
    run = Run(certain, time_limit and time_limit * STEP_SHARE, should_stop=should_stop)
    try:
        return solve_classic(certain, run, Request())
    except InfeasibleError as error:
        why = msg("Every site with a chance above 0 must be reached.")
        raise InfeasibleError(Joined(why, error.message)) from None
