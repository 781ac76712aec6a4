"""A plan as one HTML file for a meeting, which opens with no internet and prints on A4."""

from spcp.exports import wording
from spcp.exports.page import render
from spcp.maps.chances import uncertain_plan_scene
from spcp.project import Scenario
from spcp.project.phrases import trip
from spcp.project.summary import disaster_rows, stratum_rows, uncertainty_rows


def briefing(scenario: Scenario, title: str = "", notice: str = "") -> bytes:
    """`title` and `notice` are the project's name and notice."""
    sites, plan = scenario.inputs.sites, scenario.evaluation
    return render(
        "plan.html",
        title=title or scenario.name,
        subtitle=scenario.name if title else "",
        notice=notice,
        proposal=wording.proposal(scenario),
        reach=wording.reach(scenario),
        proof=wording.proof(scenario),
        average_worst=trip(plan.average_worst_trip, plan.problem.unit),
        scene=uncertain_plan_scene(scenario) if sites.located.any() else None,
        outlook=uncertainty_rows(scenario),
        disasters=disaster_rows(scenario),
        strata=stratum_rows(scenario),
        warnings=wording.warnings(scenario),
        centers=wording.placed_center_rows(scenario),
        loads=wording.load_rows(scenario),
        has_people=sites.population is not None,
        assumptions=wording.assumptions(scenario),
        left_out=wording.left_out(sites),
    )
