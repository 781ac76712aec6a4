"""version_1.spcp is what users have stored. Never write it again: every release must open it as it is."""

from pathlib import Path

import pytest

from spcp.project import make_plan
from spcp.project.file import read_project

SCORES = {
    "Unequal weights": (146.557, "km"),
    "Missing coordinates": (125.103, "km"),
    "Status": (168.168, "km"),
    "Walking": (139.339 * 18, "min"),
    "Matrix": (244, "min"),
    "By hand": (142.991, "km"),
}


@pytest.fixture(scope="module")
def project():
    with Path(__file__).with_name("version_1.spcp").open("rb") as file:
        return read_project(file)


@pytest.fixture(scope="module")
def kept(project):
    return {scenario.name: scenario for scenario in project.scenarios}


def test_the_sites_areas_and_plan_are_whole(project):
    sites = project.inputs.sites
    assert (project.name, project.notice) == ("Sahel, format 1", "Every name and need is invented.")
    assert (sites.names[5], sites.population.sum(), sites.chances[0]) == ("وادي السرنوف", 16_100, 0.05)
    assert sites.extra["district"][:2] == ("A", "B")
    assert [area.name for area in project.areas] == ["Flood"]
    assert [sites.ids[row] for row in project.plan.centers] == ["002", "006", "NA"]
    assert (project.plan.status, list(project.plan.alone)) == ("optimal", ["water", "health", "shelter"])
    assert make_plan(project.inputs).evaluation.objective == pytest.approx(139.339, abs=0.001)


@pytest.mark.parametrize("name", SCORES)
def test_a_scenario_has_its_figures(kept, name):
    plan, (score, unit) = kept[name].evaluation, SCORES[name]
    assert (plan.objective, plan.problem.unit) == (pytest.approx(score, rel=5e-5), unit)


def test_settings_rows_left_out_and_closures_are_whole(kept):
    inputs = kept["Unequal weights"].inputs
    assert (inputs.method, inputs.options) == ("f5-best", {"inequalities": ["nearest-center"]})
    assert [row.row for row in kept["Missing coordinates"].inputs.sites.left_out] == [5, 10, 13]
    assert (kept["By hand"].status, str(kept["By hand"].note)) == (None, "Picked by hand.")
    roads = kept["Bridge closed"]
    assert [closure.name for closure in roads.inputs.travel.rules.closures] == ["Bridge"]
    assert roads.evaluation.objective == pytest.approx(roads.bound)


def test_uncertain_demand_is_whole(project, kept):
    assert [disaster.extent for disaster in project.disasters] == ["area", "stratum", "column"]
    assert len(project.uncertain_plan.evidence.sampling.bounds) == 3
    listed = kept["Disasters"]
    assert listed.evaluation.objective == pytest.approx(listed.bound) and listed.is_proven
