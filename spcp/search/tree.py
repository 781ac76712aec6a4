"""Best-first search over boxes of radii."""

import heapq
import itertools
import math

import numpy as np

from spcp.model import Outcome, Problem, Run, Stopped, evaluate
from spcp.model.arrays import Floats, Indices
from spcp.search.mip import cover
from spcp.search.start import filled, first_plan, trips


def search(problem: Problem, run: Run) -> Outcome:
    """The best plan, or the best so far with a proven bound."""
    best = evaluate(problem, first_plan(problem, run))
    run.report(best.centers)
    weights = np.array([problem.weights[name] for name in problem.steering])
    members = np.array([problem.strata[name][problem.demand] for name in problem.steering])
    active: list[int] = []

    def serve(caps: Floats) -> Indices | None:
        centers = np.array(best.centers)
        while (late := trips(problem, centers) > caps).any():
            if run.interrupted():
                raise Stopped
            found = np.flatnonzero(late)
            active.extend(set(found[:: len(found) // 10 + 1].tolist()) - set(active))
            sites = problem.demand[active]
            block = problem.distances.block(sites, problem.allowed)
            reach = np.minimum(block, problem.existing_trips[sites, None]) <= caps[active, None]
            if (chosen := cover(reach, problem.p, run)) is None:
                return None
            centers = filled(problem, problem.allowed[chosen])
        return centers

    order = itertools.count()
    boxes = [(0.0, next(order), np.zeros(len(weights)), np.full(len(weights), np.finfo(float).max))]
    try:
        while boxes and boxes[0][0] < best.objective * (1 - run.gap) and not run.interrupted():
            bound, _, low, high = boxes[0]
            run.report(best.centers, bound)
            caps = np.where(members, high[:, None], np.inf).min(axis=0)
            slack = best.objective * (1 + 1e-12) - bound
            for level in low:
                share = weights * (low <= level) @ members
                paid = weights * low * (low <= level) @ members
                caps[share > 0] = np.minimum(caps[share > 0], (slack + paid[share > 0]) / share[share > 0])
            centers = serve(caps)
            if centers is None:
                heapq.heappop(boxes)
                continue
            plan = evaluate(problem, centers.tolist())
            if plan.objective < best.objective:
                best = plan
                continue
            heapq.heappop(boxes)
            radii = np.array([plan.radii[name] for name in problem.steering])
            stratum = int((weights * (radii - low)).argmax())
            split = low[stratum] + 0.6 * (radii[stratum] - low[stratum])
            rows = problem.demand[active]
            block = problem.distances.block(rows, problem.allowed)
            values = np.append(block, [*problem.existing_trips[rows], radii[stratum]])
            if radii[stratum] not in block and radii[stratum] not in problem.existing_trips[rows]:
                far = np.where(members[stratum], trips(problem, centers), -1).argmax()
                active.append(int(far))
            split = min(split, np.nextafter(radii[stratum], 0))
            below, above = high.copy(), low.copy()
            below[stratum] = split
            above[stratum] = _next_trip(problem, problem.demand[members[stratum]], split, values)
            heapq.heappush(boxes, (bound, next(order), low, below))
            heapq.heappush(boxes, (math.fsum(weights * above), next(order), above, high))
    except Stopped:
        pass
    return Outcome(best.centers, min(boxes[0][0], best.objective) if boxes else best.objective)


def _next_trip(problem: Problem, sites: Indices, split: float, known: Floats) -> float:
    least = known[known > split].min()
    for part in np.array_split(sites, len(sites) // 200 + 1):
        values = np.append(problem.distances.block(part, problem.allowed), problem.existing_trips[part])
        least = values[values > split].min(initial=least)
    return float(least)
