"""A plan, with the inputs that it was made for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

from spcp.model import Evaluation, Solution, Status, evaluate
from spcp.project.inputs import Inputs
from spcp.project.uncertain.records import Uncertainty
from spcp.uncertain.expectation import WorstTrip


@dataclass(frozen=True)
class Alone:
    """The best radius found with a stratum as the only one, and a proven floor under it."""

    radius: float
    bound: float


@dataclass(frozen=True, eq=False)
class Scenario:
    """`centers` are rows of `inputs.sites`. No figure is stored: `evaluation` derives them all.

    `status` is None for centers that were not solved for these inputs; `note` then says where they
    come from, or `uncertainty` says what they were solved for instead of the strata's weights.
    The inputs are prepared, so evaluating is quick.
    """

    name: str
    inputs: Inputs
    centers: tuple[int, ...]
    status: Status | None = None
    bound: float = 0.0
    seconds: float = 0.0
    alone: Mapping[str, Alone] = field(default_factory=dict)
    note: str = ""
    uncertainty: Uncertainty | None = None

    def __post_init__(self) -> None:
        if self.uncertainty:
            self.uncertainty.check(self.inputs.sites)

    @classmethod
    def from_solution(cls, name: str, inputs: Inputs, solution: Solution) -> Self:
        return cls(name, inputs, solution.centers, solution.status, solution.bound, solution.seconds)

    @cached_property
    def evaluation(self) -> Evaluation:
        return evaluate(self.inputs.problem, self.centers)

    def worst_trip(self, centers: tuple[int, ...] | None = None) -> WorstTrip:
        """Its distribution under a plan's `uncertainty`, for the plan's own centers or for others."""
        if self.uncertainty is None:
            raise ValueError("This plan was not made for uncertain demand.")
        plan = self.evaluation if centers is None else evaluate(self.inputs.problem, centers)
        return self.uncertainty.worst_trip(self.inputs.sites, plan.trips)
