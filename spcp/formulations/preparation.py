"""All that comes before a model is built: the refusals, a first plan, the units, and the fixing."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from spcp.formulations.catalogue import formulation_of
from spcp.formulations.notation import Notation, trips_with_existing
from spcp.formulations.options import Options, checked_options
from spcp.formulations.parts import Formulation
from spcp.formulations.size import check_size
from spcp.model import Evaluation, Problem, Run, evaluate
from spcp.model.features import require_handled

# The tolerances of HiGHS are absolute, so models are stated in units that give a plan about these figures.
_RADIUS = 2.0**10
_OBJECTIVE = 2.0**18

# A trip that alone costs this many times a known plan is of no use, and its size would spoil the arithmetic.
_HOPELESS = 1000


@dataclass(frozen=True)
class Scale:
    """What trips and weights are multiplied by. Powers of two change no digit of either."""

    trips: float = 1.0
    weights: float = 1.0

    @classmethod
    def fitting(cls, plan: Evaluation) -> "Scale":
        radius = max(plan.radii[name] for name in plan.problem.steering)
        if not plan.objective:
            return cls()
        trips = _power_of_two(_RADIUS / radius)
        return cls(trips, _power_of_two(_OBJECTIVE / (plan.objective * trips)))

    @property
    def objective(self) -> float:
        return self.trips * self.weights


def _power_of_two(near: float) -> float:
    return 2.0 ** round(math.log2(near))


def begin(
    problem: Problem, method: str, given: Mapping[str, Any], run: Run
) -> tuple[Formulation, Options, Evaluation]:
    """Refuse what cannot be done, and find a plan to start from. Every use of a formulation begins here."""
    options = checked_options(method, given)
    require_handled(problem, method)
    check_size(problem, method, options)

    # A refusal should not wait for numba to load.
    from spcp.search import first_plan

    plan = evaluate(problem, first_plan(problem, run))
    run.report(plan.centers)
    return formulation_of(method, options), options, plan


def notation_for(
    plan: Evaluation, options: Options, scale: Scale, run: Run, drop_hopeless_trips: bool = False
) -> Notation:
    """The levels of the plan's problem, less those that the options fix."""
    problem, sites = plan.problem, plan.problem.demand
    trips = trips_with_existing(problem, sites)
    if drop_hopeless_trips:
        weights = np.sum(
            [problem.weights[name] * problem.strata[name][sites] for name in problem.steering], 0
        )
        trips[trips * weights[:, None] > _HOPELESS * plan.objective] = np.inf
    trips *= scale.trips
    notation = Notation(problem, sites, trips, options.fix_variables, weight_scale=scale.weights)
    if options.lower_bound == "none":
        return notation

    from spcp.formulations.lower_bounds import lower_bounds

    bounds = lower_bounds(options.lower_bound, problem, notation, scale.trips, frozenset(plan.centers), run)
    return Notation(problem, sites, trips, options.fix_variables, bounds, scale.weights)
