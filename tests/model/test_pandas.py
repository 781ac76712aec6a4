"""Tables as pandas users pass them."""

import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import spcp
from spcp import InputError, Problem
from tests.support.cases import full_matrix
from tests.support.files import ROOT

SITES = pd.DataFrame(
    {"lat": 0.5, "lon": [20, 20.1, 21, 21.5], "water": [True, True, False, False], "people": [1, 2, 3, 4]},
    index=list("ABCD"),
)
BACKWARDS = SITES[::-1]
TRIPS = pd.DataFrame([[1, 7, 5], [2, 6, 5], [9, 3, 5], [8, 4, 5]], SITES.index, ["North", "South", "Mid"])


def on_the_map(strata=None, **options):
    return Problem.from_coordinates(SITES.lat, SITES.lon, strata, **{"p": 1} | options)


def test_a_reordered_series_serves_the_sites_that_its_index_names():
    assert spcp.solve(on_the_map({"water": SITES.water.sort_values()})).objective == approx(11.119, abs=1e-3)


def test_every_argument_for_the_sites_is_aligned():
    problem = Problem.from_coordinates(
        SITES.lat,
        BACKWARDS.lon,
        BACKWARDS[["water"]],
        p=1,
        weights=pd.Series({"water": 2}),
        existing=BACKWARDS.people == 4,
        forbidden=BACKWARDS.people == 1,
        population=BACKWARDS.people,
        site_labels=BACKWARDS.index.to_series().str.lower(),
    )
    assert np.array_equal(full_matrix(problem), full_matrix(on_the_map()))
    assert (problem.strata["water"].tolist(), problem.weights) == (SITES.water.tolist(), {"water": 2})
    assert (problem.existing, problem.forbidden, problem.population.tolist()) == ((3,), (0,), [1, 2, 3, 4])
    assert (problem.site_labels, problem.candidate_labels) == (tuple("abcd"), tuple("ABCD"))


def test_a_varied_or_pickled_problem_still_aligns():
    varied = replace(pickle.loads(pickle.dumps(on_the_map())), population=BACKWARDS.people)
    assert varied.population.tolist() == [1, 2, 3, 4]


def test_a_dataframe_of_distances_gives_both_orders():
    is_south = pd.Series({"Mid": False, "North": False, "South": True})
    problem = Problem.from_matrix(TRIPS, BACKWARDS[["water"]], p=1)
    assert problem.candidate_label(spcp.solve(problem).centers[0]) == "North"
    assert spcp.evaluate(problem, is_south).radii == {"water": 7}
    assert spcp.fewest_centers(problem, pd.Series({"water": 2})).centers == (0,)


def test_probabilities_are_aligned():
    only_d = pd.Series({"D": 1.0, "C": 0, "B": 0, "A": 0})
    assert spcp.expected_worst_distance(TRIPS, only_d, [0]) == 8
    assert spcp.expected_worst_distance(on_the_map().distances, only_d, [3]) == 0
    assert spcp.solve_probabilistic(TRIPS, only_d, 1, max_samples=2, workers=1).centers == (1,)


def test_with_no_index_to_go_by_series_that_agree_are_taken_by_position():
    problem = Problem.from_matrix(TRIPS.to_numpy(), BACKWARDS[["water"]], p=1, population=BACKWARDS.people)
    assert problem.population.tolist() == [4, 3, 2, 1]


@pytest.mark.parametrize(
    "candidates",
    [
        (SITES.lat, BACKWARDS.lon),
        SITES[["lat", "lon"]].to_numpy(),
        SITES[["lat", "lon"]].to_numpy().T,
        list(zip(SITES.lat, SITES.lon, strict=True)),
        SITES[["lon", "people", "lat"]].rename(columns={"lat": "Latitude"}),
    ],
)
def test_each_form_of_candidates(candidates):
    assert np.array_equal(full_matrix(on_the_map(candidates=candidates)), full_matrix(on_the_map()))


