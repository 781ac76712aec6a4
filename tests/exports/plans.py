"""Scenarios with their centers given, so that no test here waits for a solver."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from spcp.model import Status, evaluate
from spcp.model.distances import Matrix
from spcp.project import Inputs, Scenario
from spcp.travel import StraightLine, Travel
from tests.support.projects import sites_of

# 002, 006 and NA: the optimum of sites.csv.
CENTERS = (1, 5, 7)


@dataclass(frozen=True, eq=False)
class Minutes(Travel):
    """Ten minutes for each row between two sites, and no way out of the rows that are `cut_off`."""

    cut_off: tuple[int, ...] = ()
    unit = "min"

    def describe(self):
        return "Trips come from a table."

    def distances(self, sites):
        rows = np.arange(len(sites))
        minutes = 10.0 * np.abs(rows[:, None] - rows)
        minutes[list(self.cut_off)] = np.inf
        return Matrix(minutes, self.unit)


class Roads(StraightLine):
    def coverage(self, sites, centers, radius):
        starts = [(sites.lon[row], sites.lat[row]) for row in centers]
        return shapely.MultiLineString([[(lon, lat), (lon + 0.5, lat)] for lon, lat in starts])


def scenario_of(file="sites.csv", centers=CENTERS, travel=None, weights=None, **changes):
    sites = replace(sites_of(file), **changes)
    inputs = Inputs(sites, travel or StraightLine(), len(centers), weights or {})
    return Scenario(
        "Three centers", inputs, centers, Status.OPTIMAL, evaluate(inputs.problem, centers).objective
    )


def unplaced_scenario():
    nowhere = np.full(12, np.nan)
    return scenario_of(travel=Minutes(), lat=nowhere, lon=nowhere)


def odd_names_scenario(name="</script>"):
    """Every awkward name is a center, a stratum, and the heading of one of the file's other columns."""
    names = sites_of("edge_names_as_text.csv").names
    scenario = scenario_of(
        "edge_names_as_text.csv",
        tuple(range(8)),
        strata=dict.fromkeys(names, np.ones(12, dtype=bool)),
        extra=dict.fromkeys(names, names),
    )
    return replace(scenario, name=name)
