"""Centers that do little: those that serve nobody or only their own site, and those a plan can do without."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from spcp.model import Evaluation
from spcp.model.goals import Service
from spcp.project.loads import loads
from spcp.project.scenario import Scenario

# Trying to close each center scores every site each time. Past this many, only idle centers are closed.
_MOST_SITES_SCORED = 20_000_000


@dataclass(frozen=True)
class SpareCenters:
    """`unneeded` new centers can all be closed together, the others unmoved, with no worse an objective."""

    idle: tuple[int, ...]
    solitary: tuple[int, ...]
    unneeded: tuple[int, ...]


# A page draws its report again on every click.
_found: WeakKeyDictionary[Scenario, SpareCenters] = WeakKeyDictionary()


def spare_centers(scenario: Scenario) -> SpareCenters:
    if scenario not in _found:
        plan, served = scenario.evaluation, scenario.inputs.sites.served
        counts = dict(zip(plan.open_centers, loads(scenario).sites.tolist(), strict=True))
        idle = tuple(center for center, count in counts.items() if not count)
        solitary = tuple(
            center
            for center, count in counts.items()
            if count == 1 and served[center] and plan.assignments[center] == center
        )
        _found[scenario] = SpareCenters(idle, solitary, _unneeded(plan, counts))
    return _found[scenario]


def _unneeded(plan: Evaluation, counts: dict[int, int]) -> tuple[int, ...]:
    """Greedily, the least used first. Another choice might close more."""
    if not np.isfinite(plan.objective):
        return ()
    problem, service = plan.problem, Service(plan.assignments, plan.trips)
    tries_all = len(plan.centers) * problem.site_count <= _MOST_SITES_SCORED
    still_open, closed = list(plan.open_centers), []
    for center in sorted(plan.centers, key=counts.__getitem__):
        others = [other for other in still_open if other != center]
        if others and (tries_all or not counts[center]):
            without = service.without(center, others, problem.distances)
            is_cut_off = np.isinf(without.trips) & np.isfinite(service.trips)
            # A stratum of weight 0 is no part of the objective, but must not lose its only center.
            strands = any(is_cut_off[mask].any() for mask in problem.strata.values())
            if not strands and problem.goal.objective(problem, without) <= plan.objective:
                service, still_open = without, others
                closed.append(center)
    return tuple(sorted(closed))
