"""Five sites on a line, at 0, 1, 3, 7 and 15, so that every figure can be checked by hand."""

from dataclasses import dataclass

import numpy as np

from spcp.model import Sites, SiteStatus
from spcp.model.distances import Matrix
from spcp.project import Inputs, Scenario
from spcp.project.origin import Origin
from spcp.travel import Travel

ALONG = {"a": 0, "b": 1, "c": 3, "d": 7, "e": 15}


@dataclass(frozen=True, eq=False)
class Given(Travel):
    """`trips` has a row and a column for each of `ids`."""

    kind = "given in a test"
    ids: tuple
    trips: np.ndarray
    measured_in: str = "km"

    @property
    def unit(self):
        return self.measured_in

    def describe(self):
        return "Trips are given."

    def distances(self, sites):
        rows = [self.ids.index(site_id) for site_id in sites.ids]
        return Matrix(self.trips[np.ix_(rows, rows)], self.unit)


def line(order="abcde", unit="km", island="", existing="", located=True, **inputs):
    along = np.array(list(ALONG.values()), dtype=float)
    apart = np.array([site in island for site in ALONG])
    trips = np.where(apart[:, None] == apart, np.abs(along[:, None] - along), np.inf)
    sites = Sites(
        tuple(order),
        ("",) * len(order),
        [0 if located else np.nan] * len(order),
        [ALONG[site] if located else np.nan for site in order],
        tuple(SiteStatus.EXISTING if site in existing else SiteStatus.CANDIDATE for site in order),
        {"near": [site in "abc" for site in order], "far": [site in "de" for site in order]},
    )
    return Inputs(sites, Given(tuple(ALONG), trips, unit), **{"p": 1} | inputs)


def plan_at(inputs, ids):
    return Scenario(ids, inputs, tuple(map(inputs.sites.ids.index, ids)), note=Origin("by_hand"))
