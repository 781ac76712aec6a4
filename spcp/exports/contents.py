"""What each exported table holds. People's scripts rely on these column names: add, but never rename."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from spcp.exports.table import Column, Table
from spcp.model import LeftOut, Sites
from spcp.model.arrays import Floats
from spcp.project import Scenario
from spcp.project.loads import Loads, loads
from spcp.report import plan_report

if TYPE_CHECKING:
    from shapely import Geometry

_DECIMALS = 6
# An outline's straight edges cut inside the circle, and would leave out the site that sets the radius.
_OUTLINE_MARGIN = 1.0002


def centers(scenario: Scenario) -> Table:
    sites, plan = scenario.inputs.sites, scenario.evaluation
    rows = list(plan.open_centers)
    load = loads(scenario)

    def totals(suffix: str, load: Loads) -> Iterable[tuple[str, Column]]:
        yield f"sites_{suffix}", load.sites
        if load.people is not None:
            yield f"people_{suffix}", load.people.round(_DECIMALS)

    columns: list[tuple[str, Column]] = [
        ("id", _picked(sites.ids, rows)),
        ("name", _picked(sites.names, rows)),
        ("latitude", sites.lat[rows]),
        ("longitude", sites.lon[rows]),
        ("status", ["new"] * len(plan.centers) + ["existing"] * len(plan.problem.existing)),
        *totals("served", load),
        ("longest_trip", _trips(load.longest_trip)),
        ("unit", [plan.problem.unit] * len(rows)),
    ]
    for name, mask in sites.strata.items():
        columns += totals(f"in_{name}", loads(scenario, mask))
    return Table.of("centers", [*columns, *_carried(sites, rows)])


def assignments(scenario: Scenario) -> Table:
    """Every site, so that the table can be joined to the file that it came from."""
    sites, plan = scenario.inputs.sites, scenario.evaluation
    goes_to = plan.assignments.tolist()
    notes = np.select([~sites.served, plan.assignments < 0], ["in no stratum", "no way through"], "")
    columns: list[tuple[str, Column]] = [
        ("site_id", sites.ids),
        ("site_name", sites.names),
        ("latitude", sites.lat),
        ("longitude", sites.lon),
        ("center_id", _picked(sites.ids, goes_to)),
        ("center_name", _picked(sites.names, goes_to)),
        ("distance", _trips(plan.trips)),
        ("unit", [plan.problem.unit] * len(sites)),
        ("note", notes.tolist()),
    ]
    if sites.population is not None:
        columns.append(("population", sites.population))
    columns += [(f"in_{name}", mask.astype(int)) for name, mask in sites.strata.items()]
    return Table.of("assignments", [*columns, *sites.extra.items()])


def strata(scenario: Scenario) -> Table:
    sites, plan = scenario.inputs.sites, scenario.evaluation
    masks = plan.problem.strata
    worst = [plan.worst_sites.get(name, -1) for name in masks]
    figures = [(plan.radii[name], plan.average_trip(name)) for name in masks]
    radii, averages = np.where(np.array(worst) < 0, np.nan, np.transpose(figures))
    columns: list[tuple[str, Column]] = [
        ("stratum", list(masks)),
        ("weight", np.array([plan.problem.weights[name] for name in masks])),
        ("sites", np.array([mask.sum() for mask in masks.values()])),
    ]
    if sites.population is not None:
        columns.append(("people", np.array([np.nansum(sites.population[mask]) for mask in masks.values()])))
    columns += [
        ("radius", _trips(radii)),
        ("average_trip", _trips(averages)),
        ("unit", [plan.problem.unit] * len(masks)),
        ("worst_site_id", _picked(sites.ids, worst)),
        ("worst_site_name", _picked(sites.names, worst)),
    ]
    return Table.of("strata", columns)


def coverage(scenario: Scenario) -> Table:
    """A row for each stratum that has a radius; no rows where the travel knows no shapes."""
    sites, travel, plan = scenario.inputs.sites, scenario.inputs.travel, scenario.evaluation
    shapes = {}
    for name in plan.worst_sites:
        if math.isfinite(radius := plan.radii[name]):
            reach = travel.coverage(sites, plan.open_centers, radius * _OUTLINE_MARGIN)
            if reach is not None:
                shapes[name] = _for_gis(reach)
    columns: list[tuple[str, Column]] = [
        ("stratum", list(shapes)),
        ("radius", _trips(np.array([plan.radii[name] for name in shapes]))),
        ("unit", [plan.problem.unit] * len(shapes)),
    ]
    return replace(Table.of("coverage", columns), shapes=list(shapes.values()))


def left_out(rows: Sequence[LeftOut]) -> Table:
    names = dict.fromkeys(name for each in rows for name in each.cells)
    columns: list[tuple[str, Column]] = [
        ("row", np.array([each.row for each in rows], dtype=int)),
        ("reason", [str(each.why) for each in rows]),
        *((name, [each.cells.get(name, "") for each in rows]) for name in names),
    ]
    return Table.of("left_out", columns)


def about(scenario: Scenario) -> Table:
    """In English, like the names of the columns, since scripts may look an item up."""
    report = plan_report(scenario)
    lines = [
        ("Scenario", scenario.name),
        ("Result", report.result),
        *((figure.label, figure.value) for figure in report.figures),
        ("Travel", report.travel),
        *(("Note", warning) for warning in report.warnings),
    ]
    items, values = ([str(each).strip() for each in column] for column in zip(*lines, strict=True))
    return Table.of("about", [("item", items), ("value", values)])


def _picked(texts: Sequence[str], rows: Iterable[int]) -> list[str]:
    return [texts[row] if row >= 0 else "" for row in rows]


def _carried(sites: Sites, rows: Sequence[int]) -> list[tuple[str, Column]]:
    return [(name, _picked(cells, rows)) for name, cells in sites.extra.items()]


def _trips(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan).round(_DECIMALS)


def _for_gis(reach: "Geometry") -> "Geometry | None":
    """Polygons, or else lines, as one multi-part shape that is cut at 180° and wound as GeoJSON asks."""
    import shapely

    from spcp.travel.geodesy import cut_at_antimeridian

    parts = shapely.get_parts(shapely.get_parts(cut_at_antimeridian(reach)))
    parts = parts[~shapely.is_empty(parts)]
    dimensions = shapely.get_dimensions(parts)
    if 2 in dimensions:
        return shapely.orient_polygons(shapely.multipolygons(parts[dimensions == 2]))
    return shapely.multilinestrings(parts[dimensions == 1]) if 1 in dimensions else None
