"""Trying a plan of the core on the whole problem, and mending the core where it promised too much."""

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.core import Core
from spcp.search.start import filled

_LATE_SITES = 2000


class Trial:
    """Real centers for a plan of groups that keeps the core within `limits`, and every site's trip.

    Either the trips are within the limits too, or `refine` changes the core. So trials make progress.
    """

    def __init__(self, core: Core, plan: Indices, limits: Floats, p: int | None = None) -> None:
        self._core, self._limits = core, limits
        self._coarse: list[int] = []
        plan = plan if core.whole else self._realised(plan.copy(), limits[core.sites])
        self.plan = np.unique(plan) if p is None else filled(core.trips, plan, p)
        self.trips = core.under(self.plan) if core.whole else core.groups.under(self.plan)

    def refine(self) -> None:
        """Split the groups that no member could stand for, and add each center's latest site."""
        core = self._core
        core.split(self._coarse)
        excess = self.trips - self._limits
        excess[core.sites] = 0
        if len(late := np.flatnonzero(excess > 0)):
            late = late[np.argsort(-excess[late], kind="stable")[:_LATE_SITES]]
            nearest = core.trips.block(late, self.plan).argmin(axis=1)
            core.add(late[np.unique(nearest, return_index=True)[1]])

    def _realised(self, plan: Indices, limits: Floats) -> Indices:
        """Each center goes where the rows that depend on it have most room: first a group, then a member."""
        core = self._core
        table = core.table[: core.groups.count, : len(core.sites)].T
        serving = table[:, plan] <= limits[:, None]
        holders = serving.sum(axis=1) + (core.existing <= limits)
        for place in range(len(plan)):
            holders -= serving[:, place]
            if len(needy := np.flatnonzero(holders == 0)):
                plan[place] = (core.rows(needy) - limits[needy, None]).max(axis=0).argmin()
                serving[:, place] = table[:, plan[place]] <= limits
            holders += serving[:, place]
        for place, group in enumerate(plan.tolist()):
            members = core.groups.members(group)
            holders -= serving[:, place]
            needy = np.flatnonzero(holders == 0)
            excess = (core.trips.block(core.sites[needy], members) - limits[needy, None]).max(
                0, initial=-np.inf
            )
            plan[place] = members[excess.argmin()]
            if excess.min() > 0:
                self._coarse.append(group)
                holders += serving[:, place]
            else:
                holders += core.trips.block(core.sites, plan[place : place + 1])[:, 0] <= limits
        return plan
