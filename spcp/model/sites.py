"""The planner's table of sites, whether it was read from a file or drawn."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

import numpy as np
from immutabledict import immutabledict

from spcp.model.arrays import Floats, Mask, frozen, frozen_mask
from spcp.model.errors import InputError, listed

MAX_SITES = 500_000
MAX_STRATA = 200


class SiteStatus(StrEnum):
    CANDIDATE = "candidate"
    EXISTING = "existing"
    FORBIDDEN = "forbidden"


@dataclass(frozen=True)
class LeftOut:
    """A row of the planner's file that is not among the sites. `row` is as their spreadsheet shows it."""

    row: int
    reason: str
    cells: Mapping[str, str]


@dataclass(frozen=True, eq=False)
class Sites:
    """One entry a site in every column. IDs are distinct; a name may be blank.

    Positions are WGS84 degrees, or NaN for a site known only to a travel matrix. A population of NaN
    is unknown, and so is a chance of NaN: the chance, from 0 to 1, that the site will need help.
    `extra` carries the file's other columns, as text, through to the exports.
    """

    ids: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    lat: Floats = field(default_factory=lambda: np.empty(0))
    lon: Floats = field(default_factory=lambda: np.empty(0))
    status: tuple[SiteStatus, ...] = ()
    strata: Mapping[str, Mask] = field(default_factory=dict)
    population: Floats | None = None
    extra: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    left_out: tuple[LeftOut, ...] = ()
    chances: Floats | None = None

    def __post_init__(self) -> None:
        count = len(self.ids)
        if count > MAX_SITES or len(self.strata) > MAX_STRATA:
            raise InputError(
                f"A project holds up to {MAX_SITES:,} sites and {MAX_STRATA} strata; this would make "
                f"{count:,} and {len(self.strata)}. Split the area, or use fewer strata."
            )
        strata = {name: frozen_mask(mask, count, f"Stratum '{name}'") for name, mask in self.strata.items()}
        for name, value in {
            "lat": frozen(self.lat, np.float64),
            "lon": frozen(self.lon, np.float64),
            "population": None if self.population is None else frozen(self.population, np.float64),
            "chances": None if self.chances is None else frozen(self.chances, np.float64),
            "strata": immutabledict(strata),
            "extra": immutabledict(self.extra),
        }.items():
            object.__setattr__(self, name, value)
        columns = [self.names, self.lat, self.lon, self.status, self.population, self.chances]
        if any(column is not None and len(column) != count for column in (*columns, *self.extra.values())):
            raise InputError(f"Every column needs one value for each of the {count:,} sites.")
        if len(set(self.ids)) < count:
            repeated = [site_id for site_id, times in Counter(self.ids).items() if times > 1]
            raise InputError(f"More than one site has the ID {listed(repeated)}. Give each its own.")
        self._refuse((np.abs(self.lat) > 90) | (np.abs(self.lon) > 180), "position", "degrees on the globe")
        self._refuse(np.isnan(self.lat) != np.isnan(self.lon), "position", "a latitude and a longitude")
        if self.population is not None:
            self._refuse((self.population < 0) | np.isinf(self.population), "population", "0 or more")
        if self.chances is not None:
            self._refuse((self.chances < 0) | (self.chances > 1), "chance", "a number from 0 to 1")

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def located(self) -> Mask:
        return frozen(~np.isnan(self.lat), np.bool_)

    @cached_property
    def served(self) -> Mask:
        """The sites in some stratum; all of them where there is no stratum."""
        masks = list(self.strata.values()) or [np.ones(len(self), dtype=bool)]
        return frozen(np.any(masks, axis=0), np.bool_)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """'Name (ID)', since place names repeat."""
        return tuple(
            f"{name} ({site_id})" if name and name != site_id else site_id
            for name, site_id in zip(self.names, self.ids, strict=True)
        )

    def having(self, status: SiteStatus) -> Mask:
        return np.array([value == status for value in self.status], dtype=bool)

    def _refuse(self, faulty: Mask, what: str, mend: str) -> None:
        if faulty.any():
            where = listed(self.labels[index] for index in np.flatnonzero(faulty))
            raise InputError(f"The {what} of {where} is not possible. Give {mend}.")
