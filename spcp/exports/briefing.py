"""A plan as one HTML file for a meeting, which opens with no internet and prints on A4."""

from spcp.exports.page import render_page
from spcp.maps.results import result_scene
from spcp.project import Scenario
from spcp.report import plan_report
from spcp.text import ENGLISH, Language


def briefing(scenario: Scenario, title: str = "", notice: str = "", language: Language = ENGLISH) -> bytes:
    """`title` and `notice` are the project's name and notice."""
    return render_page(
        "plan.html",
        language,
        title=title or scenario.name,
        subtitle=scenario.name if title else "",
        notice=notice,
        report=plan_report(scenario),
        scene=result_scene(scenario) if scenario.inputs.sites.located.any() else None,
    )
