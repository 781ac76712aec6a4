"""What each center of a plan serves."""

from dataclasses import dataclass

import numpy as np

from spcp.model.arrays import Floats, Indices, Mask
from spcp.project.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Loads:
    """An entry for each open center, new ones first.

    `people` is None where no populations are given, and `longest_trip` is NaN for a center with no sites.
    """

    sites: Indices
    people: Floats | None
    longest_trip: Floats


def loads(scenario: Scenario, among: Mask | None = None) -> Loads:
    """Of the sites `among`, or of all that are in some stratum."""
    sites, plan = scenario.inputs.sites, scenario.evaluation
    centers = list(plan.open_centers)
    counted = (sites.served if among is None else among) & (plan.assignments >= 0)
    goes_to = plan.assignments[counted]
    longest = np.full(len(sites), np.nan)
    np.fmax.at(longest, goes_to, plan.trips[counted])
    people = None
    if sites.population is not None:
        people = np.bincount(goes_to, np.nan_to_num(sites.population[counted]), len(sites))[centers].astype(
            float
        )
    return Loads(np.bincount(goes_to, minlength=len(sites))[centers], people, longest[centers])
