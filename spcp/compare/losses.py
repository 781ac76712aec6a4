"""What if we lose a center? Each one closed in turn, with the others left where they are."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spcp.compare.asking import STOPPED, best_plan, placed, stratum_column
from spcp.compare.comparison import Figure, change
from spcp.compare.tables import figure_text
from spcp.model import UNWATCHED, InputError, SiteStatus, Update, Watch
from spcp.model.errors import counted, listed
from spcp.project import Inputs, Scenario
from spcp.project.phrases import trip


@dataclass(frozen=True)
class Loss:
    """`moved` sites must go to another center, and `cut_off` ones can reach none."""

    center: int
    radii: Mapping[str, float]
    average_worst_trip: float
    moved: int
    cut_off: int


@dataclass(frozen=True, eq=False)
class Losses:
    """The gravest first."""

    plan: Scenario
    losses: tuple[Loss, ...]

    @cached_property
    def plans(self) -> tuple[Scenario, ...]:
        return tuple(_without(self.plan, loss.center) for loss in self.losses)

    @property
    def findings(self) -> list[str]:
        plan, labels = self.plan.evaluation, self.plan.inputs.sites.labels
        gravest, unit = self.losses[0], plan.problem.unit
        complete = len(self.losses) == len(plan.open_centers)
        harm = (
            f"{counted(gravest.cut_off, 'site')} would have no way to any center"
            if gravest.cut_off
            else f"the weighted average worst trip would go from {trip(plan.average_worst_trip, unit)} "
            f"to {trip(gravest.average_worst_trip, unit)}"
        )
        lines = [f"Losing {labels[gravest.center]} hurts most{'' if complete else ' so far'}: {harm}."]
        spare = [labels[loss.center] for loss in self.losses if loss.radii == plan.radii and not loss.cut_off]
        if len(spare) == len(self.losses):
            lines = ["No stratum's worst trip grows if any one of these centers closes."]
        elif spare:
            lines.append(f"No stratum's worst trip grows if just one of these closes: {listed(spare)}.")
        lines.append("The other centers stay where they are, and each site goes to the nearest that is left.")
        return lines if complete else [*lines, STOPPED]

    @property
    def rows(self) -> list[dict[str, str]]:
        plan, labels = self.plan.evaluation, self.plan.inputs.sites.labels

        def against(before: float, after: float) -> str:
            return figure_text(Figure(after, plan.problem.unit, change(before, after)))

        return [
            {
                "Center closed": labels[loss.center] + ("" if loss.center in plan.centers else ", existing"),
                "Sites sent elsewhere": f"{loss.moved:,}"
                + (f" ({loss.cut_off:,} more cut off)" if loss.cut_off else ""),
                "Weighted average worst trip": against(plan.average_worst_trip, loss.average_worst_trip),
            }
            | {stratum_column(name): against(plan.radii[name], loss.radii[name]) for name in plan.worst_sites}
            for loss in self.losses
        ]


def close_each(inputs: Inputs, plan: Scenario | None = None, watch: Watch = UNWATCHED) -> Losses:
    """New and existing centers alike. With no `plan`, those of the best plan for `inputs`."""
    plan = plan or best_plan(inputs, None, watch)
    if math.isinf(plan.evaluation.objective):
        raise InputError(
            f"“{plan.name}” already leaves some sites with no way to a center, so every loss would score "
            "alike. Ask about a plan that reaches every site."
        )
    centers = plan.evaluation.open_centers
    losses: list[Loss] = []
    for center in centers:
        if losses and watch.should_stop():
            break
        watch.report(Update("Closing each center in turn", len(losses) / len(centers)))
        losses.append(_loss(plan, center))
    return Losses(plan, tuple(sorted(losses, key=lambda loss: (-loss.cut_off, -loss.average_worst_trip))))


def _loss(scenario: Scenario, center: int) -> Loss:
    plan, problem = scenario.evaluation, scenario.evaluation.problem
    # Only the center's own sites change, which keeps a plan of hundreds of centers quick.
    own = np.flatnonzero((plan.assignments == center) & scenario.inputs.sites.served)
    others = np.array([other for other in plan.open_centers if other != center], dtype=np.intp)
    trips = plan.trips.copy()
    trips[own] = problem.distances.block(own, others).min(axis=1, initial=np.inf)
    radii = {name: float(trips[mask].max(initial=0.0)) for name, mask in problem.strata.items()}
    weights = {name: problem.weights[name] for name in problem.steering}
    average = math.fsum(weights[name] * radii[name] for name in weights) / math.fsum(weights.values())
    cut_off = int(np.isinf(trips[own]).sum())
    return Loss(center, radii, average, len(own) - cut_off, cut_off)


def _without(plan: Scenario, center: int) -> Scenario:
    inputs, sites = plan.inputs, plan.inputs.sites
    if center not in plan.centers:
        status = (*sites.status[:center], SiteStatus.FORBIDDEN, *sites.status[center + 1 :])
        inputs = replace(inputs, sites=replace(sites, status=status))
    label = sites.labels[center]
    note = f"“{plan.name}” with the center at {label} closed, and no other moved."
    return placed(f"Without {label}", inputs, set(plan.centers) - {center}, note)
