"""What an opened project holds, as plain data."""

import hashlib
import math

import numpy as np

from spcp.project.file import read_project
from tests.released.records import HERE

PROJECTS = {path.stem: path for path in sorted((HERE / "projects").glob("*.spcp"))}
PROJECTS["version_1"] = HERE.parent / "project" / "version_1.spcp"


def checksum(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def opened(path):
    with path.open("rb") as file:
        return read_project(file)


def plans(project):
    latest = {"latest plan": project.plan, "latest plan for uncertain demand": project.uncertain_plan}
    kept = {f"scenario {place}": each for place, each in enumerate(project.scenarios, 1)}
    return {title: plan for title, plan in (latest | kept).items() if plan}


def contents(project):
    return {
        "name": str(project.name),
        "notice": str(project.notice),
        "areas": [[area.name, area.wkt] for area in project.areas],
        "disasters": [
            [each.name, each.probability, each.extent, each.source, list(each.values)]
            for each in project.disasters
        ],
        "sites": _sites(project.inputs.sites),
        "inputs": _inputs(project.inputs),
        "kept scenarios": len(project.scenarios),
        "plans": {title: _plan(plan) for title, plan in plans(project).items()},
    }


def _sites(sites):
    return {
        "ids": list(sites.ids),
        "names": list(sites.names),
        "lat": _numbers(sites.lat),
        "lon": _numbers(sites.lon),
        "status": list(sites.status),
        "population": _numbers(sites.population),
        "chances": _numbers(sites.chances),
        "extra": {name: list(cells) for name, cells in sites.extra.items()},
    }


def _inputs(inputs):
    sites = inputs.sites
    return {
        "p": inputs.p,
        "weights": dict(inputs.stratum_weights),
        "method": [inputs.method, dict(inputs.options), inputs.time_limit],
        "strata": [[name, *np.flatnonzero(members).tolist()] for name, members in sites.strata.items()],
        "left out": [[each.row, str(each.reason), dict(each.cells)] for each in sites.left_out],
        "travel": _travel(inputs.travel, sites),
    }


def _travel(travel, sites):
    found = {"kind": travel.kind, "unit": travel.unit}
    if travel.kind != "roads":
        return found
    rules = travel.rules
    return found | {
        "is routed": travel.is_prepared(sites),
        "speeds": [rules.mode, dict(rules.speeds_kmh), rules.off_road_kmh],
        "closures": [[str(each.name), each.wkt, each.slowdown] for each in rules.closures],
    }


def _plan(plan):
    found = {
        "name": str(plan.name),
        "note": str(plan.note or ""),
        "centers": [plan.inputs.sites.ids[row] for row in plan.centers],
        "inputs": _inputs(plan.inputs),
        "radii": dict(zip(plan.evaluation.radii, _numbers(plan.evaluation.radii.values()), strict=True)),
        "trips": _numbers(plan.evaluation.trips),
        "seconds": plan.seconds,
    }
    return found | (_uncertain_demand(plan) or _proof(plan))


def _uncertain_demand(plan):
    """None for a plan that was made for the strata's weights."""
    if not (evidence := plan.evidence):
        return None
    found = {"expected worst trip": plan.evaluation.objective, "baseline": list(evidence.baseline_centers)}
    if not (sampling := evidence.sampling):
        footprints = plan.inputs.goal.footprints
        hits = [[hit.name, hit.probability, *np.flatnonzero(hit.sites).tolist()] for hit in footprints]
        return found | {"status": plan.status, "bound": plan.bound, "footprints": hits}
    return found | {
        "status": sampling.status,
        "seed and size": [sampling.seed, sampling.sample_size],
        "before swaps": list(sampling.centers_before_swaps),
        "sample bounds": list(sampling.bounds),
        "sample objectives": list(sampling.objectives),
    }


def _proof(plan):
    return {
        "status": plan.status,
        "bound": plan.bound,
        "objective": plan.evaluation.objective,
        "alone": {name: [each.radius, each.bound] for name, each in plan.alone.items()},
    }


def _numbers(values):
    if values is None:
        return None
    return [round(float(value), 9) if math.isfinite(value) else str(float(value)) for value in values]
