"""What if we lose a center? Each one closed in turn, with the others left where they are."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spcp.compare.asking import best_plan, placed, require_classic
from spcp.model import UNWATCHED, InputError, SiteStatus, Update, Watch
from spcp.model.evaluation import evaluate_service
from spcp.model.goals import Service
from spcp.project import Inputs, Scenario
from spcp.project.origin import Origin
from spcp.text import msg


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
    def is_complete(self) -> bool:
        return len(self.losses) == len(self.plan.evaluation.open_centers)


def close_each(inputs: Inputs, plan: Scenario | None = None, watch: Watch = UNWATCHED) -> Losses:
    """New and existing centers alike. With no `plan`, those of the best plan for `inputs`."""
    plan = plan or best_plan(inputs, None, watch)
    require_classic(plan.inputs.problem)
    if math.isinf(plan.evaluation.objective):
        raise InputError(
            msg(
                "“{plan}” already leaves some sites with no way to a center, so every loss would score "
                "alike. Ask about a plan that reaches every site.",
                plan=plan.name,
            )
        )
    centers = plan.evaluation.open_centers
    losses: list[Loss] = []
    for center in centers:
        if losses and watch.should_stop():
            break
        watch.report(Update(msg("Closing each center in turn"), len(losses) / len(centers)))
        losses.append(_loss(plan, center))
    return Losses(plan, tuple(sorted(losses, key=lambda loss: (-loss.cut_off, -loss.average_worst_trip))))


def _loss(scenario: Scenario, center: int) -> Loss:
    plan, problem = scenario.evaluation, scenario.evaluation.problem
    others = [other for other in plan.open_centers if other != center]
    service = Service(plan.assignments, plan.trips).without(center, others, problem.distances)
    after = evaluate_service(problem, tuple(other for other in plan.centers if other != center), service)
    own = (plan.assignments == center) & scenario.inputs.sites.served
    cut_off = int(np.isinf(after.trips[own]).sum())
    return Loss(center, after.radii, after.average_worst_trip, int(own.sum()) - cut_off, cut_off)


def _without(plan: Scenario, center: int) -> Scenario:
    inputs, sites = plan.inputs, plan.inputs.sites
    if center not in plan.centers:
        status = (*sites.status[:center], SiteStatus.FORBIDDEN, *sites.status[center + 1 :])
        inputs = replace(inputs, sites=replace(sites, status=status))
    label = sites.labels[center]
    note = Origin("center_closed", {"plan": plan.name, "center": label})
    return placed(msg("Without {center}", center=label), inputs, set(plan.centers) - {center}, note)
