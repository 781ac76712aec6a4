"""Disaggregation: turning a plan of the core into real centers, and refining the core if that plan fails."""

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.construction import completed
from spcp.search.core import Core

_VIOLATED_SITES = 2000


class Disaggregation:
    """From a plan of groups that keeps the core within `limits`: real centers, and every site's trip.

    Either those trips are within the limits too, or `refine` changes the core. So the search makes progress.
    """

    def __init__(self, core: Core, plan: Indices, limits: Floats, p: int | None = None) -> None:
        self._core, self._limits = core, limits
        self._too_coarse: list[int] = []
        plan = plan if core.is_exact else self._choose_members(plan.copy(), limits[core.sites])
        self.plan = np.unique(plan) if p is None else completed(core.instance, plan, p)
        self.trips = core.trips_under(self.plan) if core.is_exact else core.groups.trips_under(self.plan)

    def refine(self) -> None:
        """Split the groups in which no one member would do, and add each center's most violated site."""
        core = self._core
        core.split(self._too_coarse)
        excess = self.trips - self._limits
        excess[core.sites] = 0
        if len(violated := np.flatnonzero(excess > 0)):
            violated = violated[np.argsort(-excess[violated], kind="stable")[:_VIOLATED_SITES]]
            nearest = core.instance.block(violated, self.plan).argmin(axis=1)
            core.add(violated[np.unique(nearest, return_index=True)[1]])

    def _choose_members(self, plan: Indices, limits: Floats) -> Indices:
        """Move each center to the group, and then the member, that best serves the rows only it covers."""
        core = self._core
        table = core.table[: core.groups.count, : len(core.sites)].T
        covers = table[:, plan] <= limits[:, None]
        cover_counts = covers.sum(axis=1) + (core.existing <= limits)
        for position in range(len(plan)):
            cover_counts -= covers[:, position]
            if len(dependent := np.flatnonzero(cover_counts == 0)):
                plan[position] = (core.rows(dependent) - limits[dependent, None]).max(axis=0).argmin()
                covers[:, position] = table[:, plan[position]] <= limits
            cover_counts += covers[:, position]
        for position, group in enumerate(plan.tolist()):
            members = core.groups.members(group)
            cover_counts -= covers[:, position]
            dependent = np.flatnonzero(cover_counts == 0)
            excess = (core.instance.block(core.sites[dependent], members) - limits[dependent, None]).max(
                0, initial=-np.inf
            )
            plan[position] = members[excess.argmin()]
            if excess.min() > 0:
                self._too_coarse.append(group)
                cover_counts += covers[:, position]
            else:
                cover_counts += core.instance.block(core.sites, plan[position : position + 1])[:, 0] <= limits
        return plan
