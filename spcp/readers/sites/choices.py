"""Every guess that the planner can overrule."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from immutabledict import immutabledict

from spcp.model.columns import NUMBER_COLUMNS, POPULATION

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
    status: str | None = None
    numbers: Mapping[str, str] = immutabledict()  # by the key of a declared column; 'a + b' is a sum

    lat: str | None = None
    lon: str | None = None
    position: str | None = None  # one column that holds both
    crs: str | None = None
    swap: bool | None = None  # False confirms the order as it is read
    swap_rows: tuple[int, ...] = ()
    skip_rows: tuple[int, ...] = ()
    keep_unlocated: bool = False  # for a travel matrix, which needs no positions
    latest_only: bool | None = None  # of a place's reports on several dates

    match_column: str | None = None  # the codes or names that are looked up in a file of places
    places_column: str | None = None  # the column of that file where they are found

    strata: tuple[str, ...] | None = None
    at_least: Mapping[str, float] = immutabledict()  # by head-count column, or EVERY_COLUMN
    head_counts: Mapping[str, str] = immutabledict()  # a column, by stratum or for EVERY_COLUMN
    pool: tuple[str, ...] = ()  # category columns that are read as one
    merge_rows: bool | None = None  # one row per site and stratum
    keep_candidates: bool = False  # beside a file of candidates, the sites may be centers too

    def __post_init__(self) -> None:
        for name in ("numbers", "at_least", "head_counts"):
            object.__setattr__(self, name, immutabledict(getattr(self, name)))

    def get(self, name: str) -> Any:
        """A field, or the choice for a number column such as 'population'."""
        return self.numbers.get(name) if name in NUMBER_COLUMNS else getattr(self, name)

    def changed(self, **changes: Any) -> Self:
        """With these fields or number columns set. This is how an `Answer` is applied."""
        numbers = {**self.numbers, **{key: changes.pop(key) for key in NUMBER_COLUMNS if key in changes}}
        chosen = {key: name for key, name in numbers.items() if name is not None}
        return replace(self, **{"numbers": chosen, **changes})

    @property
    def population(self) -> str | None:
        return self.numbers.get(POPULATION.key)
