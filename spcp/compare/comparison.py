"""Any number of scenarios as figures. The first is the one that the others are measured against."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from string import ascii_uppercase

import numpy as np

from spcp.compare.matching import matching_rows
from spcp.model import InputError
from spcp.model.arrays import Indices
from spcp.model.evaluation import head_counts
from spcp.project import Scenario


class Measure(StrEnum):
    WORST = "Worst trip"
    AVERAGE = "Average trip"
    SHARE = "Share within"


@dataclass(frozen=True)
class Figure:
    """A trip in `unit`, or a share from 0 to 1 if `unit` is "%".

    `change` is the value less the first scenario's. It is None for the first scenario, and wherever
    `unlike` gives the reason that there is no value, or that the two may not be subtracted.
    """

    value: float | None
    unit: str
    change: float | None = None
    unlike: str = ""


@dataclass(frozen=True, eq=False)
class Comparison:
    """Every scenario is scored under `weights`. `within` is in the first scenario's unit."""

    scenarios: tuple[Scenario, ...]
    weights: Mapping[str, float]
    within: float

    @property
    def unit(self) -> str:
        return self.scenarios[0].evaluation.problem.unit

    @cached_property
    def titles(self) -> tuple[str, ...]:
        """'A: name', distinct even where names are not."""
        return tuple(f"{letter(place)}: {each.name}" for place, each in enumerate(self.scenarios))

    @cached_property
    def strata(self) -> tuple[str, ...]:
        """Those that have sites in some scenario."""
        return tuple(dict.fromkeys(name for each in self.scenarios for name in each.evaluation.worst_sites))

    def figures(self, stratum: str, measure: Measure) -> list[Figure]:
        """One for each scenario."""
        values = [self._value(each, stratum, measure) for each in self.scenarios]
        return _with_changes(values, [self._unlike(place, stratum, measure) for place in self._places])

    @cached_property
    def scores(self) -> list[Figure]:
        """Each scenario's weighted average worst trip under the one set of weights."""
        weights = {name: weight for name, weight in self.weights.items() if weight > 0}
        values, reasons = [], []
        for place, scenario in enumerate(self.scenarios):
            plan = scenario.evaluation
            if weights.keys() <= plan.worst_sites.keys():
                total = math.fsum(weight * plan.radii[name] for name, weight in weights.items())
                values.append(Figure(total / math.fsum(weights.values()), plan.problem.unit))
            else:
                values.append(Figure(None, plan.problem.unit, unlike="other strata"))
            reasons.append(max(self._unlike(place, name, Measure.WORST) for name in weights))
        return _with_changes(values, reasons)

    @property
    def _places(self) -> range:
        return range(len(self.scenarios))

    @cached_property
    def _matches(self) -> list[Indices]:
        return [matching_rows(self.scenarios[0].inputs.sites, each.inputs.sites) for each in self.scenarios]

    def _value(self, scenario: Scenario, stratum: str, measure: Measure) -> Figure:
        plan = scenario.evaluation
        unit = "%" if measure == Measure.SHARE else plan.problem.unit
        if stratum not in plan.worst_sites:
            return Figure(None, unit, unlike="no sites")
        if measure == Measure.WORST:
            return Figure(plan.radii[stratum], unit)
        if measure == Measure.AVERAGE:
            return Figure(plan.average_trip(stratum), unit)
        if plan.problem.unit != self.unit:
            return Figure(None, unit, unlike="other unit")
        return Figure(plan.coverage(self.within, stratum), unit)

    def _unlike(self, place: int, stratum: str, measure: Measure) -> str:
        first, other = self.scenarios[0].evaluation.problem, self.scenarios[place].evaluation.problem
        if other.unit != first.unit:
            return "other unit"
        if stratum not in first.strata or stratum not in other.strata:
            return "other strata"
        members = first.strata[stratum]
        there = self._matches[place][members]
        if not np.array_equal(np.sort(there), np.flatnonzero(other.strata[stratum])):
            return "other sites"
        if measure == Measure.WORST or np.array_equal(head_counts(first, members), head_counts(other, there)):
            return ""
        return "other populations"


def compare(
    scenarios: Sequence[Scenario], weights: Mapping[str, float] | None = None, within: float | None = None
) -> Comparison:
    """By default under the first scenario's weights, and within a round trip near its average."""
    if not scenarios:
        raise InputError("There is nothing to compare. Keep a plan as a scenario first.")
    first = scenarios[0].evaluation
    given = first.problem.weights if weights is None else weights
    chosen = {name: float(given.get(name, 0.0)) for name in first.worst_sites}
    if not all(0 <= weight < math.inf for weight in chosen.values()) or not any(chosen.values()):
        raise InputError(
            f"These weights cannot score “{scenarios[0].name}”. Give each of its strata a weight of 0 or "
            "more, and at least one a weight above 0."
        )
    if within is not None and not 0 <= within < math.inf:
        raise InputError(f"The trip to count people within is {within}. Give a number of 0 or more.")
    return Comparison(tuple(scenarios), chosen, usual_within(scenarios[0]) if within is None else within)


def usual_within(scenario: Scenario) -> float:
    """A round figure near the trip that most, but not all, sites are within."""
    trips = scenario.evaluation.trips[scenario.evaluation.problem.demand]
    trips = trips[np.isfinite(trips) & (trips > 0)]
    return float(f"{np.quantile(trips, 0.7):.1g}") if len(trips) else 1.0


def letter(place: int) -> str:
    """A to Z, then AA, as in a spreadsheet."""
    turn, last = divmod(place, len(ascii_uppercase))
    return (letter(turn - 1) if turn else "") + ascii_uppercase[last]


def change(before: float, after: float) -> float:
    """No way through, before and after, is no change."""
    return 0.0 if before == after else after - before


def _with_changes(figures: list[Figure], reasons: list[str]) -> list[Figure]:
    first = figures[0].value
    changed = figures[:1]
    for figure, reason in zip(figures[1:], reasons[1:], strict=True):
        if figure.value is None:
            changed.append(figure)
        elif reason or first is None:
            changed.append(Figure(figure.value, figure.unit, unlike=reason or "other sites"))
        else:
            changed.append(Figure(figure.value, figure.unit, change(first, figure.value)))
    return changed
