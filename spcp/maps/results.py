"""The map that suits a plan's goal."""

from spcp.maps.chances import uncertain_plan_scene
from spcp.maps.plan import plan_scene
from spcp.maps.scene import Scene
from spcp.model.goals import ExpectedWorst
from spcp.project import Scenario


def result_scene(scenario: Scenario) -> Scene:
    is_uncertain = isinstance(scenario.inputs.goal, ExpectedWorst)
    return uncertain_plan_scene(scenario) if is_uncertain else plan_scene(scenario)
