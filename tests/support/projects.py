"""The twelve sites of tests/inputs/sites.csv, as values."""

from functools import cache

from spcp.project import Inputs, Project, make_plan
from spcp.readers import Source, read_sites
from tests.support.files import INPUTS


@cache
def sites_of(name="sites.csv"):
    return read_sites(Source.from_path(INPUTS / name)).sites


def base_project(name="sites.csv", **inputs):
    return Project("Sahel", Inputs(sites_of(name), **inputs))


def solved_project(name="sites.csv", **inputs):
    project = base_project(name, **inputs)
    return Project(project.name, project.inputs, plan=make_plan(project.inputs))
