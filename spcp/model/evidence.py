"""What a method for uncertain demand finds beside its plan."""

from dataclasses import dataclass
from enum import StrEnum


class Ending(StrEnum):
    SETTLED = "settled"
    SAMPLE_LIMIT = "sample_limit"
    TIME_LIMIT = "time_limit"
    CANCELLED = "cancelled"


@dataclass(frozen=True)
class Sampling:
    """For each sample in turn, the proven bound on its optimum and its plan's expected worst trip."""

    seed: int
    sample_size: int
    status: Ending
    centers_before_swaps: tuple[int, ...]
    bounds: tuple[float, ...]
    objectives: tuple[float, ...]


@dataclass(frozen=True)
class Evidence:
    """`baseline_centers` is the plan that ignores the chances. `sampling` is None if none was needed."""

    baseline_centers: tuple[int, ...]
    sampling: Sampling | None = None
