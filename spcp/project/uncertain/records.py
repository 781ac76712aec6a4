"""The planner's list of disasters, as a project stores it."""

from dataclasses import dataclass
from enum import StrEnum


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
