import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from spcp import InfeasibleError, InputError, Problem, Status, solve
from spcp.search import core
from spcp.solve import fewest_centers, sweep
from tests.support.cases import KINDS, awkward_problem, brute_force, full_matrix

INF = math.inf
ISLANDS = [[0, 1, INF, INF], [1, 0, INF, INF], [INF, INF, 0, 2], [INF, INF, 2, 0]]


@pytest.fixture(params=[core.WHOLE_CELLS, 0], ids=["whole", "core"])
def path(request, monkeypatch):
    monkeypatch.setattr(core, "WHOLE_CELLS", request.param)
    monkeypatch.setattr(core, "FIRST_SITES", 1)


def scattered(sites, p):
    rng = np.random.default_rng(0)
    strata = {name: rng.random(sites) < 0.5 for name in "abc"}
    return Problem.from_coordinates(rng.uniform(0, 5, sites), rng.uniform(0, 5, sites), strata, p=p)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "best"}, "no method 'best'"),
        ({"options": {"inequalities": True}}, "takes no options"),
        ({"time_limit": -1}, "time limit is -1"),
        ({"time_limit": math.nan}, "time limit is nan"),
        ({"gap": 1}, "gap is 1"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(scattered(5, 2), **arguments)


@pytest.mark.parametrize("kind", KINDS)
def test_a_sweep_equals_brute_force_at_every_p_that_has_a_plan(kind, path):
    for seed in range(2):
        problem = awkward_problem(kind, seed)
        optima = {p: brute_force(replace(problem, p=p)) for p in range(len(problem.allowed), 0, -1)}
        expected = {p: best for p, best in optima.items() if best < INF}
        if not expected:
            with pytest.raises(InfeasibleError):
                list(sweep(problem, optima))
            continue
        solutions = list(sweep(problem, optima))
        assert [len(solution.centers) for solution in solutions] == sorted(expected)
        assert {len(each.centers): each.objective for each in solutions} == pytest.approx(expected, rel=1e-14)
        assert {solution.status for solution in solutions} == {Status.OPTIMAL}


def test_a_sweep_equals_separate_solves(path):
    problem = scattered(60, 1)
    separate = [solve(replace(problem, p=p)).objective for p in range(1, 9)]
    assert [solution.objective for solution in sweep(problem, range(1, 9))] == separate


def test_a_sweep_cut_short_still_never_rises():
    objectives = [solution.objective for solution in sweep(scattered(200, 1), range(1, 15), time_limit=0)]
    assert len(objectives) == 14
    assert objectives == sorted(objectives, reverse=True)


def test_a_sweep_skips_a_p_too_small_unless_all_are():
    problem = Problem.from_matrix(ISLANDS, p=1)
    assert [len(solution.centers) for solution in sweep(problem, [1, 2, 3])] == [2, 3]
    with pytest.raises(InfeasibleError, match="that takes 2"):
        list(sweep(problem, [1]))


def test_a_stopped_sweep_ends_with_the_step_under_way():
    solutions = list(sweep(scattered(60, 1), [3, 4, 5], should_stop=lambda: True))
    assert [(len(each.centers), each.status) for each in solutions] == [(3, Status.CANCELLED)]


@pytest.mark.parametrize(("p_values", "message"), [([], "at least one"), ([2, 9], "only 5 candidates")])
def test_a_sweep_refuses_bad_counts_before_it_starts(p_values, message):
    with pytest.raises(InputError, match=message):
        sweep(scattered(5, 1), p_values)


def fewest_by_enumeration(problem, targets):
    distances = full_matrix(problem)
    for count in range(len(problem.allowed) + 1):
        for centers in itertools.combinations(problem.allowed, count):
            trips = distances[:, [*centers, *problem.existing]].min(axis=1, initial=INF)
            if all((trips[problem.strata[name]] <= target).all() for name, target in targets.items()):
                return count
    return None


@pytest.mark.parametrize("kind", KINDS)
def test_the_fewest_centers_equal_brute_force(kind, path):
    for seed in range(6):
        problem = awkward_problem(kind, seed)
        distances = full_matrix(problem)
        picks = np.random.default_rng(seed).choice(distances[np.isfinite(distances)], 2)
        targets = dict(zip("ac", picks.tolist(), strict=True))
        if (expected := fewest_by_enumeration(problem, targets)) is None:
            with pytest.raises(InfeasibleError, match="within the target for site"):
                fewest_centers(problem, targets)
            continue
        found = fewest_centers(problem, targets)
        assert (found.count, found.bound, found.status) == (expected, expected, Status.OPTIMAL)
        assert all(found.evaluation.radii[name] <= target for name, target in targets.items())


def test_the_fewest_centers_for_the_best_radius_of_p_are_p(path):
    problem = replace(scattered(150, 9), strata={}, weights={})
    radius = solve(problem).objective
    assert fewest_centers(problem, {"All sites": radius}).count == 9
    assert fewest_centers(problem, {"All sites": math.nextafter(radius, 0)}).count > 9


def test_existing_centers_can_be_enough():
    found = fewest_centers(Problem.from_matrix(ISLANDS, p=1, existing=[0, 2]), {"All sites": 2})
    assert (found.centers, found.bound, found.status) == ((), 0, Status.OPTIMAL)


def test_with_no_time_the_targets_are_still_met():
    found = fewest_centers(scattered(200, 1), {"a": 80}, time_limit=0)
    assert found.status == Status.TIME_LIMIT
    assert found.evaluation.radii["a"] <= 80
    assert found.bound <= fewest_centers(scattered(200, 1), {"a": 80}).count <= found.count


@pytest.mark.parametrize(
    ("targets", "message"),
    [
        ({}, "no target"),
        ({"z": 1}, "no stratum of that name"),
        ({"a": -1}, "'a' is -1"),
        ({"a": None}, "None"),
    ],
)
def test_bad_targets_are_named(targets, message):
    with pytest.raises(InputError, match=message):
        fewest_centers(scattered(5, 1), targets)
