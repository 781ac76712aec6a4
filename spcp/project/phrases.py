"""A plan's figures in the planner's words, alike on screen, on the command line and in print."""

import math

from spcp.model import Problem, Progress, Status
from spcp.model.errors import counted
from spcp.model.solution import relative_gap
from spcp.project.scenario import Alone, Scenario
from spcp.project.uncertain.records import ListedDisasters, Sampling, Uncertainty
from spcp.uncertain.solution import CONFIDENCE, Ending, estimate

_WHY_UNPROVEN = {
    Status.WITHIN_GAP: "The search ended at the gap that was asked for.",
    Status.TIME_LIMIT: "The time limit ended the search; more time may find a better plan or prove this one.",
    Status.CANCELLED: "The search was stopped; this is the best plan it had found.",
}
_WHY_SAMPLING_ENDED = {
    Ending.SETTLED: "Sampling ended when the estimate had settled.",
    Ending.SAMPLE_LIMIT: "Sampling ended at the most samples allowed.",
    Ending.TIME_LIMIT: "The time limit cut the search short; more time may find a better plan.",
    Ending.CANCELLED: _WHY_UNPROVEN[Status.CANCELLED],
}
INDEPENDENT_SITES = "Each site is assumed to need help by its own chance, whatever happens to its neighbours."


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


def percent(chance: float) -> str:
    return "not given" if math.isnan(chance) else f"{chance * 100:.5g}%"


def gap_percent(gap: float) -> str:
    """Rounded up, so that it never claims more than was proven."""
    return f"{math.ceil(gap * 1000) / 10:g}%"


def verdict(scenario: Scenario) -> str:
    if scenario.uncertainty:
        return _uncertain_verdict(scenario, scenario.uncertainty.disasters)
    if scenario.status is None:
        return "Not proven optimal"
    if scenario.status == Status.OPTIMAL:
        return "Proven optimal"
    gap = relative_gap(scenario.evaluation.objective, scenario.bound)
    return f"Within {gap_percent(gap)} of optimal" if gap < 1 else "Not proven optimal"


def verdict_reason(scenario: Scenario) -> str:
    if scenario.uncertainty:
        return f"{uncertain_reason(scenario, scenario.uncertainty)} The strata's weights played no part."
    if scenario.status is None:
        return scenario.note
    if scenario.status == Status.OPTIMAL:
        return f"No other choice of {counted(len(scenario.centers), 'new center')} scores better."
    return _WHY_UNPROVEN[scenario.status]


def uncertain_reason(scenario: Scenario, uncertainty: Uncertainty) -> str:
    sentences = [_when_needed(scenario, uncertainty)]
    if sampling := uncertainty.sampling:
        floor = _estimated_floor(scenario, sampling)
        sentences += [INDEPENDENT_SITES, floor, _WHY_SAMPLING_ENDED[sampling.status]]
    elif listed := uncertainty.disasters:
        sentences.insert(0, _disaster_standing(scenario, listed))
    return " ".join(filter(None, sentences))


def _when_needed(scenario: Scenario, uncertainty: Uncertainty) -> str:
    """Where need is rare, the expected worst trip is far shorter than any trip that will be made."""
    anybody = uncertainty.chance_of_need(scenario.inputs.sites)
    if not 0 < anybody < 0.995:
        return ""
    given = trip(scenario.worst_trip().mean / anybody, scenario.inputs.travel.unit)
    return (
        f"That average counts 0 when nobody needs help. Somebody does with a chance of "
        f"{anybody * 100:.3g}%, and the expected worst trip is then {given}."
    )


def _disaster_standing(scenario: Scenario, listed: ListedDisasters) -> str:
    if listed.status != Status.OPTIMAL:
        return _WHY_UNPROVEN[listed.status]
    if not _disaster_gap(scenario, listed):
        return f"No other choice of {counted(len(scenario.centers), 'new center')} has a shorter one."
    return "These are not the centers that the search found."


def _estimated_floor(scenario: Scenario, sampling: Sampling) -> str:
    if (floor := estimate(sampling.bounds)) is None:
        return ""
    unit = scenario.inputs.travel.unit
    overshoots = floor.mean > scenario.worst_trip().mean * (1 + 1e-9)
    return (
        f"From {counted(len(sampling.bounds), 'sample')}, the floor under every plan is estimated at "
        f"{trip(floor.mean, unit)} ({CONFIDENCE:.0%} confidence interval: {trip(floor.low, unit)} to "
        f"{trip(floor.high, unit)}), which is no proof."
        + (" It lies above this plan only by the luck of the draw." if overshoots else "")
    )


def _uncertain_verdict(scenario: Scenario, listed: ListedDisasters | None) -> str:
    expected = f"expected worst trip {trip(scenario.worst_trip().mean, scenario.inputs.travel.unit)}"
    if listed is None:
        return f"Planned for uncertain demand: {expected}, the best found but not proven the least"
    gap = _disaster_gap(scenario, listed)
    standing = f"within {gap_percent(gap)} of the least" if gap else "proven the least"
    purpose = counted(len(listed.footprints), "listed disaster")
    return f"Planned for {purpose}: {expected}, {standing if gap < 1 else 'not proven the least'}"


def _disaster_gap(scenario: Scenario, listed: ListedDisasters) -> float:
    """The same sum in another order may differ in its last digits."""
    gap = relative_gap(scenario.worst_trip().mean, listed.bound)
    return 0.0 if listed.status == Status.OPTIMAL and gap < 1e-12 else gap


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
