import itertools
import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from spcp import InfeasibleError, InputError, Problem, Status
from spcp.methods import solve_classic
from spcp.model import StopReason
from spcp.uncertain import expected_worst_distance, samples, solve_probabilistic, swaps
from spcp.uncertain.samples import draw
from spcp.uncertain.solution import estimate
from tests.support.cases import KINDS, awkward_problem, full_matrix
from tests.uncertain.outcomes import enumerated, optimum, scattered, some_chances


def quickly(distances, chances, p, **settings):
    return solve_probabilistic(
        distances, chances, p, **{"max_samples": 4, "sample_size": 3, "workers": 1} | settings
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(2))
def test_small_awkward_problems_reach_the_enumerated_optimum(kind, seed):
    problem = awkward_problem(kind, seed, most_sites=7)
    distances, chances = full_matrix(problem), some_chances(problem.site_count, seed)
    fixed = {"existing": problem.existing, "forbidden": problem.forbidden}
    best = optimum(distances, chances, problem.p, **fixed)
    if math.isinf(best):
        with pytest.raises(InfeasibleError, match="chance above 0"):
            quickly(distances, chances, problem.p, **fixed)
        return
    found = quickly(distances, chances, problem.p, **fixed)
    assert len(found.centers) == problem.p and set(found.centers) <= set(problem.allowed)
    assert found.objective == pytest.approx(best)
    for centers, objective in [
        (found.centers, found.objective),
        (found.sampled_centers, found.sampled_objective),
        (found.baseline_centers, found.baseline_objective),
    ]:
        assert objective == pytest.approx(enumerated(distances, chances, (*centers, *problem.existing)))
        assert found.objective <= objective


def test_every_sampled_plan_reaches_a_remote_site_that_no_sample_draws():
    distances, chances = scattered(7)
    distances[6, :6] = distances[:6, 6] = math.inf
    chances[6] = 1e-9
    found = quickly(distances, chances, 2)
    assert all(6 in sample.centers for sample in found.trace)
    assert found.objective == pytest.approx(optimum(distances, chances, 2))


def test_draws_follow_the_chances_given_that_somebody_needs_help():
    chances, rng = np.array([0.1, 0, 0.3, 0.05]), np.random.default_rng(0)
    draws = [draw(chances, 5, rng) for _ in range(3000)]
    anybody = 1 - np.prod(1 - chances)
    assert draws[0][1] == pytest.approx(anybody)
    seen = Counter(tuple(outcomes[2]) for outcomes, _ in draws)
    possible = [hit for hit in itertools.product((False, True), repeat=4) if any(hit) and not hit[1]]
    assert set(seen) == set(possible)
    expected = [len(draws) * np.prod(np.where(hit, chances, 1 - chances)) / anybody for hit in possible]
    assert stats.chisquare([seen[hit] for hit in possible], expected).pvalue > 0.01


def test_with_a_single_plan_the_bound_estimates_its_value_even_for_rare_needs():
    distances, chances = scattered(6)
    found = quickly(distances[:, :1], chances / 1000, 1, max_samples=30, tolerance=0)
    assert found.estimated_bound.low < found.objective < found.estimated_bound.high < 1.3 * found.objective


def test_the_bounds_are_the_proven_ones_and_not_the_plans_values(monkeypatch):
    distances, chances = scattered(8)
    proven = quickly(distances, chances, 2)

    def unproven(*args, **options):
        solution = solve_classic(*args, **options)
        return replace(
            solution, status=Status.TIME_LIMIT, stopped_by=StopReason.TIME_LIMIT, bound=solution.bound / 2
        )

    monkeypatch.setattr(samples, "solve_classic", unproven)
    found = quickly(distances, chances, 2)
    assert found.estimated_bound.mean == pytest.approx(proven.estimated_bound.mean / 2)
    assert (proven.status, found.status) == ("sample_limit", "time_limit")


def test_the_interval_is_students():
    bounds = [41.0, 39.5, 44.25, 40.0, 42.0]
    found, reference = estimate(bounds), stats.ttest_1samp(bounds, 0).confidence_interval(0.95)
    assert (found.low, found.high) == pytest.approx(tuple(reference))
    assert estimate(bounds[:1]) is None


