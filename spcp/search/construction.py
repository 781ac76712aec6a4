"""Construction heuristics. They use no compiled code, so a plan exists while the kernels are compiling."""

import numpy as np

from spcp.model import Problem, Run
from spcp.model.arrays import Indices
from spcp.search.feasibility import feasible_centers
from spcp.search.instance import Instance, evenly_spaced

_SAMPLE = 2000
_CLUSTER_SAMPLE = 40
_ROUNDS = 3


def first_plan(problem: Problem, run: Run) -> tuple[int, ...]:
    """A feasible plan of exactly p new centers: farthest-first, then a few rounds of location-allocation."""
    instance = Instance(problem)
    best = plan = greedy_plan(instance, problem.p, run)
    least = instance.weights @ instance.radii(instance.trips_under(best))
    for _ in range(_ROUNDS):
        if run.interrupted():
            break
        plan = completed(instance, _centered(instance, plan), problem.p)
        if (cost := instance.weights @ instance.radii(instance.trips_under(plan))) < least:
            best, least = plan, cost
    return instance.centers(best)


def greedy_plan(instance: Instance, p: int, run: Run) -> Indices:
    """A farthest-first plan. If that leaves a site unreachable, it starts again from a feasible cover."""
    plan = completed(instance, np.arange(0), p)
    if np.isinf(instance.trips_under(plan)).any():
        plan = completed(instance, feasible_centers(instance, p, run), p)
    return plan


def completed(instance: Instance, plan: Indices, p: int) -> Indices:
    """Add centers until there are `p` distinct ones, each the candidate nearest to the worst-served site."""
    centers = list(dict.fromkeys(plan.tolist()))
    if len(centers) == p:
        return np.array(centers)
    sites = evenly_spaced(instance.site_count, _SAMPLE)
    candidates = evenly_spaced(instance.candidate_count, max(_SAMPLE, p))
    candidates = np.setdiff1d(candidates, plan, assume_unique=True)
    current = np.minimum(instance.existing[sites], instance.block(sites, plan).min(axis=1, initial=np.inf))
    while len(centers) < p and current.any():
        farthest = current.argmax()
        nearest = instance.block(sites[farthest : farthest + 1], candidates).argmin()
        centers.append(candidates[nearest])
        current = np.minimum(current, instance.block(sites, candidates[nearest : nearest + 1])[:, 0])
        current[farthest] = 0
        candidates = np.delete(candidates, nearest)
    return np.array([*centers, *candidates[: p - len(centers)]])


def _centered(instance: Instance, plan: Indices) -> Indices:
    """One location-allocation step on a sample: move each center to the 1-center of the sites it serves."""
    sites = evenly_spaced(instance.site_count, _SAMPLE)
    candidates = evenly_spaced(instance.candidate_count, _SAMPLE)
    block = instance.block(sites, plan)
    assigned, current = block.argmin(axis=1), block.min(axis=1)
    order = np.argsort(-current, kind="stable")
    order = order[(current < instance.existing[sites])[order]]
    moved = plan.copy()
    for position in np.unique(assigned[order]):
        cluster = sites[order[assigned[order] == position]]
        cluster = cluster[evenly_spaced(len(cluster), _CLUSTER_SAMPLE)]
        moved[position] = candidates[instance.block(cluster, candidates).max(axis=0).argmin()]
    return moved
