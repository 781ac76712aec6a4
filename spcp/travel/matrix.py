"""Trips that the planner brings as a table."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from spcp.model import InputError, Sites, SiteStatus
from spcp.model.arrays import Floats, Indices, Mask, frozen_numbers
from spcp.model.distances import Lookup, Matrix
from spcp.text import English, Joined, Names, Trip, msg, plural
from spcp.travel.base import Travel
from spcp.travel.stand_ins import StandIn, likely_stand_in

UNKNOWN_UNIT = "units"
UNITS = {
    "min": msg("minutes"),
    "h": msg("hours"),
    "s": msg("seconds"),
    "km": msg("kilometres"),
    "m": msg("metres"),
    "mi": msg("miles"),
    UNKNOWN_UNIT: msg("units that were not stated"),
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
        object.__setattr__(self, "values", frozen_numbers(self.values, msg("The trips")))
        if self.values.shape != (len(set(self.origins)), len(set(self.destinations))):
            raise InputError(
                msg("A matrix needs a row for each origin and a column for each destination, once.")
            )
        if self.value_unit not in UNITS:
            raise InputError(
                msg(
                    "There is no unit '{unit}'. Choose from {units}.",
                    unit=self.value_unit,
                    units=Names(UNITS),
                )
            )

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

    @cached_property
    def stand_in(self) -> StandIn | None:
        """A huge number among the trips that may mean no way through."""
        return likely_stand_in(self.values)

    def describe(self) -> English:
        sentence = (
            msg("Trips are those of {file}, in {unit}, from the center to the site.")
            if self.from_centers
            else msg("Trips are those of {file}, in {unit}, from the site to the center.")
        )
        return English(sentence.filled(file=self.file_name, unit=UNITS[self.unit]))

    def caveats(self, sites: Sites) -> list[str]:
        if self.stand_in is None:
            return []
        caveat = plural(
            "{file} gives {trip} for {count} trip. That is taken as a real trip, not as no way through.",
            "{file} gives {trip} for {count} trips. Those are taken as real trips, not as no way through.",
            self.stand_in.count,
            file=self.file_name,
            trip=Trip(self.stand_in.value, self.unit),
        )
        return [English(caveat)]

    def distances(self, sites: Sites) -> Lookup:
        unserved, unreached = self.lacking(sites)
        faults = []
        if unserved.any():
            faults.append(
                msg(
                    "{file} has no trips for {sites}. Add them to the matrix under the same ID, or take "
                    "those sites out of their strata.",
                    file=self.file_name,
                    sites=named(sites, unserved),
                )
            )
        if unreached.any():
            faults.append(
                msg(
                    "{file} has no trips for a center at {sites}. Add them to the matrix under the same ID, "
                    "or forbid centers there, as the Travel page offers to do.",
                    file=self.file_name,
                    sites=named(sites, unreached),
                )
            )
        if faults:
            raise InputError(Joined(*faults))
        return Lookup(self.by_site, _found(sites, self.site_ids), _found(sites, self.center_ids))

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
        return {name: value for name, value in vars(self).items() if name not in ("by_site", "stand_in")}


def named(sites: Sites, mask: Mask) -> Names:
    return Names(sites.labels[row] for row in np.flatnonzero(mask))


def _found(sites: Sites, ids: tuple[str, ...]) -> Indices:
    index = {each: position for position, each in enumerate(ids)}
    return np.array([index.get(each, -1) for each in sites.ids], dtype=np.intp)
