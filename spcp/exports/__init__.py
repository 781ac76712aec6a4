"""A scenario as files for other tools."""

import csv
import io
import json
from typing import Any

from spcp.model import InputError
from spcp.project import Scenario


def export(scenario: Scenario, suffix: str) -> bytes:
    rows = _centers(scenario)
    if suffix == ".csv":
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerows([rows[0], *(map(_as_text, row.values()) for row in rows)])
        return text.getvalue().encode("utf-8-sig")
    if suffix == ".geojson":
        return json.dumps({"type": "FeatureCollection", "features": list(map(_feature, rows))}).encode()
    raise InputError(f"A plan cannot be written as '{suffix}'. End the file's name in .csv or .geojson.")


def _centers(scenario: Scenario) -> list[dict[str, Any]]:
    sites, plan = scenario.inputs.sites, scenario.evaluation
    return [
        {
            "id": sites.ids[row],
            "name": sites.names[row],
            "latitude": float(sites.lat[row]) if sites.located[row] else None,
            "longitude": float(sites.lon[row]) if sites.located[row] else None,
            "status": "new" if row in plan.centers else "existing",
        }
        for row in plan.open_centers
    ]


def _as_text(value: Any) -> Any:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@")) else value


def _feature(row: dict[str, Any]) -> dict[str, Any]:
    point = {"type": "Point", "coordinates": [row["longitude"], row["latitude"]]}
    return {"type": "Feature", "properties": row, "geometry": None if row["latitude"] is None else point}
