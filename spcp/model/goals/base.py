"""What every goal offers: figures from a plan's trips, of which less is always better."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Protocol

import numpy as np

from spcp.model.arrays import Floats, Indices, Mask
from spcp.model.distances import Distances
from spcp.model.features import Features, options_in_use
from spcp.text import Message, Text, plural


@dataclass(frozen=True, eq=False)
class Service:
    """The center that each site goes to (-1 if it reaches none), and the trip there."""

    assignments: Indices
    trips: Floats

    def without(self, center: int, others: Sequence[int], distances: Distances) -> "Service":
        """With `center` closed and its sites sent to the nearest of `others`. Only they are looked at."""
        moved = np.flatnonzero(self.assignments == center)
        assignments, trips = self.assignments.copy(), self.trips.copy()
        assignments[moved], trips[moved] = -1, np.inf
        if len(others):
            block = distances.block(moved, np.array(others, dtype=np.intp))
            trips[moved] = block.min(axis=1)
            assignments[moved] = np.where(np.isinf(trips[moved]), -1, np.take(others, block.argmin(axis=1)))
        return Service(assignments, trips)


class Needs(Protocol):
    """The part of a `Problem` that a goal reads: who is to be served, and how much they count."""

    @property
    def site_count(self) -> int: ...
    @property
    def strata(self) -> Mapping[str, Mask]: ...
    @property
    def weights(self) -> Mapping[str, float]: ...
    @property
    def steering(self) -> tuple[str, ...]: ...
    @property
    def population(self) -> Floats | None: ...
    def site_label(self, site: int) -> str: ...


class Goal(ABC):
    """A frozen dataclass, which is stored in project files under its `kind`.

    `label` names it inside a sentence. A goal that does not `use_strata` has demand of its own, so a
    change to the strata or their weights leaves its plans as good as they were.
    """

    kind: ClassVar[str]
    label: ClassVar[Message]
    uses_strata: ClassVar[bool] = True

    @property
    def features(self) -> Features:
        return {self.kind: self.label, **options_in_use(self)}

    @abstractmethod
    def values(self, needs: Needs, service: Service) -> Mapping[str, float]:
        """The goal's figure for each stratum."""

    def objective(self, needs: Needs, service: Service) -> float:
        values = self.values(needs, service)
        return math.fsum(needs.weights[name] * values[name] for name in needs.steering)

    def check(self, needs: Needs) -> None:  # noqa: B027
        """Raise an `InputError` if the goal does not fit these sites. Most goals fit any."""

    def plan_name(self, centers: int) -> Text:
        return plural("{count} center", "{count} centers", centers)

    @abstractmethod
    def best_so_far(self, objective: float, unit: str) -> Text:
        """For the line that shows a solve's progress."""
