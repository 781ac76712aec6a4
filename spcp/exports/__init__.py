"""A scenario as files for other tools and for people.

Each writer is imported when it is used: a solve that writes nothing must not wait for GDAL or Folium.
"""

from collections.abc import Callable
from importlib import import_module

from spcp.exports import contents
from spcp.exports.table import Table
from spcp.model import InputError
from spcp.project import Scenario
from spcp.text import Joined, Names, Text, msg

NO_COVERAGE = msg("There are no coverage areas, because only the trips between the sites are known.")
_WRITERS = {
    ".csv": "delimited",
    ".xlsx": "workbook",
    ".geojson": "geojson",
    ".gpkg": "geopackage",
    ".kml": "kml",
    ".gpx": "gpx",
}
# The endings that each table can be written as.
FORMATS = {
    "centers": (".csv", ".xlsx", ".geojson", ".gpkg", ".kml", ".gpx"),
    "assignments": (".csv", ".xlsx", ".geojson", ".gpkg", ".kml"),
    "coverage": (".geojson", ".gpkg", ".kml"),
    "left_out": (".csv", ".xlsx"),
}
_BUILDERS: dict[str, Callable[[Scenario], Table]] = {
    "centers": contents.centers,
    "assignments": contents.assignments,
    "coverage": contents.coverage,
    "strata": contents.strata,
    "left_out": lambda scenario: contents.left_out(scenario.inputs.sites.left_out),
    "about": contents.about,
}
_WHOLE_PLAN = {
    ".xlsx": ("centers", "assignments", "strata", "left_out", "about"),
    ".gpkg": ("centers", "assignments", "coverage"),
}


def export(scenario: Scenario, suffix: str, table: str | None = None, *, notice: str = "") -> bytes:
    """One table of `FORMATS`. With none named, the whole plan where the format holds it, else the centers.

    A project's `notice` goes in every row, so that it survives copying.
    """
    if reason := obstacle(scenario, suffix, table):
        raise InputError(reason)
    if table is None and suffix in _WHOLE_PLAN:
        built = [each for name in _WHOLE_PLAN[suffix] if len(each := _BUILDERS[name](scenario))]
    else:
        built = [_BUILDERS[table or "centers"](scenario)]
    writer = import_module(f"{__name__}.{_WRITERS[suffix]}")
    return writer.write(*(each.with_notice(credited(notice, scenario)) for each in built))


def credited(notice: str, scenario: Scenario) -> str:
    """With the credit that the licence of the travel data asks for, if any."""
    return str(Joined(notice, scenario.inputs.travel.credit))


def obstacle(scenario: Scenario, suffix: str, table: str | None = None) -> Text | None:
    """Why `export` would refuse, found without making the file; None if it would not."""
    sites, centers = scenario.inputs.sites, scenario.evaluation.open_centers
    if suffix not in (endings := FORMATS[table or "centers"]):
        return msg(
            "'{ending}' cannot hold this table. End the name in one of {endings}.",
            ending=suffix,
            endings=", ".join(endings),
        )
    if table == "coverage" and not scenario.inputs.travel.has_coverage:
        return NO_COVERAGE
    if suffix == ".gpx" and (unplaced := [sites.labels[row] for row in centers if not sites.located[row]]):
        return msg(
            "GPX needs a position for every center, and there is none for {centers}. "
            "Give a latitude and a longitude, or use CSV.",
            centers=Names(unplaced),
        )
    return None
