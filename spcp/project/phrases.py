"""Figures as English strings, for the pages that do not use messages."""

from spcp.project.scenario import Scenario
from spcp.text import Chance, Gap, Score, Trip


def trip(value: float, unit: str) -> str:
    return str(Trip(value, unit))


def score(objective: float, unit: str) -> str:
    return str(Score(objective, unit))


def percent(chance: float) -> str:
    return str(Chance(chance))


def verdict(scenario: Scenario) -> str:
    if scenario.is_proven:
        return "Proven optimal"
    return f"Within {Gap(scenario.gap)} of optimal" if scenario.gap < 1 else "Not proven optimal"


def gap_percent(gap: float) -> str:
    return str(Gap(gap))
