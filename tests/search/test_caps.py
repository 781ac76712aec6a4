from fractions import Fraction

import numpy as np

from spcp.search.caps import cheaper, kind_caps


def exact(weights, radii):
    return sum(Fraction(weight) * Fraction(radius) for weight, radius in zip(weights, radii, strict=True))


def test_costs_compare_as_fractions_do_even_a_bit_apart():
    rng, verdicts = np.random.default_rng(0), set()
    for _ in range(1500):
        weights = rng.choice([0.1, 0.2, 0.3, 1e-15, 1e9], 5)
        target = rng.integers(1, 9, 5) * rng.choice([1.0, 0.1])
        radii = rng.permutation(target)
        radii[0] = np.nextafter(radii[0], rng.choice([0, radii[0], 99]))
        verdicts.add(expected := exact(weights, radii) < exact(weights, target))
        assert cheaper(weights, radii, target) == expected
    assert verdicts == {True, False}


def test_a_cap_lets_in_just_the_trips_that_could_beat_the_target():
    rng = np.random.default_rng(0)
    levels, members = np.arange(200.0), np.array([[1, 0, 0], [1, 1, 0], [0, 1, 1], [1, 1, 1]], bool)
    for _ in range(100):
        weights, low = rng.choice([0.1, 0.2, 0.3], 3), rng.integers(20, size=3) * 1.0
        target = low + rng.integers(1, 5, 3)
        caps = kind_caps(weights, target, low, low + np.inf, low.argsort(), members, levels)
        for strata, last in zip(members, np.floor(caps), strict=True):
            costs = [exact(weights, np.maximum(low, trip * strata)) for trip in (last, last + 1)]
            assert costs[0] < exact(weights, target) <= costs[1]
