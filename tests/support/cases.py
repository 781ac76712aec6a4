"""Small awkward problems, and their optima by enumeration with no code of spcp's."""

import itertools
import math

import numpy as np

from spcp import Problem

KINDS = (
    "symmetric",
    "asymmetric",
    "rectangular",
    "ties",
    "zeros",
    "unreachable",
    "existing",
    "forbidden",
    "zero-weights",
    "nested",
    "p-one",
    "p-all",
    "everything",
)


def awkward_problem(kind, seed, most_sites=9):
    """A seeded problem with the named oddity. With unreachable pairs it may have no plan."""
    rng = np.random.default_rng([seed, KINDS.index(kind)])

    def has(*kinds):
        return kind in (*kinds, "everything")

    sites = int(rng.integers(5, most_sites + 1))
    candidates = int(rng.integers(4, most_sites + 1)) if has("rectangular") else sites
    distances = rng.uniform(1, 100, (sites, candidates))
    if kind == "symmetric":
        distances = (distances + distances.T) / 2
    if has("ties"):
        distances = np.ceil(distances / 25)
    if not has("rectangular"):
        np.fill_diagonal(distances, 0)
    if has("zeros"):
        distances[rng.random(distances.shape) < 0.15] = 0
    if has("unreachable"):
        distances[rng.random(distances.shape) < 0.45] = np.inf

    strata = {name: rng.random(sites) < 0.55 for name in "abc"}
    strata["a"][rng.integers(sites)] = True
    weights = {name: float(rng.choice([0.3, 1, 2.5])) for name in strata}
    if has("nested"):
        strata |= {"b": strata["a"] | strata["b"], "same": strata["a"]}
    if has("zero-weights"):
        strata["empty"] = np.zeros(sites, dtype=bool)
        weights["c"] = 0.0

    order = rng.permutation(candidates).tolist()
    existing = order[:1] if has("existing") else []
    forbidden = order[1:3] if has("forbidden") else []
    free = candidates - len(existing) - len(forbidden)
    p = {"p-one": 1, "p-all": free}.get(kind, int(rng.integers(1, min(free, 4) + 1)))
    return Problem.from_matrix(
        distances, strata, p=p, weights=weights, existing=existing, forbidden=forbidden
    )


def full_matrix(problem):
    return problem.distances.block(np.arange(problem.site_count), np.arange(problem.candidate_count))


def brute_force(problem):
    """The least objective over every plan; `inf` if none reaches everyone."""
    distances = full_matrix(problem)
    free = set(range(problem.candidate_count)) - {*problem.existing, *problem.forbidden}
    weighted = [(problem.weights[name], mask) for name, mask in problem.strata.items() if mask.any()]
    best = math.inf
    for centers in itertools.combinations(free, problem.p):
        trips = distances[:, [*centers, *problem.existing]].min(axis=1)
        best = min(best, sum(weight * trips[mask].max() for weight, mask in weighted if weight))
    return best
