from fractions import Fraction

import numpy as np

from spcp.search.caps import cheaper, class_caps


def exact(weights, radii):
    return sum(Fraction(weight) * Fraction(radius) for weight, radius in zip(weights, radii, strict=True))


def test_costs_compare_as_fractions_do_even_a_bit_apart():
    rng, verdicts = np.random.default_rng(0), set()
    for _ in range(1500):
        weights = rng.choice([0.1, 0.2, 0.3, 1e-15, 1e9], 5)
        cutoff = rng.integers(1, 9, 5) * rng.choice([1.0, 0.1])
        radii = rng.permutation(cutoff)
        radii[0] = np.nextafter(radii[0], rng.choice([0, radii[0], 99]))
        verdicts.add(expected := exact(weights, radii) < exact(weights, cutoff))
        assert cheaper(weights, radii, cutoff) == expected
    assert verdicts == {True, False}


def test_a_cap_lets_in_just_the_trips_that_could_beat_the_target():
    rng = np.random.default_rng(0)
    levels, membership = np.arange(200.0), np.array([[1, 0, 0], [1, 1, 0], [0, 1, 1], [1, 1, 1]], bool)
    for _ in range(100):
        weights, lower = rng.choice([0.1, 0.2, 0.3], 3), rng.integers(20, size=3) * 1.0
        cutoff = lower + rng.integers(1, 5, 3)
        caps = class_caps(weights, cutoff, lower, lower + np.inf, lower.argsort(), membership, levels)
        for strata, last in zip(membership, np.floor(caps), strict=True):
            costs = [exact(weights, np.maximum(lower, trip * strata)) for trip in (last, last + 1)]
            assert costs[0] < exact(weights, cutoff) <= costs[1]
