"""A first plan that reaches everyone, or the reason why there is none."""

import numpy as np

from spcp.model import InfeasibleError, InputError, Problem, Run, Stopped
from spcp.model.arrays import Floats, Indices
from spcp.model.errors import counted, listed
from spcp.search.mip import cover


def first_plan(problem: Problem, run: Run) -> tuple[int, ...]:
    """A quick plan of exactly p new centers that reaches every site to be served."""
    centers = filled(problem, problem.allowed[:0])
    if np.isinf(trips(problem, centers)).any():
        centers = filled(problem, _reaching_everyone(problem, run))
    return tuple(sorted(centers.tolist()))


def trips(problem: Problem, centers: Indices) -> Floats:
    return np.minimum(problem.distances.nearest(centers)[1], problem.existing_trips)[problem.demand]


def filled(problem: Problem, centers: Indices) -> Indices:
    """Add centers up to p, each beside the site that is then the farthest."""
    current = trips(problem, centers)
    while len(centers) < problem.p:
        free = np.setdiff1d(problem.allowed, centers)
        added = free[problem.distances.block(problem.demand[[current.argmax()]], free).argmin(axis=1)]
        centers = np.append(centers, added)
        current = np.minimum(current, problem.distances.block(problem.demand, added)[:, 0])
    return centers


def _reaching_everyone(problem: Problem, run: Run) -> Indices:
    sites = problem.demand[np.isinf(problem.existing_trips[problem.demand])]
    reach = np.isfinite(problem.distances.block(sites, problem.allowed))
    if len(lost := sites[~reach.any(axis=1)]):
        raise InfeasibleError(
            f"No candidate can be reached from {listed(map(problem.site_label, lost.tolist()))}. "
            "Give a way there, allow a center there, or take the site out of its strata."
        )
    try:
        chosen = cover(reach, problem.p, run)
    except Stopped:
        raise InputError("The solve ended before it found a plan that reaches every site.") from None
    if chosen is None:
        raise InfeasibleError(
            f"No plan with {counted(problem.p, 'new center')} reaches every site. Ask for more centers."
        )
    return problem.allowed[chosen]
