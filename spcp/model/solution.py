"""What a solve gives back, and what it reports on the way."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from spcp.model.evaluation import Evaluation
from spcp.model.evidence import Evidence


class Status(StrEnum):
    OPTIMAL = "optimal"
    WITHIN_GAP = "within_gap"
    TIME_LIMIT = "time_limit"
    CANCELLED = "cancelled"


class StopReason(StrEnum):
    """Why a solve ended before it had a proof. `Status` says "time_limit" for all but the first two."""

    GAP = "gap"
    CANCELLED = "cancelled"
    TIME_LIMIT = "time_limit"
    # One step of a longer method used up its part of the time limit, before the whole had passed.
    STEP_TIME_LIMIT = "step_time_limit"
    MEMORY = "memory"
    # The method ended by itself with no proof, as sampling does, or a solver at its tolerance.
    NO_PROOF = "no_proof"


def relative_gap(objective: float, bound: float) -> float:
    """The most that any plan could save, as a share of `objective`."""
    if math.isinf(objective):
        return 1.0
    return (objective - bound) / objective if bound < objective else 0.0


@dataclass(frozen=True)
class Progress:
    """The best plan so far. Before the first, `centers` is empty and `objective` is `inf`."""

    stage: str
    centers: tuple[int, ...]
    objective: float
    bound: float
    seconds: float
    evidence: Evidence | None = field(default=None, repr=False)

    @property
    def gap(self) -> float:
        return relative_gap(self.objective, self.bound)


@dataclass(frozen=True, eq=False)
class Solution:
    """A plan, and a proven `bound` under the objective of every plan.

    `details` holds whatever the method counted, such as nodes; its keys are no promise.
    """

    status: Status
    evaluation: Evaluation
    bound: float
    seconds: float
    method: str
    details: Mapping[str, float] = field(default_factory=dict, repr=False)
    stopped_by: StopReason | None = None
    evidence: Evidence | None = field(default=None, repr=False)

    @property
    def centers(self) -> tuple[int, ...]:
        """Candidate indices of the new centers."""
        return self.evaluation.centers

    @property
    def objective(self) -> float:
        return self.evaluation.objective

    @property
    def radii(self) -> Mapping[str, float]:
        return self.evaluation.radii

    @property
    def gap(self) -> float:
        return relative_gap(self.objective, self.bound)
