"""Among plans with the same radii, prefer the one with the shorter average trip."""

import numpy as np

from spcp.model import Problem, Run, evaluate
from spcp.model.evaluation import head_counts
from spcp.search.start import trips

_CELLS = 2_000_000


def break_ties(problem: Problem, centers: tuple[int, ...], run: Run) -> tuple[int, ...]:
    """Move centers to lower the average trip, holding every steering radius."""
    radii, demand = evaluate(problem, centers).radii, problem.demand
    caps = np.min([np.where(problem.strata[s][demand], radii[s], np.inf) for s in problem.steering], axis=0)
    people = head_counts(problem, demand)
    candidates = problem.allowed[:: len(demand) * len(problem.allowed) // _CELLS + 1]
    block = problem.distances.block(demand, candidates)
    plan, moved = np.array(centers), True
    while moved:
        moved = False
        for place in range(len(plan)):
            after = np.minimum(block, trips(problem, np.delete(plan, place))[:, None])
            fits = np.flatnonzero((after <= caps[:, None]).all(axis=0) & ~np.isin(candidates, plan))
            totals = people @ after[:, fits]
            if len(fits) and totals.min() < people @ trips(problem, plan) * (1 - 1e-12):
                plan[place], moved = candidates[fits[totals.argmin()]], not run.interrupted()
    return tuple(sorted(plan.tolist()))
