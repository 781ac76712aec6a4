"""A plan's figures in the planner's words, alike on screen, on the command line and in print."""

import math

from spcp.model import Problem, Progress, Status
from spcp.model.errors import counted
from spcp.model.solution import relative_gap
from spcp.project.scenario import Alone, Scenario

_WHY_UNPROVEN = {
    Status.WITHIN_GAP: "The search ended at the gap that was asked for.",
    Status.TIME_LIMIT: "The time limit ended the search; more time may find a better plan or prove this one.",
    Status.CANCELLED: "The search was stopped; this is the best plan it had found.",
}


def trip(value: float, unit: str) -> str:
    """'52.1 km', with more decimals for short trips."""
    if math.isinf(value):
        return "no way through"
    decimals = (
        0 if value == 0 or abs(value) >= 1000 else 1 if abs(value) >= 10 else 2 if abs(value) >= 1 else 3
    )
    return f"{value:,.{decimals}f} {unit}"


def score(objective: float, unit: str) -> str:
    """The objective in full, since plans may differ only in its decimals."""
    return "no way through" if math.isinf(objective) else f"{objective:,.3f} {unit}"


def gap_percent(gap: float) -> str:
    """Rounded up, so that it never claims more than was proven."""
    return f"{math.ceil(gap * 1000) / 10:g}%"


def verdict(scenario: Scenario) -> str:
    if scenario.status is None:
        return "Not proven optimal"
    if scenario.status == Status.OPTIMAL:
        return "Proven optimal"
    gap = relative_gap(scenario.evaluation.objective, scenario.bound)
    return f"Within {gap_percent(gap)} of optimal" if gap < 1 else "Not proven optimal"


def verdict_reason(scenario: Scenario) -> str:
    if scenario.status is None:
        return scenario.note
    if scenario.status == Status.OPTIMAL:
        return f"No other choice of {counted(len(scenario.centers), 'new center')} scores better."
    return _WHY_UNPROVEN[scenario.status]


def best_alone(alone: Alone | None, unit: str) -> str:
    if alone is None:
        return "not worked out"
    if alone.bound >= alone.radius:
        return trip(alone.radius, unit)
    return f"{trip(alone.bound, unit)} to {trip(alone.radius, unit)}"


def progress_line(progress: Progress, problem: Problem) -> str:
    if not progress.centers:
        return progress.stage
    gap = f", within {gap_percent(progress.gap)} of optimal" if progress.gap < 1 else ""
    return f"{progress.stage}. Best score so far: {score(progress.objective, problem.unit)}{gap}"
