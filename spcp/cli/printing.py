"""Results on standard output."""

import json
import math
import os
import sys
from collections.abc import Mapping, Sequence
from typing import Any

from spcp.project import Scenario
from spcp.project.phrases import score, trip, verdict, verdict_reason
from spcp.project.summary import caveats, center_rows, stratum_rows


def show(*lines: str) -> None:
    """A reader that has gone, as after `| head`, must not cost the files that are still to be written."""
    try:
        print(*lines, sep="\n", flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def print_table(rows: Sequence[Mapping[str, str]]) -> None:
    lines = [list(rows[0]), *(list(row.values()) for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        show("  ".join(map(str.ljust, line, widths)).rstrip())


def print_json(content: Any) -> None:
    show(json.dumps(content, indent=2, allow_nan=False))


def print_scenario(scenario: Scenario) -> None:
    plan, unit = scenario.evaluation, scenario.inputs.travel.unit
    show(f"{verdict(scenario)}. {verdict_reason(scenario)}")
    show(f"Weighted average worst trip: {trip(plan.average_worst_trip, unit)}")
    show(f"Score (each stratum's worst trip times its weight, added up): {score(plan.objective, unit)}")
    for rows in (stratum_rows(scenario), center_rows(scenario)):
        show("")
        print_table(rows)
    show("", scenario.inputs.travel.describe(), *caveats(scenario))


def scenario_as_json(scenario: Scenario) -> dict[str, Any]:
    """The radius of a stratum that is not reached, which needs a weight of 0, is null."""
    plan = scenario.evaluation
    return {
        "status": scenario.status,
        "objective": plan.objective,
        "bound": scenario.bound,
        "unit": plan.problem.unit,
        "centers": [scenario.inputs.sites.ids[row] for row in plan.centers],
        "radii": {name: radius if math.isfinite(radius) else None for name, radius in plan.radii.items()},
        "rows_left_out": len(scenario.inputs.sites.left_out),
        "seconds": scenario.seconds,
    }