def test_two_by_two_candidates_stay_a_pair_with_a_warning_unless_they_are_a_tuple(recwarn):
    pair = ([0.5, 0.5], [20, 20.1])
    expected = full_matrix(on_the_map())[:, :2]
    assert np.array_equal(full_matrix(on_the_map(candidates=pair)), expected) and not recwarn
    with pytest.warns(UserWarning, match="2 by 2") as warned:
        assert np.array_equal(full_matrix(on_the_map(candidates=np.array(pair))), expected)
    assert warned[0].filename == __file__


@pytest.mark.parametrize(
    ("given", "indices"),
    [([0, 1], (0, 1)), ([1, 0, 1], (0, 1)), ({3}, (3,)), (np.arange(4) == 3, (3,)), ([3, 3, 0, 0], (0, 3))],
)
def test_indices_keep_their_meaning_and_true_or_false_is_a_mask(given, indices):
    assert on_the_map(existing=given).existing == spcp.evaluate(on_the_map(), given).centers == indices


def test_both_of_two_candidates_are_indices():
    assert spcp.evaluate(Problem.from_matrix([[0, 4], [4, 0]], p=1), [0, 1]).centers == (0, 1)


NUMBERED = TRIPS.set_axis([2, 0, 1], axis="columns")
SQUARE = full_matrix(on_the_map())


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: on_the_map(existing=[0, 0, 0, 1]), "could be a mask"),
        (lambda: on_the_map(forbidden=SITES.water.astype(int)), "could be a mask"),
        (lambda: spcp.evaluate(on_the_map(), np.array([0, 1, 0, 0])), "could be a mask"),
        (lambda: Problem.from_matrix(TRIPS, p=1, existing=[0, 0, 0, 1]), "could be a mask"),
        (lambda: Problem.from_matrix(NUMBERED, p=1, existing=NUMBERED.columns[:1]), "taken as positions"),
        (lambda: on_the_map({"water": SITES.water.reset_index(drop=True)}), "lacks 'A', .* also has 0, "),
        (lambda: on_the_map(population=SITES.people[1:]), "lacks 'A'"),
        (lambda: on_the_map(population=SITES.people.iloc[[0, 1, 2, 3, 3]]), "repeat"),
        (lambda: on_the_map({"water": pd.array([True, None, False, False], "boolean")}), "positions: 1"),
        (lambda: on_the_map(population=pd.array([1, None, 1, 1], "Int64")), "population of B is missing"),
        (lambda: on_the_map(SITES[["water", "water"]]), "'water' more than once"),
        (lambda: on_the_map(SITES.water), "Give a dict or a pandas DataFrame"),
        (lambda: on_the_map(SITES[["water", "people"]]), "Stratum 'people'"),
        (lambda: on_the_map(candidates=SITES.rename(columns={"lat": "y"})), "one column called lat"),
        (
            lambda: Problem.from_matrix(SQUARE, SITES[["water"]], p=1, population=BACKWARDS.people),
            "different",
        ),
        (lambda: Problem.from_matrix(SQUARE, SITES[["water"]], p=1, existing=BACKWARDS.water), "different"),
        (lambda: spcp.expected_worst_distance(SQUARE, SITES.people / 4, BACKWARDS.water), "different"),
        (lambda: Problem.from_matrix(TRIPS.mask(TRIPS == 3), p=1), "from site C to candidate South"),
        (lambda: Problem.from_matrix(TRIPS.reset_index(drop=True).reset_index(names="ID"), p=1), "set_index"),
        (lambda: Problem.from_matrix(TRIPS.apply(pd.to_timedelta, unit="min"), p=1), "not a plain number"),
        (lambda: Problem.from_matrix(np.ma.masked_equal([[0, 9999]], 9999), p=1), "candidate 1 is nan"),
    ],
)
def test_what_could_be_misread_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_pandas_is_not_loaded_for_a_caller_who_does_not_use_it():
    code = (
        "import sys, spcp;"
        "p = spcp.Problem.from_coordinates([0, 1], [0, 1], {'a': [1, 1]}, p=1, existing=[0]);"
        "spcp.evaluate(p, [1]); print('pandas' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "False"
