from dataclasses import replace

import numpy as np
import pytest

from spcp import Problem, evaluate
from spcp.model.distances import Matrix
from spcp.search import core, heuristics
from spcp.search.aggregation import SpatialGroups
from spcp.search.descent import Descent
from spcp.search.incumbent import Incumbent
from spcp.search.instance import Instance
from spcp.search.oracle import Oracle
from spcp.search.separation import violated_sites
from tests.support.cases import brute_force, full_matrix


@pytest.fixture(params=["coordinates", "matrix"])
def towns(request, monkeypatch):
    """The core of three towns of six sites each, far apart, with a group for each candidate."""
    monkeypatch.setattr(core, "WHOLE_CELLS", 0)
    lat, lon = np.random.default_rng(0).uniform(0, 0.1, (2, 18))
    problem = Problem.from_coordinates(lat, lon + np.repeat([0, 3, 6], 6), p=3)
    if request.param == "matrix":
        problem = replace(problem, distances=Matrix(full_matrix(problem)))
    return core.Core(Instance(problem))


def test_a_poor_plan_is_improved_with_no_tree(towns, monkeypatch):
    monkeypatch.setattr(heuristics, "FIRST_PAUSE", 0)
    monkeypatch.setattr(heuristics, "_SHORTEST_PAUSE", 0)
    descent = Descent(towns.groups, 0, lambda: None) if isinstance(towns.groups, SpatialGroups) else None
    incumbent, problem = Incumbent(towns, np.arange(3), descent), towns.instance.problem
    assert incumbent.cost(incumbent.radii) > 600
    primal = heuristics.PrimalHeuristics(towns, incumbent, Oracle(towns, 0, lambda: None), 0)
    for _ in range(10):
        primal.run_if_due()
    assert (
        incumbent.cost(incumbent.radii)
        == evaluate(problem, incumbent.plan).objective
        < 2 * brute_force(problem)
    )


def test_one_site_is_added_for_each_town_that_a_cover_misses(towns):
    primal = np.zeros(towns.groups.count)
    primal[towns.groups.groups_of(np.array([0]))] = 1
    missed = violated_sites(towns.groups, np.arange(18), np.full(18, 100.0), primal, most=18)
    assert sorted(missed // 6) == [1, 2]