def test_sampling_stops_at_the_first_sample_that_settles_the_mean():
    distances, chances = scattered(6)
    found = quickly(distances, chances, 1, max_samples=200, tolerance=0.06)
    bounds = [sample.bound for sample in found.trace]
    estimates = {count: estimate(bounds[:count]) for count in range(10, len(bounds) + 1)}
    widths = [(e.high - e.mean) / e.mean * max(1, 20 / count) for count, e in estimates.items()]
    assert found.status == "settled"
    assert widths[-1] <= 0.06 < min(widths[:-1])


def test_the_seed_sets_the_samples():
    distances, chances = scattered(7)
    first, again, other = (quickly(distances, chances, 2, seed=seed).trace for seed in (1, 1, 2))
    assert first == again != other


def test_a_formulation_proves_the_same_bounds():
    distances, chances = scattered(7)
    auto, f1 = (quickly(distances, chances, 2, method=method) for method in ("auto", "f1"))
    assert [sample.bound for sample in f1.trace] == pytest.approx([sample.bound for sample in auto.trace])


def test_stopping_keeps_the_samples_so_far():
    seen = []
    found = quickly(*scattered(8), 2, on_progress=seen.append, should_stop=lambda: len(seen) > 2)
    assert (found.status, len(found.trace), len(found.centers)) == ("cancelled", 2, 2)


def test_with_no_time_there_is_still_a_plan_and_no_estimate():
    distances, chances = scattered(8)
    found = quickly(distances, chances, 2, time_limit=0)
    assert (found.status, found.estimated_bound) == ("time_limit", None)
    assert found.objective == pytest.approx(enumerated(distances, chances, found.centers))


@pytest.mark.parametrize("seed", range(3))
def test_after_the_swaps_no_single_swap_is_better(seed):
    distances, chances = scattered(25, seed)
    plan = swaps.Swaps(Problem.from_matrix(distances, p=4), chances).improve((0, 1, 2, 3), lambda: False)
    neighbours = ({*plan} - {old} | {new} for old in plan for new in range(25))
    least = min(expected_worst_distance(distances, chances, centers) for centers in neighbours)
    assert least == pytest.approx(expected_worst_distance(distances, chances, plan))


@pytest.mark.parametrize("scale", [1, 0.01])
def test_the_shortlist_of_a_large_problem_does_nearly_as_well(monkeypatch, scale):
    distances, chances = scattered(200)
    problem, chances = Problem.from_matrix(distances, p=3), chances * scale

    def improved():
        plan = swaps.Swaps(problem, chances).improve((0, 1, 2), lambda: False)
        return expected_worst_distance(distances, chances, plan)

    full = improved()
    monkeypatch.setattr(swaps, "EXACT_CELLS", 0)
    assert improved() < 1.05 * full < expected_worst_distance(distances, chances, (0, 1, 2))


def test_a_center_that_cannot_change_the_worst_trip_goes_where_it_shortens_others():
    distances = np.array([[50, 99, 99], [9, 9, 1]])
    problem = Problem.from_matrix(distances, p=2)
    assert swaps.Swaps(problem, np.array([1, 0.5])).improve((0, 1), lambda: False) == (0, 2)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"sample_size": 0}, "sample size is 0"),
        ({"max_samples": 2.5}, "whole number"),
        ({"seed": -1}, "seed is -1"),
        ({"workers": 0}, "workers is 0"),
        ({"tolerance": 5}, "tolerance is 5"),
        ({"time_limit": -1}, "time limit is -1"),
        ({"method": "best"}, "no method 'best'"),
        ({"method": "best", "time_limit": 0}, "no method 'best'"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(InputError, match=message):
        quickly(*scattered(5), 2, **settings)


def test_chances_that_are_all_zero_are_refused():
    with pytest.raises(InputError, match="every chance is 0"):
        quickly(scattered(5)[0], np.zeros(5), 2)
