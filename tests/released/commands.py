"""What the commands print as JSON and write as files, for a few small inputs."""

import contextlib
import csv
import io
import json
import shlex
from xml.etree import ElementTree

import openpyxl
import pyogrio

from spcp.cli import main
from tests.released.records import HERE

NEEDS = "released/inputs/needs.csv --strata water,health"
ROADS = "--roads released/inputs/roads.geojson"
MATRIX = "--matrix inputs/matrix_minutes_wide.csv --matrix-unit min"
SAMPLING = "--sample-size 5 --max-samples 3 --gap 0 --seed 1 --workers 1"
PRINTING = [
    "inspect inputs/sites.csv",
    "inspect released/inputs/needs.csv",
    "inspect released/projects/scenarios.spcp",
    "solve inputs/sites.csv -p 3",
    f"solve {NEEDS} -p 2 --weights water=2 --existing-file released/inputs/open_centers.csv",
    "solve inputs/sites.csv -p 3 --detour 1.3 --speed 4",
    f"solve inputs/sites.csv -p 3 {MATRIX}",
    f"solve inputs/sites.csv -p 3 {ROADS} --slow released/inputs/flood.geojson=3",
    "solve released/projects/roads.spcp",
    "solve released/projects/matrix.spcp -p 2",
    "sweep inputs/sites.csv -p 1-3",
    "sweep inputs/sites.csv --targets water=45,health=60",
    f"uncertain {NEEDS} -p 2 --chance-column risk {SAMPLING}",
    f"uncertain {NEEDS} -p 2 --disasters water=0.3,health=0.1 --gap 0",
    f"uncertain released/projects/chances.spcp {SAMPLING}",
    "uncertain released/projects/disasters.spcp --disasters --gap 0",
]
_PLAN = {
    "--out": ["centers.csv", "plan.xlsx", "centers.geojson", "plan.gpkg", "centers.kml", "centers.gpx"],
    "--out-assignments": [f"assignments.{end}" for end in ("csv", "xlsx", "geojson", "gpkg", "kml")],
    "--out-coverage": [f"coverage.{end}" for end in ("geojson", "gpkg", "kml")],
    "--out-left-out": ["left_out.csv", "left_out.xlsx"],
}
_FEW = {"--out": ["centers.csv", "plan.xlsx"], "--out-assignments": ["assignments.csv"]}
WRITING = {
    f"solve {NEEDS} -p 2 --existing-file released/inputs/open_centers.csv": _PLAN,
    "solve released/projects/matrix.spcp": _FEW,
    f"uncertain {NEEDS} -p 2 --chance-column risk {SAMPLING}": _FEW,
    "uncertain released/projects/disasters.spcp --disasters --gap 0": _FEW,
    "sweep inputs/sites.csv -p 1-3": {"--out": ["sweep.csv", "sweep.xlsx"]},
}


def printed(command):
    return _without_what_may_vary(json.loads(_run(command, "--json")))


def written(command, folder):
    """The columns of each table in each file, and the cells of the CSV files."""
    files = [(flag, folder / name) for flag, names in WRITING[command].items() for name in names]
    _run(command, *(str(word) for pair in files for word in pair))
    return {
        "columns": {path.name: _columns(path) for _, path in files},
        "cells": {path.name: _cells(path) for _, path in files if path.suffix == ".csv"},
    }


def _run(command, *more):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.chdir(HERE.parent), contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([*shlex.split(command), *more])
    assert status == 0, err.getvalue()
    return out.getvalue()


def _without_what_may_vary(value):
    """Of a time or a sentence only the type is kept. Findings go by kind, so that more may come."""
    if isinstance(value, list):
        return [_without_what_may_vary(each) for each in value]
    if not isinstance(value, dict):
        return value
    if "findings" in value:
        value = value | {"findings": {finding["kind"]: finding for finding in value["findings"]}}
    return {
        key: type(each).__name__ if key in ("seconds", "message") else _without_what_may_vary(each)
        for key, each in value.items()
    }


def _columns(path):
    if path.suffix == ".csv":
        return {"": list(_rows(path)[0])}
    if path.suffix == ".xlsx":
        return {sheet.title: [cell.value for cell in sheet[1]] for sheet in openpyxl.load_workbook(path)}
    if path.suffix == ".geojson":
        return {"": list(json.loads(path.read_bytes())["features"][0]["properties"])}
    if path.suffix == ".gpkg":
        layers = [name for name, _ in pyogrio.list_layers(path)]
        return {name: pyogrio.read_info(path, layer=name)["fields"].tolist() for name in layers}
    root = ElementTree.parse(path).getroot()
    if path.suffix == ".gpx":
        waypoint = root.find("{*}wpt")
        return {"": [*waypoint.attrib, *(child.tag.partition("}")[2] for child in waypoint)]}
    return {"": [each.get("name") for each in root.find(".//{*}Placemark").iter() if each.get("name")]}


def _rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def _cells(path):
    rows = _rows(path)
    return {name: [_number(row[name]) for row in rows] for name in rows[0] if name != "reason"}


def _number(cell):
    try:
        return float(cell) if "." in cell else cell
    except ValueError:
        return cell
