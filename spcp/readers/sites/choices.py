"""Every guess that the planner can overrule."""

from collections.abc import Mapping
from dataclasses import dataclass

from immutabledict import immutabledict

NONE = ""
EVERY_COLUMN = "*"


@dataclass(frozen=True)
class Choices:
    """`None` leaves a choice to be guessed. For a column, `NONE` says that the file has no such column."""

    sheet: str | None = None  # or the layer of a GIS file
    header_row: int | None = None  # 0 where there is none
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None

    id: str | None = None
    name: str | None = None
    population: str | None = None
    status: str | None = None

    lat: str | None = None
    lon: str | None = None
    position: str | None = None  # one column that holds both
    crs: str | None = None
    swap: bool | None = None  # False confirms the order as it is read
    swap_rows: tuple[int, ...] = ()
    skip_rows: tuple[int, ...] = ()
    keep_unlocated: bool = False  # for a travel matrix, which needs no positions

    strata: tuple[str, ...] | None = None
    at_least: Mapping[str, float] = immutabledict()  # by head-count column, or EVERY_COLUMN
    pool: tuple[str, ...] = ()  # category columns that are read as one
    merge_rows: bool | None = None  # one row per site and stratum
    keep_candidates: bool = False  # beside a file of candidates, the sites may be centers too

    def __post_init__(self) -> None:
        object.__setattr__(self, "at_least", immutabledict(self.at_least))
