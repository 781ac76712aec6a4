"""Show what is read from a file of sites, and what is left out and why."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from spcp.cli.printing import show
from spcp.cli.reading import add_reading_arguments, read_file, with_flags
from spcp.model.errors import counted
from spcp.project.file import SUFFIX, read_project
from spcp.readers import Choices, Reading
from spcp.readers.findings import Findings, in_rows
from spcp.readers.tables.table import Table

_ROLES = ("id", "name", "lat", "lon", "position", "population", "status")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a table or a GIS file of sites, or a saved project")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--list-strata", action="store_true", help="list every stratum the file could give")
    add_reading_arguments(parser)


def run(args: argparse.Namespace) -> None:
    reading = _saved_project(args.file) if args.file.lower().endswith(SUFFIX) else read_file(args)
    report = _report(reading)
    if args.list_strata:
        report["possible_strata"] = {option.key: option.count for option in reading.options}
    show(json.dumps(report, indent=2) if args.json else "\n".join(_lines(reading, report)))


def _saved_project(path: str) -> Reading:
    """Its sites were read long ago, so there is nothing to guess."""
    with Path(path).open("rb") as file:
        inputs = read_project(file).inputs
    findings = Findings()
    for reason in dict.fromkeys(each.why for each in inputs.sites.left_out):
        rows = [each.row for each in inputs.sites.left_out if each.why == reason]
        findings.warn("left_out", f"Left out of its file ({reason}): {in_rows(rows)}.", rows)
    rows_only = Table((), np.arange(len(inputs.sites) + len(inputs.sites.left_out)))
    found = findings.gravest_first()
    return Reading(Path(path).name, inputs.sites, Choices(), found, rows_only, weights=inputs.stratum_weights)


def _report(reading: Reading) -> dict[str, Any]:
    guesses, sites = reading.guesses, reading.draft
    return {
        "ready": not reading.questions,
        "rows": reading.rows,
        "sites": len(sites),
        "located": reading.located,
        "left_out": len(sites.left_out),
        "bounds": reading.bounds,
        "sheet": guesses.sheet,
        "header_row": guesses.header_row,
        "encoding": guesses.encoding,
        "separator": guesses.separator,
        "crs": guesses.crs,
        "columns": {role: getattr(guesses, role) or None for role in _ROLES},
        "strata": {name: int(members.sum()) for name, members in sites.strata.items()},
        "weights": dict(reading.weights),
        "findings": [
            {"kind": each.kind, "level": each.level, "message": each.message, "rows": each.rows}
            for each in reading.findings
        ],
    }


def _lines(reading: Reading, report: dict[str, Any]) -> Iterator[str]:
    yield (
        f"{reading.file_name}: {counted(reading.rows, 'row')}, {counted(report['sites'], 'site')}, "
        f"{reading.located:,} with a position, {report['left_out']:,} left out"
    )
    if reading.bounds:
        west, south, east, north = reading.bounds
        yield f"Latitude {south:.4f} to {north:.4f}, longitude {west:.4f} to {east:.4f}"
    guesses = {key: report[key] for key in ("sheet", "header_row", "encoding", "separator", "crs")}
    guesses["separator"] = {"\t": "tab", " ": "space"}.get(guesses["separator"], guesses["separator"])
    if made := {name: value for name, value in (guesses | report["columns"]).items() if value is not None}:
        yield "\nRead as"
        yield from (f"  --{name.replace('_', '-'):<12}{value}" for name, value in made.items())

    yield "\nStrata" if report["strata"] else "\nStrata: none, so all sites are served alike"
    for name, count in report["strata"].items():
        weight = f", weight {reading.weights[name]:g}" if name in reading.weights else ""
        yield f"  {name}: {counted(count, 'site')}{weight}"
    if "possible_strata" in report:
        yield "\nPossible strata, for --strata"
        yield from (f"  {count:>7,}  {key}" for key, count in report["possible_strata"].items())
    elif (others := len(reading.options) - len(report["strata"])) > 0:
        yield f"  (--list-strata shows {others:,} more to pick from)"

    yield "\nFindings" if reading.findings else "\nFindings: none"
    yield from (f"  {finding.level}: {with_flags(finding)}" for finding in reading.findings)
    if reading.questions:
        yield "\nThe file cannot be solved until each question is answered."
