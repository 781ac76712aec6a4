"""Trips that the planner brings as a table."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from spcp.model import InputError, Sites, SiteStatus
from spcp.model.arrays import Floats, Indices, Mask, frozen_numbers
from spcp.model.distances import Lookup, Matrix
from spcp.model.errors import listed
from spcp.travel.base import Travel

UNKNOWN_UNIT = "units"
UNITS = {
    "min": "minutes",
    "h": "hours",
    "s": "seconds",
    "km": "kilometres",
    "m": "metres",
    "mi": "miles",
    UNKNOWN_UNIT: "units that were not stated",
}


@dataclass(frozen=True, eq=False)
class TravelMatrix(Travel):
    """`values[origin, destination]` as the file has them, with `inf` for no way through.

    The origins are the sites and the destinations the centers, or with `from_centers` the reverse.
    `value_unit` only names the values: nothing is converted.
    """

    kind = "matrix"
    file_name: str
    origins: tuple[str, ...]
    destinations: tuple[str, ...]
    values: Floats
    value_unit: str = UNKNOWN_UNIT
    from_centers: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", frozen_numbers(self.values, "The trips"))
        if self.values.shape != (len(set(self.origins)), len(set(self.destinations))):
            raise InputError("A matrix needs a row for each origin and a column for each destination, once.")
        if self.value_unit not in UNITS:
            raise InputError(f"There is no unit '{self.value_unit}'. Choose from {listed(UNITS)}.")

    @property
    def unit(self) -> str:
        return self.value_unit

    @property
    def site_ids(self) -> tuple[str, ...]:
        return self.destinations if self.from_centers else self.origins

    @property
    def center_ids(self) -> tuple[str, ...]:
        return self.origins if self.from_centers else self.destinations

    def turned(self) -> "TravelMatrix":
        return replace(self, from_centers=not self.from_centers)

    def describe(self) -> str:
        way = "from the center to the site" if self.from_centers else "from the site to the center"
        return f"Trips are those of {self.file_name}, in {UNITS[self.unit]}, {way}."

    def distances(self, sites: Sites) -> Lookup:
        rows, columns = _found(sites, self.site_ids), _found(sites, self.center_ids)
        unserved, unreached = self.lacking(sites)
        faults = []
        if unserved.any():
            faults.append(
                f"{self.file_name} has no trips for {named(sites, unserved)}. Add them to the matrix under "
                "the same ID, or take those sites out of their strata."
            )
        if unreached.any():
            faults.append(
                f"{self.file_name} has no trips for a center at {named(sites, unreached)}. Add them to the "
                "matrix under the same ID, or forbid centers there, as the Travel page offers to do."
            )
        if faults:
            raise InputError(" ".join(faults))
        return Lookup(self.by_site, rows, columns)

    def lacking(self, sites: Sites) -> tuple[Mask, Mask]:
        """The sites to serve that the matrix lacks, and the places for a center that it lacks."""
        return (
            sites.served & (_found(sites, self.site_ids) < 0),
            ~sites.having(SiteStatus.FORBIDDEN) & (_found(sites, self.center_ids) < 0),
        )

    @cached_property
    def by_site(self) -> Matrix:
        return Matrix(self.values.T if self.from_centers else self.values, self.unit)

    def __getstate__(self) -> dict[str, Any]:
        """Without the cached matrix, which would double what is sent to a worker."""
        return {name: value for name, value in vars(self).items() if name != "by_site"}


def named(sites: Sites, mask: Mask) -> str:
    return listed(sites.labels[row] for row in np.flatnonzero(mask))


def _found(sites: Sites, ids: tuple[str, ...]) -> Indices:
    index = {each: position for position, each in enumerate(ids)}
    return np.array([index.get(each, -1) for each in sites.ids], dtype=np.intp)
