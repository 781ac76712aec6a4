import math
from dataclasses import replace

import numpy as np
import pytest

from spcp import Problem, evaluate, solve
from spcp.model import Run
from spcp.search import break_ties, first_plan, ties
from tests.support.cases import KINDS, awkward_problem, brute_force


def holds(after, before):
    return all(after.radii[name] <= before.radii[name] for name in before.problem.steering)


def on_a_line(positions, **options):
    return Problem.from_matrix(np.abs(np.subtract.outer(positions, positions)), **options)


@pytest.mark.parametrize("kind", KINDS)
def test_no_one_move_that_holds_the_radii_lowers_the_average(kind):
    for seed in range(6):
        problem = awkward_problem(kind, seed)
        if math.isinf(brute_force(problem)):
            continue
        if seed % 2:
            problem = replace(
                problem, population=np.random.default_rng(seed).integers(4, size=problem.site_count)
            )
        before = evaluate(problem, first_plan(problem, Run(problem, time_limit=0)))
        after = evaluate(problem, break_ties(problem, before.centers, Run(problem)))
        assert len(after.centers) == problem.p
        assert holds(after, before)
        assert after.average_trip() <= before.average_trip()
        for center in after.centers:
            for candidate in problem.allowed:
                moved = evaluate(problem, {*after.centers, candidate} - {center})
                assert not (holds(moved, before) and moved.average_trip() < after.average_trip() - 1e-9)


def test_a_free_center_goes_where_the_people_are():
    problem = on_a_line([0, 50, 100, 1000, 1001, 1002], p=2, population=[1, 1, 1, 1, 1, 500])
    assert solve(problem).centers == (1, 5)


def test_a_center_that_helps_nobody_goes_to_the_sites():
    strata = {"served": [True] * 6 + [False]}
    population = [1, 0, 0, 0, 0, 0, 0]
    problem = on_a_line([0, 10, 11, 12, 500, 600, 9000], p=3, strata=strata, population=population)
    assert break_ties(problem, (0, 4, 6), Run(problem)) == (0, 4, 5)


def test_moves_picked_on_a_sample_hold_the_radii_and_lower_the_average(monkeypatch):
    monkeypatch.setattr(ties, "EXACT_CELLS", 0)
    monkeypatch.setattr(ties, "_SAMPLE", 50)
    rng = np.random.default_rng(0)
    problem = Problem.from_coordinates(*rng.normal(size=(2, 600)), {"a": rng.random(600) < 0.7}, p=8)
    before = evaluate(problem, first_plan(problem, Run(problem, time_limit=0)))
    after = evaluate(problem, break_ties(problem, before.centers, Run(problem)))
    assert holds(after, before)
    assert after.average_trip() < 0.9 * before.average_trip()
