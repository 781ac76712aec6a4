"""What a project stores about uncertain demand. docs/uncertain-demand.md describes each field."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from spcp.model import InputError, Sites, Status
from spcp.model.arrays import Floats, Mask
from spcp.uncertain.expectation import WorstTrip
from spcp.uncertain.solution import Ending


class Extent(StrEnum):
    AREA = "area"
    STRATUM = "stratum"
    COLUMN = "column"


@dataclass(frozen=True)
class Disaster:
    """It hits the sites of the area or stratum `source`, or those with one of `values` in that column."""

    name: str
    probability: float
    extent: Extent
    source: str
    values: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Footprint:
    """A disaster as it was when a plan was made, whatever has since become of its area or column."""

    name: str
    probability: float
    sites: Mask


@dataclass(frozen=True, eq=False)
class ListedDisasters:
    """`status` and the proven `bound` are those of the expected worst trip."""

    footprints: tuple[Footprint, ...]
    status: Status
    bound: float


@dataclass(frozen=True)
class Sampling:
    """For each sample in turn, the proven bound on its optimum and its plan's expected worst trip."""

    seed: int
    sample_size: int
    status: Ending
    centers_before_swaps: tuple[int, ...]
    bounds: tuple[float, ...]
    objectives: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """What a plan was made for: the sites' own chances, by `sampling`, or a list of `disasters`.

    `baseline_centers` is the plan that ignores the chances.
    """

    baseline_centers: tuple[int, ...]
    sampling: Sampling | None = None
    disasters: ListedDisasters | None = None

    def worst_trip(self, sites: Sites, trips: Floats) -> WorstTrip:
        if self.disasters is None:
            return WorstTrip.of_sites(trips, known_chances(sites))
        footprints = self.disasters.footprints
        radii = [trips[footprint.sites].max(initial=0) for footprint in footprints]
        return WorstTrip.of_outcomes(radii, [footprint.probability for footprint in footprints])

    def at_risk(self, sites: Sites) -> Mask:
        if self.disasters is None:
            return known_chances(sites) > 0
        return np.any([hit.sites for hit in self.disasters.footprints if hit.probability], axis=0)

    def chance_of_need(self, sites: Sites) -> float:
        """That any site at all needs help."""
        return self.worst_trip(sites, np.ones(len(sites))).mean

    def check(self, sites: Sites) -> None:
        """A damaged file must be refused when it is opened, and not fail on a page."""
        rows = [*self.baseline_centers, *(self.sampling.centers_before_swaps if self.sampling else ())]
        if self.disasters is None:
            fits = self.sampling is not None and sites.chances is not None
        else:
            masks = [footprint.sites for footprint in self.disasters.footprints]
            fits = bool(masks) and all(mask.shape == (len(sites),) and mask.dtype == bool for mask in masks)
        if not fits or not all(0 <= row < len(sites) for row in rows):
            raise InputError("This plan for uncertain demand does not fit its sites. Solve it again.")


def known_chances(sites: Sites) -> Floats:
    """With 0 for the unknown, which a plan allows only of sites in no stratum: they are mere candidates."""
    return np.zeros(len(sites)) if sites.chances is None else np.nan_to_num(sites.chances)
