"""The formulations model the stratified p-center problem, and must not answer for any other."""

import doctest
from dataclasses import dataclass, replace

import pytest

import spcp
from spcp import formulations
from spcp.formulations import DESCRIPTIONS
from spcp.formulations.solver import solve_formulation
from spcp.formulations.trials import run_trial
from spcp.model import UNWATCHED, Run
from spcp.model.goals import SiteChances
from spcp.ui.methods.work import compare_methods, model_file
from tests.support.projects import base_project

CLASSIC = spcp.Problem.from_matrix([[0, 4, 10], [4, 0, 6], [10, 6, 0]], p=1)


@dataclass(frozen=True, eq=False)
class WithNewLimit(spcp.Problem):
    limit_of_tomorrow: float | None = None


OTHER_PROBLEMS = {
    "another goal": replace(CLASSIC, goal=SiteChances([0.5, 0.1, 0.2])),
    "a new limit": WithNewLimit(CLASSIC.distances, 1, limit_of_tomorrow=3),
}


@pytest.mark.parametrize("kind", OTHER_PROBLEMS)
def test_every_way_to_a_formulation_refuses_another_problem(kind, tmp_path):
    problem = OTHER_PROBLEMS[kind]
    ways = (
        lambda method: spcp.lp_bound(problem, method),
        lambda method: spcp.write_model(problem, method, tmp_path / "model.lp"),
        lambda method: solve_formulation(problem, method, {}, Run(problem)),
        lambda method: run_trial(problem, method, {}),
    )
    for method in DESCRIPTIONS:
        for way in ways:
            with pytest.raises(spcp.InputError, match=f"'{method}' cannot take account of"):
                way(method)
    assert not list(tmp_path.iterdir())


def test_the_methods_page_refuses_another_goal():
    inputs = base_project(goal=SiteChances([0.5] * 12)).inputs
    entries = compare_methods(inputs, {"auto": {}, "f1": {}}, 60, UNWATCHED).entries
    assert ["cannot take account of" in str(entry.refusal) for entry in entries] == [True, True]
    with pytest.raises(spcp.InputError, match="cannot take account of"):
        model_file(inputs, "f1", {}, ".lp", UNWATCHED)


def test_the_examples_of_the_public_functions_run():
    failed, attempted = doctest.testmod(formulations)
    assert attempted and not failed
