"""Solving the open project in the background."""

from dataclasses import replace
from functools import partial

from spcp.maps.plan import new_center_points
from spcp.maps.sites import sites_scene
from spcp.model import Progress, Status
from spcp.model.errors import counted
from spcp.project import Inputs, Scenario, make_plan
from spcp.project.equality import same
from spcp.ui import tasks
from spcp.ui.map_view import show_map
from spcp.ui.session import project, workspace

TASK = "solve"


def start_solving() -> None:
    inputs = project().inputs
    tasks.start(TASK, partial(make_plan, inputs), keep_plan, partial(_keep_last_reported, inputs))


def keep_plan(plan: Scenario) -> None:
    current = replace(project(), plan=plan)
    if same(plan.inputs.travel, current.inputs.travel):
        # The worker's copy holds the routing that it did, which the next solve can reuse.
        current = current.with_inputs(travel=plan.inputs.travel)
    workspace().update(current)


def draw_progress(progress: Progress | None) -> None:
    sites = project().inputs.sites
    if sites.located.any():
        scene = sites_scene(sites)
        centers = tuple(row for row in progress.centers if row < len(sites)) if progress else ()
        show_map(replace(scene, layers=[*scene.layers, *new_center_points(sites, centers)]), "solving")


def _keep_last_reported(inputs: Inputs, progress: Progress) -> None:
    """For a worker that had to be ended before it could hand its plan over."""
    if progress.centers:
        name = counted(inputs.p, "center")
        keep_plan(Scenario(name, inputs.prepared(), progress.centers, Status.CANCELLED, progress.bound))
