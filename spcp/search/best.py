"""The best plan so far, and the target that another must beat to matter."""

import math

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.caps import cheaper
from spcp.search.core import Core, radii_of
from spcp.search.trial import Trial


class Best:
    """`plan` holds real candidates, and `radii` are its true ones."""

    def __init__(self, core: Core, plan: Indices) -> None:
        self.weights = core.trips.weights
        self.gap = 0.0
        self._core = core
        self.plan, self.radii = plan, self._radii(core.groups.under(plan))

    @property
    def target(self) -> Floats:
        return self.radii * (1 - self.gap)

    def cost(self, radii: Floats) -> float:
        return math.fsum((self.weights * radii).tolist())

    def beaten_by(self, radii: Floats) -> bool:
        return cheaper(self.weights, radii, self.target)

    def offer(self, plan: Indices, promised: Floats) -> None:
        """Try a plan whose radii in the core beat the target. The target falls, or the core is refined."""
        trial = Trial(self._core, plan, self._core.trips.limits(promised), len(self.plan))
        radii = self._radii(trial.trips)
        if not self.beaten_by(radii):
            trial.refine()
        if cheaper(self.weights, radii, self.radii):
            self.plan, self.radii = trial.plan, radii

    def _radii(self, trips: Floats) -> Floats:
        return radii_of(trips, np.arange(len(trips)), self._core.trips.members)
