"""Solving the open project in the background."""

from dataclasses import replace

from spcp.maps.plan import new_center_points
from spcp.maps.sites import sites_scene
from spcp.model import Progress
from spcp.project import Scenario
from spcp.ui.map_view import show_map
from spcp.ui.session import project, workspace
from spcp.ui.solving import start_plan

TASK = "solve"


def start_solving() -> None:
    start_plan(TASK, project().inputs, keep_plan)


def keep_plan(plan: Scenario) -> None:
    workspace().update(replace(project().with_travel_of(plan), plan=plan))


def draw_progress(progress: Progress | None) -> None:
    sites = project().inputs.sites
    if sites.located.any():
        scene = sites_scene(sites)
        centers = tuple(row for row in progress.centers if row < len(sites)) if progress else ()
        show_map(replace(scene, layers=[*scene.layers, *new_center_points(sites, centers)]), "solving")
