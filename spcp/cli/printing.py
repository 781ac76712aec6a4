"""Results on standard output."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

from spcp.project import Scenario
from spcp.project.phrases import score, trip, verdict, verdict_reason
from spcp.project.summary import caveats, center_rows, stratum_rows


def print_table(rows: Sequence[Mapping[str, str]]) -> None:
    lines = [list(rows[0]), *(list(row.values()) for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def print_json(content: Any) -> None:
    print(json.dumps(content, indent=2, allow_nan=False))


def print_scenario(scenario: Scenario) -> None:
    plan, unit = scenario.evaluation, scenario.inputs.travel.unit
    print(f"{verdict(scenario)}. {verdict_reason(scenario)}")
    print(f"Weighted average worst trip: {trip(plan.average_worst_trip, unit)}")
    print(f"Score (each stratum's worst trip times its weight, added up): {score(plan.objective, unit)}")
    for rows in (stratum_rows(scenario), center_rows(scenario)):
        print()
        print_table(rows)
    print("", scenario.inputs.travel.describe(), *caveats(scenario), sep="\n")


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
