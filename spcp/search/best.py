"""The best plan so far, and the target that another must beat to matter."""

import math

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.caps import cheaper
from spcp.search.core import Core, radii_of
from spcp.search.descent import Descent
from spcp.search.start import filled
from spcp.search.trial import Trial


class Best:
    """`plan` holds real candidates and `radii` are its true ones. `target` is those, less the gap."""

    def __init__(self, core: Core, plan: Indices, descent: Descent | None) -> None:
        self.weights = core.trips.weights
        self._core, self._descent, self.gap = core, descent, 0.0
        self.plan, self.radii = plan, self._radii(core.groups.under(plan))
        self.target = self.radii

    @property
    def can_descend(self) -> bool:
        return self._descent is not None

    def settle_for(self, gap: float) -> None:
        self.gap, self.target = gap, self.radii * (1 - gap)

    def cost(self, radii: Floats) -> float:
        return math.fsum((self.weights * radii).tolist())

    def beaten_by(self, radii: Floats) -> bool:
        return cheaper(self.weights, radii, self.target)

    def offer(self, plan: Indices, promised: Floats) -> None:
        """Try a plan with these radii in the core. The target falls, or the core is refined."""
        trial = Trial(self._core, plan, self._core.trips.limits(promised), len(self.plan))
        radii = self._radii(trial.trips)
        enough = self.beaten_by(radii)
        self._consider(trial.plan, radii)
        self.descend(trial.plan)
        if not enough:
            trial.refine()

    def descend(self, plan: Indices) -> None:
        """Look for a better plan downhill from this one, and again from there if there is one."""
        if not self.can_descend:
            return
        for _ in range(3):
            rival = self.cost(self.radii)
            plan, cost = self.try_downhill(plan, rival)
            if cost >= rival:
                break

    def try_downhill(self, plan: Indices, rival: float) -> tuple[Indices, float]:
        """Where one descent ends, and its cost. It gives up early if it will not come near `rival`."""
        assert self._descent
        plan = filled(self._core.trips, self._descent.improved(plan, rival), len(plan))
        radii = self._radii(self._core.groups.under(plan))
        self._consider(plan, radii)
        return plan, self.cost(radii)

    def _consider(self, plan: Indices, radii: Floats) -> None:
        if cheaper(self.weights, radii, self.radii):
            self.plan, self.radii = plan, radii
            self.settle_for(self.gap)

    def _radii(self, trips: Floats) -> Floats:
        return radii_of(trips, np.arange(len(trips)), self._core.trips.members)
