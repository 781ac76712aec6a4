"""A plan's tables of strata and of centers, whatever its goal."""

import math

from spcp.project import Scenario
from spcp.project.loads import loads
from spcp.project.scenario import Alone
from spcp.report.parts import Cell, Column, Section, Table
from spcp.text import Joined, Number, Text, Trip, msg

STRATUM = Column("stratum", msg("Stratum"), is_figure=False)
_STRATUM_COLUMNS = (
    STRATUM,
    Column("weight", msg("Weight")),
    Column("sites", msg("Sites")),
    Column("radius", msg("Worst trip (radius)")),
    Column("worst_site", msg("From"), is_figure=False),
    Column("alone", msg("Best alone")),
    Column("average", msg("Average trip")),
)
_CENTER_COLUMNS = (
    Column("id", msg("ID"), is_figure=False),
    Column("name", msg("Center"), is_figure=False),
    Column("status", msg("Status"), is_figure=False),
    Column("sites", msg("Sites served")),
    Column("people", msg("People served")),
    Column("longest", msg("Longest trip")),
    Column("position", msg("Latitude, longitude")),
)
WHAT_A_STRATUM_IS = msg(
    "A stratum is a group of sites that share a need, and its weight is how much it counts. Its worst trip "
    "is "
    "the longest from any of its sites to the nearest center."
)


def strata_section(scenario: Scenario, title: Text, note: Text | None = None) -> Section:
    alone = msg(
        "“Best alone” is the radius that a stratum could have if the centers were placed for it only."
    )
    table = Table.of(
        _STRATUM_COLUMNS, (_stratum_row(scenario, name) for name in scenario.inputs.problem.strata)
    )
    return Section("strata", title, table, notes=(Joined(WHAT_A_STRATUM_IS, note, scenario.alone and alone),))


def _stratum_row(scenario: Scenario, name: str) -> dict[str, Cell]:
    plan, problem = scenario.evaluation, scenario.inputs.problem
    row: dict[str, Cell] = {
        "stratum": name,
        "weight": problem.weights[name],
        "sites": int(problem.strata[name].sum()),
    }
    if name not in plan.worst_sites:
        return row | {"radius": msg("no sites")}
    if scenario.alone:
        row["alone"] = _best_alone(scenario.alone.get(name), problem.unit)
    return row | {
        "radius": Trip(plan.radii[name], problem.unit),
        "worst_site": problem.site_label(plan.worst_sites[name]),
        "average": Trip(plan.average_trip(name), problem.unit),
    }


def _best_alone(alone: Alone | None, unit: str) -> Text:
    if alone is None:
        return msg("not worked out")
    if alone.bound >= alone.radius:
        return Trip(alone.radius, unit)
    return msg("{low} to {high}", low=Trip(alone.bound, unit), high=Trip(alone.radius, unit))


def centers_table(scenario: Scenario) -> Table:
    plan, sites, load = scenario.evaluation, scenario.inputs.sites, loads(scenario)
    any_located = sites.located[list(plan.open_centers)].any()
    rows = []
    for place, center in enumerate(plan.open_centers):
        row: dict[str, Cell] = {
            "id": sites.ids[center],
            "name": sites.names[center],
            "status": msg("new") if center in plan.centers else msg("existing"),
            "sites": int(load.sites[place]),
        }
        if load.people is not None:
            row["people"] = Number(load.people[place])
        if not math.isnan(longest := load.longest_trip[place]):
            row["longest"] = Trip(longest, plan.problem.unit)
        if any_located:
            # As a GPS unit takes it, whatever the language's decimal mark.
            position = f"{sites.lat[center]:.5f}, {sites.lon[center]:.5f}"
            row["position"] = position if sites.located[center] else msg("unknown")
        rows.append(row)
    return Table.of(_CENTER_COLUMNS, rows)


def loads_section(scenario: Scenario) -> Section:
    """What each center serves of each stratum; nothing where that only repeats its totals."""
    sites = scenario.inputs.sites
    if len(sites.strata) < 2:
        return Section("loads", None)
    columns = [Column("center", msg("Center"), is_figure=False)]
    rows: list[dict[str, Cell]] = [{"center": sites.labels[row]} for row in scenario.evaluation.open_centers]
    for position, (name, mask) in enumerate(sites.strata.items()):
        columns.append(column := Column(f"stratum-{position}", name))
        load = loads(scenario, mask)
        for place, row in enumerate(rows):
            row[column.key] = count = int(load.sites[place])
            if load.people is not None and count:
                row[column.key] = msg("{sites} ({people})", sites=count, people=Number(load.people[place]))
    title = (
        msg("Sites served in each stratum")
        if sites.population is None
        else msg("Sites served in each stratum (and the people who live there)")
    )
    note = msg("A site with several needs counts in each of its strata.")
    return Section("loads", title, Table.of(columns, rows), notes=(note,), is_detail=True)
