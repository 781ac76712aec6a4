"""The stratified p-center's own goal."""

from collections.abc import Mapping
from dataclasses import dataclass

from spcp.model.goals.base import Goal, Needs, Service
from spcp.text import Score, Text, msg


@dataclass(frozen=True)
class WorstTrip(Goal):
    """A stratum's figure is the longest trip of any of its sites, however few live there."""

    kind = "worst_trip"
    label = msg("each stratum's worst trip")

    def values(self, needs: Needs, service: Service) -> Mapping[str, float]:
        return longest_trips(needs, service)

    def best_so_far(self, objective: float, unit: str) -> Text:
        return msg("Best score so far: {score}", score=Score(objective, unit))


def longest_trips(needs: Needs, service: Service) -> dict[str, float]:
    """Each stratum's radius; 0 for one with no sites."""
    return {name: float(service.trips.max(where=mask, initial=0.0)) for name, mask in needs.strata.items()}
