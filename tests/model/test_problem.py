import pickle
from dataclasses import replace

import numpy as np
import pyproj
import pytest

from spcp import InputError, Problem
from tests.support.cases import full_matrix

LINE = np.abs(np.subtract.outer([0.0, 1, 4, 10], [0.0, 1, 4, 10]))
STRATA = {"water": [1, 1, 1, 0], "health": [0, 0, 1, 1]}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"p": 5}, "5 new centers, but there are only 4 candidates"),
        ({"p": 3, "existing": [0], "forbidden": [1]}, "only 2 candidates once the 2 existing or forbidden"),
        ({"p": 0}, "whole number from 1 up"),
        ({"p": 1.5}, "whole number from 1 up"),
        ({"weights": {"water": -1}}, "'water' is negative"),
        ({"weights": {"water": None, "health": np.nan}}, "'water' is missing.*'health' is missing"),
        ({"weights": {"water": "2"}}, "not a finite number"),
        ({"weights": {"water": 0, "health": 0}}, "Every weight is 0"),
        ({"weights": {"wter": 1}}, "'wter', but no stratum.*water and health"),
        ({"strata": {"water": [0, 0, 0, 0]}}, "no site is in 'water'"),
        ({"strata": {"water": [0, 1, 2, 3]}}, "one true or false value"),
        ({"existing": [-1]}, "-1 in 'existing' is not a candidate"),
        ({"existing": [True, False]}, "not a candidate"),
        ({"existing": [1], "forbidden": [1]}, "candidate 1 cannot be both"),
        ({"population": [1, 2, -3, 4], "site_labels": "ABCD"}, "population of C"),
    ],
)
def test_a_fault_is_named(options, message):
    with pytest.raises(InputError, match=message):
        Problem.from_matrix(LINE, **{"strata": STRATA, "p": 1} | options)


@pytest.mark.parametrize("value", [np.nan, -1.0])
def test_an_impossible_distance_is_named_by_its_place(value):
    with pytest.raises(InputError, match="from site 1 to candidate 0"):
        Problem.from_matrix([[0, 1], [value, 0]], p=1)


def test_with_no_strata_there_is_one_of_all_sites():
    problem = Problem.from_matrix(LINE, p=1)
    assert problem.weights == {"All sites": 1.0}
    assert problem.demand.tolist() == [0, 1, 2, 3]


def test_a_problem_cannot_be_changed_through_what_it_was_given():
    distances = LINE.copy()
    problem = Problem.from_matrix(distances, STRATA, p=1)
    distances[:] = 0
    assert np.array_equal(full_matrix(problem), LINE)
    with pytest.raises(TypeError):
        problem.weights["water"] = -1


def test_a_varied_or_pickled_problem_keeps_the_rest():
    problem = Problem.from_matrix(LINE, STRATA, p=1, weights={"health": 0}, forbidden=[2])
    varied = pickle.loads(pickle.dumps(replace(problem, p=2)))
    assert (varied.p, varied.steering, varied.allowed.tolist()) == (2, ("water",), [0, 1, 3])


def test_great_circles_agree_with_proj():
    rng = np.random.default_rng(0)
    lat, lon = rng.uniform(-90, 90, 40), rng.uniform(-180, 180, 40)
    problem = Problem.from_coordinates(lat[:25], lon[:25], p=1, candidates=(lat[25:], lon[25:]))
    site, candidate = np.meshgrid(np.arange(25), np.arange(25, 40), indexing="ij")
    sphere = pyproj.Geod(a=6371008.8, f=0)
    metres = sphere.inv(lon[site], lat[site], lon[candidate], lat[candidate])[2]
    assert full_matrix(problem) == pytest.approx(metres / 1000, rel=1e-10)


def test_a_position_off_the_globe_is_named():
    with pytest.raises(InputError, match="site 1 is latitude 101"):
        Problem.from_coordinates([14, 101], [0, 14], p=1)
