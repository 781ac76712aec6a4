import math

import numpy as np
import pytest

from spcp import InputError, Problem, evaluate

# Four sites on a line, at 0, 1, 4 and 10 km.
LINE = np.abs(np.subtract.outer([0.0, 1, 4, 10], [0.0, 1, 4, 10]))
STRATA = {"water": [1, 1, 1, 0], "health": [0, 0, 1, 1]}


def test_every_figure_follows_from_the_centers():
    problem = Problem.from_matrix(LINE, STRATA, p=1, weights={"water": 2}, population=[10, 0, 30, 60])
    plan = evaluate(problem, [1])
    assert plan.radii == {"water": 3, "health": 9}
    assert plan.worst_sites == {"water": 2, "health": 3}
    assert (plan.objective, plan.average_worst_trip) == (15, 5)
    assert plan.average_trip("water") == 2.5
    assert plan.coverage(3) == 0.4


def test_existing_centers_stay_open():
    plan = evaluate(Problem.from_matrix(LINE, STRATA, p=1, existing=[3]), [0])
    assert (plan.centers, plan.open_centers) == ((0,), (0, 3))
    assert plan.assignments.tolist() == [0, 0, 0, 3]


def test_a_stratum_that_does_not_steer_is_reported_and_costs_nothing():
    strata = {"near": [1, 0], "cut off": [0, 1], "empty": [0, 0]}
    plan = evaluate(Problem.from_matrix([[2], [np.inf]], strata, p=1, weights={"cut off": 0}), [0])
    assert plan.radii == {"near": 2, "cut off": math.inf, "empty": 0}
    assert (plan.objective, plan.average_worst_trip) == (2, 2)
    assert plan.assignments.tolist() == [0, -1]


def test_a_forbidden_center_is_refused():
    with pytest.raises(InputError, match="candidate 2: it is forbidden"):
        evaluate(Problem.from_matrix(LINE, p=1, forbidden=[2]), [2])
