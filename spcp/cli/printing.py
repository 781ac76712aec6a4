"""Results on standard output."""

import json
import math
import os
import sys
from typing import Any

from spcp.project import Scenario
from spcp.report import Report, Table


def show(*lines: object) -> None:
    """A reader that has gone, as after `| head`, must not cost the files that are still to be written."""
    try:
        print(*lines, sep="\n", flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def print_table(table: Table) -> None:
    if not table:
        return
    # A pipe on Windows cannot hold the typographic minus.
    lines = [[cell.replace("−", "-") for cell in line] for line in table.rendered()]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        show("  ".join(map(str.ljust, line, widths)).rstrip())


def print_json(content: Any) -> None:
    show(json.dumps(content, indent=2, allow_nan=False))


def print_report(report: Report) -> None:
    show(report.result, *(f"{figure.explained}: {figure.value}" for figure in report.figures))
    for section in report.main_sections:
        show("", *section.lines, *section.points)
        print_table(section.table)
    show("", report.travel, *report.warnings)


def scenario_as_json(scenario: Scenario) -> dict[str, Any]:
    """The radius of a stratum that is not reached, which needs a weight of 0, is null."""
    plan = scenario.evaluation
    return {
        "status": scenario.status,
        "stopped_by": scenario.stopped_by,
        "objective": plan.objective,
        "bound": scenario.bound,
        "unit": plan.problem.unit,
        "centers": [scenario.inputs.sites.ids[row] for row in plan.centers],
        "radii": {name: radius if math.isfinite(radius) else None for name, radius in plan.radii.items()},
        "rows_left_out": len(scenario.inputs.sites.left_out),
        "seconds": scenario.seconds,
    }
