"""A quick first plan. It needs no compiled code, so there is one even while that is being made."""

import numpy as np

from spcp.model import Problem, Run
from spcp.model.arrays import Indices
from spcp.search.reach import reaching_everyone
from spcp.search.trips import Trips, spaced

_SAMPLE = 2000
_CLUSTER_SAMPLE = 40
_ROUNDS = 3


def first_plan(problem: Problem, run: Run) -> tuple[int, ...]:
    """Exactly p new centers that reach every site to be served, spread out and then centered."""
    trips = Trips(problem)
    best = plan = starting_plan(trips, problem.p, run)
    least = trips.weights @ trips.radii(trips.under(best))
    for _ in range(_ROUNDS):
        if run.interrupted():
            break
        plan = filled(trips, _centered(trips, plan), problem.p)
        if (cost := trips.weights @ trips.radii(trips.under(plan))) < least:
            best, least = plan, cost
    return trips.centers(best)


def starting_plan(trips: Trips, p: int, run: Run) -> Indices:
    plan = filled(trips, np.arange(0), p)
    if np.isinf(trips.under(plan)).any():
        plan = filled(trips, reaching_everyone(trips, p, run), p)
    return plan


def filled(trips: Trips, plan: Indices, p: int) -> Indices:
    """Add centers until there are `p` distinct ones, each beside the site that is then the farthest."""
    centers = list(dict.fromkeys(plan.tolist()))
    if len(centers) == p:
        return np.array(centers)
    sites, options = spaced(trips.site_count, _SAMPLE), spaced(trips.candidate_count, max(_SAMPLE, p))
    options = np.setdiff1d(options, plan, assume_unique=True)
    current = np.minimum(trips.existing[sites], trips.block(sites, plan).min(axis=1, initial=np.inf))
    while len(centers) < p and current.any():
        farthest = current.argmax()
        nearest = trips.block(sites[farthest : farthest + 1], options).argmin()
        centers.append(options[nearest])
        current = np.minimum(current, trips.block(sites, options[nearest : nearest + 1])[:, 0])
        current[farthest] = 0
        options = np.delete(options, nearest)
    return np.array([*centers, *options[: p - len(centers)]])


def _centered(trips: Trips, plan: Indices) -> Indices:
    """Move each center to where the farthest of its own sites is nearest."""
    sites, options = spaced(trips.site_count, _SAMPLE), spaced(trips.candidate_count, _SAMPLE)
    block = trips.block(sites, plan)
    own, current = block.argmin(axis=1), block.min(axis=1)
    order = np.argsort(-current, kind="stable")
    order = order[(current < trips.existing[sites])[order]]
    moved = plan.copy()
    for place in np.unique(own[order]):
        cluster = sites[order[own[order] == place]]
        cluster = cluster[spaced(len(cluster), _CLUSTER_SAMPLE)]
        moved[place] = options[trips.block(cluster, options).max(axis=0).argmin()]
    return moved
