"""Writes the records. It is written against the released code, and runs with no other: see README.md."""

import json
import tempfile
from dataclasses import replace
from pathlib import Path

import shapely
from spcp.project.phrases import trip
from spcp.project.uncertain.planning import baseline_scenario, plan_for_chances, plan_for_disasters
from spcp.readers.matrix import read_matrix
from spcp.readers.roads import read_roads
from spcp.travel.survey import road_closure
from spcp.uncertain.approximation import Settings

from spcp.compare.own import _by_hand
from spcp.project import Area, Inputs, Project, make_plan
from spcp.project.closures import before_and_after
from spcp.project.file import FORMAT_VERSION, project_bytes
from spcp.project.uncertain.chances import with_column
from spcp.project.uncertain.disasters import footprints_to_plan_with
from spcp.project.uncertain.records import Disaster, Extent
from spcp.readers import Choices, Source, read_sites
from spcp.travel import Closure, Roads, StraightLine
from spcp.travel.matching import match, oriented
from spcp.uncertain.solution import estimate
from tests.released import commands, interface, stored
from tests.released.records import HERE

NOTICE = "Every name and need is invented."
FLOOD = Area("Flood", shapely.box(0.1, 14.0, 0.5, 14.4).wkt)
WIDTH = 200


def source(name):
    return Source.from_path(HERE.parent / name)


def needs(**files):
    return read_sites(source("released/inputs/needs.csv"), Choices(strata=("water", "health")), **files).sites


def kept(project, *scenarios):
    for scenario in scenarios:
        project = project.with_scenario(scenario)
    return project


def roads():
    sites = read_sites(source("inputs/sites.csv")).sites
    travel = Roads(read_roads(source("released/inputs/roads.geojson")).network)
    closures = (road_closure(travel, "Bridge", 14.5365, -0.055, None, 100), Closure("Flood", FLOOD.wkt, 3))
    inputs = Inputs(sites, travel.with_rules(closures=closures, speeds_kmh={"track": 12})).prepared()
    return kept(Project("Roads", inputs, (FLOOD,), make_plan(inputs)), *before_and_after(inputs))


def matrix():
    sites = read_sites(source("inputs/sites.csv")).sites
    travel = oriented(read_matrix(source("inputs/matrix_minutes_wide.csv")).matrix, sites)
    travel = replace(travel, value_unit="min")
    inputs = Inputs(match(travel, sites).sites, travel, weights={"health": 2})
    return Project("Matrix", inputs, plan=make_plan(inputs), notice=NOTICE)


def scenarios():
    inputs = Inputs(needs(existing_file=source("released/inputs/open_centers.csv")), p=2, time_limit=30)
    walking = replace(inputs, travel=StraightLine(1.3, 4), weights={"water": 2.5, "health": 0})
    published = replace(inputs, p=1, method="f5-best", options={"inequalities": ["nearest-center"]})
    return kept(
        Project("Scenarios", inputs, plan=make_plan(inputs)),
        replace(make_plan(walking), name="À pied *1*"),
        make_plan(published),
        _by_hand(inputs, [3, 7]),
    )


def chances():
    """Site 011 is in no stratum but has a chance, so each plan gains the stratum 'At risk'."""
    inputs = Inputs(with_column(needs(), "risk", in_percent=False), p=2)
    first = plan_for_chances(replace(inputs, p=3), Settings(2, 4, 2, workers=1))
    latest = plan_for_chances(inputs, Settings(1, 5, 4, workers=1))
    project = Project("Chances", inputs, plan=make_plan(inputs), uncertain_plan=latest)
    return kept(project, first, baseline_scenario(first))


def disasters():
    """The flood hits site 011, which adds the stratum 'At risk'. The outbreak alone does not."""
    outbreak = Disaster("Outbreak", 0.1, Extent.STRATUM, "health")
    listed = (
        Disaster("Flood", 0.3, Extent.AREA, "Flood"),
        outbreak,
        Disaster("Drought", 0.25, Extent.COLUMN, "district", ("North",)),
    )
    project = Project("Disasters", Inputs(needs(), p=2), (FLOOD,), disasters=listed)
    latest = plan_for_disasters(project.inputs, footprints_to_plan_with(project))
    one = plan_for_disasters(project.inputs, footprints_to_plan_with(replace(project, disasters=(outbreak,))))
    return kept(replace(project, uncertain_plan=latest), one, latest, baseline_scenario(latest))


def briefed(plan):
    """The figures of uncertain demand that the plan's briefing shows, as it spells them."""
    figures = {"expected worst trip": plan.worst_trip().mean}
    if sampling := plan.uncertainty.sampling:
        figures["estimated bound"] = estimate(sampling.bounds).mean
    return {name: trip(value, plan.inputs.travel.unit) for name, value in figures.items()}


def project_record(path):
    project = stored.opened(path)
    briefings = {title: briefed(plan) for title, plan in stored.plans(project).items() if plan.uncertainty}
    return {"sha256": stored.checksum(path), "contents": stored.contents(project), "briefings": briefings}


def laid_out(value, indent=""):
    """JSON with whatever fits on one line kept on one."""
    line = json.dumps(value, ensure_ascii=False, allow_nan=False)
    if len(line) <= WIDTH or not isinstance(value, dict):
        return line
    inner = indent + "  "
    entries = (f"{inner}{laid_out(key)}: {laid_out(each, inner)}" for key, each in value.items())
    return "{\n" + ",\n".join(entries) + f"\n{indent}}}"


def main():
    assert FORMAT_VERSION == 1, "This is not the released code."
    for make in (roads, matrix, scenarios, chances, disasters):
        path = stored.PROJECTS.setdefault(make.__name__, HERE / "projects" / f"{make.__name__}.spcp")
        if not path.exists():
            path.write_bytes(project_bytes(make()))
    with tempfile.TemporaryDirectory() as folder:
        records = {
            "python": interface.python_names(),
            "flags": interface.flags(),
            "json": {command: commands.printed(command) for command in commands.PRINTING},
            "exports": {command: commands.written(command, Path(folder)) for command in commands.WRITING},
            "projects": {name: project_record(path) for name, path in sorted(stored.PROJECTS.items())},
        }
    for name, record in records.items():
        (HERE / "expected" / f"{name}.json").write_text(laid_out(record) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
