import math
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest

from spcp import InputError, Problem
from spcp.model.distribution import Distribution
from spcp.uncertain import expected_worst_distance
from tests.support.cases import KINDS, awkward_problem, full_matrix
from tests.support.files import ROOT
from tests.uncertain.outcomes import enumerated, every_outcome, some_chances


@pytest.mark.parametrize("kind", KINDS)
def test_the_exact_value_equals_enumeration_of_all_outcomes(kind):
    for seed in range(8):
        distances = full_matrix(awkward_problem(kind, seed))
        rng = np.random.default_rng(seed)
        centers = rng.choice(distances.shape[1], 1 + seed % 3, replace=False)
        count = len(distances)
        for chances in (some_chances(count, seed), rng.random(count), np.zeros(count), np.ones(count)):
            expected = enumerated(distances, chances, centers)
            assert expected_worst_distance(distances, chances, centers) == pytest.approx(expected, rel=1e-12)


def test_a_case_small_enough_to_check_by_hand():
    assert expected_worst_distance([[0], [4], [10]], [1, 0.5, 0.1], [0]) == pytest.approx(1 + 0.9 * 0.5 * 4)


def test_a_stranded_site_counts_only_if_it_may_need_help():
    distances = [[3], [math.inf], [math.inf]]
    assert expected_worst_distance(distances, [1, 0, 0], [0]) == 3
    assert expected_worst_distance(distances, [1, 1, 1e-300], [0]) == math.inf


def test_coordinates_need_no_matrix():
    lat, lon = np.random.default_rng(0).uniform(0, 5, (2, 200_000))
    problem = Problem.from_coordinates(lat, lon, p=1)
    farthest = problem.distances.nearest(np.array([7]))[1].max()
    assert expected_worst_distance(problem.distances, np.ones(len(lat)), [7]) == farthest


@pytest.mark.parametrize("seed", range(5))
def test_the_distribution_equals_enumeration(seed):
    trips = np.random.default_rng(seed).integers(0, 6, 8).astype(float)
    chances = some_chances(8, seed) * (1 if seed % 2 else 0.5)
    shares = Counter({0.0: 0.0})
    for worst, share in every_outcome(trips.tolist(), chances):
        shares[worst] += share
    found = Distribution.of_sites(trips, chances)
    assert dict(zip(found.values, found.chances, strict=True)) == pytest.approx(dict(shares))
    assert list(found.exceedance) == pytest.approx(
        [sum(share for worst, share in shares.items() if worst > value) for value in found.values]
    )


def test_a_quantile_on_a_step_is_the_lower_value():
    worst = Distribution.of_outcomes([10, 50, 99], [0.3, 0.1, 0])
    assert [worst.at_most(share) for share in (0.5, 0.9, 0.91)] == [0, 10, 50]
    assert (worst.mean, worst.longest) == (8, 50)


@pytest.mark.parametrize(
    ("chances", "centers", "message"),
    [
        ([0.5], [0], "one probability for each of the 2 sites"),
        ([0.5, 20], [0], "site 1 is missing, or not from 0 to 1"),
        ([math.nan, 1], [0], "site 0 is missing"),
        (["high", 1], [0], "must be numbers"),
        ([0.5, 1], [-1], "not a candidate"),
    ],
)
def test_bad_input_is_named(chances, centers, message):
    with pytest.raises(InputError, match=message):
        expected_worst_distance([[0, 1], [1, 0]], chances, centers)


def test_importing_loads_no_solver():
    code = "import sys, spcp.uncertain; sys.exit(bool({'numba', 'scipy', 'pyomo'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
