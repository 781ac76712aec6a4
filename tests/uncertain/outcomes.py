"""Expected worst trips by listing every outcome and every plan, with no code of spcp's."""

import itertools
import math

import numpy as np


def every_outcome(trips, chances):
    """The worst trip and the probability of each outcome that can happen."""
    for hit in itertools.product((False, True), repeat=len(trips)):
        factors = [q if needs else 1 - q for q, needs in zip(chances, hit, strict=True)]
        if all(factors):
            yield max(itertools.compress(trips, hit), default=0.0), math.prod(factors)


def enumerated(distances, chances, centers):
    trips = distances[:, list(centers)].min(axis=1)
    return math.fsum(worst * share for worst, share in every_outcome(trips.tolist(), list(chances)))


def optimum(distances, chances, p, existing=(), forbidden=()):
    free = set(range(distances.shape[1])) - {*existing, *forbidden}
    return min(enumerated(distances, chances, (*plan, *existing)) for plan in itertools.combinations(free, p))


def some_chances(count, seed):
    """With a 0 and a 1 among them."""
    rng = np.random.default_rng(seed)
    return rng.permutation([0, 1, *rng.random(count - 2)])


def scattered(count, seed=0):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 100, (count, 2))
    return np.linalg.norm(points[:, None] - points, axis=2), rng.uniform(0.05, 0.6, count)
