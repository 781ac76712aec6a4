"""What about our own plan? Centers chosen by hand, scored against the best plan."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from spcp.compare.asking import best_plan, placed, radius_cells
from spcp.compare.matching import matching_rows
from spcp.model import UNWATCHED, InputError, Status, Watch
from spcp.model.errors import counted, listed
from spcp.project import Inputs, Scenario
from spcp.project.phrases import trip


@dataclass(frozen=True, eq=False)
class OwnPlan:
    own: Scenario
    best: Scenario

    @property
    def plans(self) -> tuple[Scenario, ...]:
        return self.own, self.best

    @property
    def is_fair(self) -> bool:
        """Whether both plans open as many centers."""
        return len(self.own.centers) == len(self.best.centers)

    def with_centers(self, centers: Iterable[int]) -> "OwnPlan":
        return replace(self, own=_by_hand(self.best.inputs, centers))

    @property
    def findings(self) -> list[str]:
        own, best = self.own.evaluation, self.best.evaluation
        unit = own.problem.unit
        if math.isinf(own.objective):
            lost = own.problem.demand[np.isinf(own.trips[own.problem.demand])]
            where = listed(map(own.problem.site_label, lost.tolist()), 4)
            return [f"Your plan leaves {counted(len(lost), 'site')} with no way to a center: {where}."]
        yours = f"Your plan's weighted average worst trip is {trip(own.average_worst_trip, unit)}"
        rival = "the best possible" if self.best.status == Status.OPTIMAL else "the best found"
        rival += f" with {counted(len(best.centers), 'new center')}"
        theirs = trip(best.average_worst_trip, unit)
        if not self.is_fair:
            return [f"{yours} with {counted(len(own.centers), 'new center')}; {rival} is {theirs}."]
        if math.isclose(own.objective, best.objective, rel_tol=1e-12):
            return [f"{yours}, as good as {rival}."]
        if own.objective < best.objective:
            return [f"{yours}, which beats {rival} ({theirs}): that search ended before a proof."]
        excess = f"{max(own.objective / best.objective - 1, 0.001):.1%} " if best.objective else ""
        return [f"{yours}: {excess}longer than {rival} ({theirs})."]

    @property
    def rows(self) -> list[dict[str, str]]:
        unit = self.own.evaluation.problem.unit
        return [
            {
                "Plan": plan.name,
                "New centers": f"{len(plan.centers):,}",
                "Weighted average worst trip": trip(plan.evaluation.average_worst_trip, unit),
            }
            | radius_cells(plan.evaluation)
            for plan in self.plans
        ]


def against_best(
    inputs: Inputs,
    centers: Iterable[int] | None = None,
    known: Scenario | None = None,
    watch: Watch = UNWATCHED,
) -> OwnPlan:
    """Against the best plan with as many centers. With none given, start from that plan's own."""
    rows = tuple(centers or ())
    best = best_plan(replace(inputs, p=len(rows) or inputs.p), known, watch)
    best = replace(best, name=f"Solved, {counted(len(best.centers), 'center')}")
    return OwnPlan(_by_hand(best.inputs, rows or best.centers), best)


def carried_over(scenario: Scenario, ground: Scenario) -> Scenario:
    """The scenario's new centers on the sites, strata, weights and travel of `ground`.

    A center that already exists there is not opened again.
    """
    sites, problem = scenario.inputs.sites, ground.inputs.problem
    rows = matching_rows(sites, ground.inputs.sites)
    refused = {-1, *problem.forbidden}
    if lost := [sites.labels[center] for center in scenario.centers if rows[center] in refused]:
        raise InputError(
            f"“{scenario.name}” cannot be scored on the sites of “{ground.name}”, where {listed(lost, 4)} "
            f"{'is' if len(lost) == 1 else 'are'} missing, moved or closed to centers."
        )
    centers = set(rows[list(scenario.centers)].tolist()) - set(problem.existing)
    note = f"The new centers of “{scenario.name}”, on the sites and travel of “{ground.name}”."
    return placed(scenario.name, ground.inputs, centers, note)


def _by_hand(inputs: Inputs, centers: Iterable[int]) -> Scenario:
    return placed("Our own plan", inputs, centers, "These centers were chosen by hand.")
