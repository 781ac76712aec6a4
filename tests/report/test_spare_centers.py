import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcp import evaluate
from spcp.cli import main
from spcp.model import Sites
from spcp.project import Inputs, Scenario
from spcp.project.editing import add_candidates, add_sites
from spcp.project.spare import spare_centers
from tests.compare.lines import line
from tests.support.files import ROOT
from tests.support.projects import solved_project
from tests.support.reports import warnings

FAULTS = ROOT / "tests" / "faults"


@pytest.fixture
def printed(capsys, monkeypatch):
    def solve(folder, arguments):
        monkeypatch.chdir(FAULTS / folder)
        assert main(["solve", *arguments.split()]) == 0
        return capsys.readouterr().out

    return solve


def test_a_candidate_that_serves_nobody_is_named(printed):
    out = printed("travel", "three_sites.csv --candidates-file candidates.csv -p 2")
    assert "at K2 serves nobody." in out
    assert "1 new center does as well" in out
    assert "not served" not in out


def test_of_the_places_in_no_stratum_only_sites_are_said_to_be_unserved():
    sites = add_sites(Sites(), [0, 0, 0], [0, 1, 2])
    sites = replace(sites, strata={"water": np.array([True, True, False])})
    sites = add_candidates(sites, [1, 1], [0, 1])
    (warning,) = warnings(Scenario("", Inputs(sites, p=1), (0,)))
    assert "not served: 1 site" in warning


def test_a_second_center_at_one_place_is_named(printed):
    out = printed("travel", "same_place.csv -p 3")
    assert "at A2 serves nobody." in out
    assert "2 new centers do as well" in out


def test_a_center_for_one_far_point_asks_for_a_check_of_its_position(printed):
    out = printed("sites", "lone_point.csv -p 2")
    assert "The center at Larkhill" in out and "serves only its own site. Check that its position" in out


def test_the_json_says_why_a_solve_stopped(printed):
    assert json.loads(printed("travel", "three_sites.csv -p 1 --json"))["stopped_by"] is None


def test_a_plan_whose_centers_all_matter_has_no_warning():
    assert warnings(solved_project().plan) == []


def test_a_center_that_only_a_stratum_of_weight_0_can_reach_is_not_called_spare():
    inputs = line(island="de", p=2, weights={"far": 0})
    assert spare_centers(Scenario("", inputs, (1, 3))).unneeded == ()


@settings(derandomize=True, database=None, deadline=None, max_examples=40)
@given(st.integers(0, 10_000))
def test_the_unneeded_centers_can_go_together_and_no_other_can_follow(seed):
    rng = np.random.default_rng(seed)
    sites = add_sites(Sites(), *rng.integers(0, 4, (2, 12)))
    sites = replace(sites, strata={"a": np.arange(12) < 5, "b": np.arange(12) % 3 == 0})
    plan = Scenario("", Inputs(sites, p=5), tuple(rng.choice(12, 5, replace=False).tolist()))
    left = set(plan.centers) - set(spare_centers(plan).unneeded)
    assert evaluate(plan.inputs.problem, left).objective == plan.evaluation.objective
    assert all(
        evaluate(plan.inputs.problem, left - {one}).objective > plan.evaluation.objective for one in left
    )
