"""What a road file's columns say of each line: whether it is a road, its class, direction and level."""

import re

import numpy as np

from spcp.model.arrays import Mask
from spcp.readers.findings import Findings, quoted
from spcp.readers.numbers import parse_number
from spcp.readers.travel.road_columns import Column, Columns, items_of
from spcp.readers.travel.road_words import is_status, is_surface
from spcp.text import msg
from spcp.travel.roads.classes import preset_kmh, without_preset

MOST_CLASSES = 60
NO = ("", "no", "false", "f", "n", "0", "0.0", "non")
# In order of preference.
CLASS_COLUMNS = (
    *("highway", "fclass", "roadclass", "roadtype", "class", "classe", "clase", "ntlclass", "linetype"),
    *("type", "tipo", "category", "categorie", "surface", "kind"),
)
_ONE_WAY = (
    dict.fromkeys(["yes", "true", "y", "1", "1.0", "ft", "forward", "oui", "si", "sí", "sim"], 1)
    | dict.fromkeys(["-1", "-1.0", "tf", "reverse", "backward"], -1)
    | dict.fromkeys([*NO, "b", "both", "reversible", "alternating"], 0)
    | {"t": 1}
)
# Geofabrik's shapefiles write B for both ways, F for as drawn, and T for against.
_GEOFABRIK = {"f": 1, "t": -1}
_OSM_ID_NAME = re.compile("osm(way)?id")
_PERHAPS_ONE_WAY = re.compile(
    "direction|dir|sens|sentido|(dir|direction)(of)?trav(el)?|traf+(ic)?dir(ection)?"
    "|sensunique|sentidou(nico|ni|n)|maounica|isoneway|onewaydir"
)
_OSM_ID = re.compile(r"(way|node|relation)/-?\d+")
_OTHER_KINDS = ("waterway", "railway", "aerialway", "aeroway", "barrier", "power", "natural", "boundary")
_NOT_A_ROAD = re.compile(
    r"river|stream|canal|drain|ditch|waterway|coastline|rivi[eè]re|r[ií]o|pipeline|power ?line"
    r"|rail(way|road)?( line)?|(light_|mono)rail|narrow_gauge|subway|tram|funicular"
    r"|chemin de fer|voie ferr[ée]e|ferrocarril"
)


def has_osm_ids(columns: Columns) -> bool:
    ids = (value for name in ("@id", "id") for value in columns[name].values[:5])
    return any(map(_OSM_ID_NAME.search, columns.keys)) or any(map(_OSM_ID.fullmatch, ids))


def class_choices(columns: Columns) -> dict[str, Column]:
    return {
        column.name: column
        for column in columns
        if (len(column.values) <= MOST_CLASSES or column.key in ("highway", "surface"))
        and column.key != "osmid"
    }


def likely_class_column(columns: Columns) -> Column | None:
    """The first that the presets know, or else the first with words and not codes.

    Those named as classes come first, then any other that the presets know. A surface comes last.
    """
    choices = class_choices(columns).values()
    named = [column for name in CLASS_COLUMNS if (column := columns[name]) in choices]

    def is_known(column: Column) -> bool:
        known = column.mapped(lambda value: not without_preset([slowest_class(value)]))
        return 2 * known.sum() >= (~column.among("")).sum()

    def rank(column: Column) -> tuple[bool, bool]:
        is_coded = all(re.fullmatch(r"[\d.]*", value) for value in column.values)
        return not (column.key == "highway" or (not is_surface(column.name) and is_known(column))), is_coded

    # These columns have words in common with classes, such as ferry and construction.
    others = (each for each in choices if each.key != "route" and not is_status(each.name))
    # Beside a named column, one that is mostly blank is a detail, such as footway=sidewalk.
    known = [each for each in others if is_known(each) and not (named and each.among("").mean() > 0.5)]
    return min([*named, *known], key=rank, default=None)


def slowest_class(value: str) -> str:
    """A line that was merged from several is as slow as the slowest. Other text with a ';' is one class."""
    items = items_of(value)
    if not items or (not value.startswith("[") and len(without_preset(items)) == len(items)):
        return value
    return min(items, key=preset_kmh)


def classes(columns: Columns, column: Column | None) -> np.ndarray:
    """These names are stored, and typed in flags, so the three that are ours stay in English."""
    names = np.full(columns.count, "road", dtype=object)
    if column is not None:
        names = np.array([slowest_class(value) or "no class" for value in column.values], object)[
            column.codes
        ]
    return np.where(ferries(columns) & (column is None or column.among("")), "ferry", names)


def ferries(columns: Columns) -> Mask:
    return _of_class(columns, "ferry", "ferry route", "ferry crossing") | columns["route"].among("ferry")


def not_roads(columns: Columns, column: Column | None, from_osm: bool) -> Mask:
    """Rivers, rails and walls, which come along with an export of all the lines in an area."""
    other_kind = np.any([~columns[name].among(*NO) for name in _OTHER_KINDS], axis=0)
    other_kind |= from_osm and "highway" in columns and (column is None or column.key == "highway")
    if column is not None:
        other_kind = (other_kind & column.among("")) | column.mapped(
            lambda value: bool(_NOT_A_ROAD.fullmatch(value))
        )
    return other_kind & ~ferries(columns)


def closed_both_ways(columns: Columns) -> Mask:
    """Where one-way streets are FT and TF, N means neither way. Beside Y it is a plain no."""
    values = {value.lower() for value in columns["oneway"].values}
    return columns["oneway"].among("n") & bool(values & {"ft", "tf"} and "y" not in values)


def directions(columns: Columns, findings: Findings) -> np.ndarray:
    column = columns["oneway"]
    meanings = _ONE_WAY | (_GEOFABRIK if column.among("b").any() or "fclass" in columns else {})
    if unknown := [value for value in column.values if value.lower() not in meanings]:
        findings.warn(
            "one-way",
            msg(
                "The one-way value {values} is not known, so {count} of the lines are two-way. "
                "Write yes, no, or -1 for against the way a line is drawn.",
                values=quoted(unknown),
                count=(~column.among(*meanings)).sum(),
            ),
        )
    if not column and (unread := [each.name for each in columns if _PERHAPS_ONE_WAY.fullmatch(each.key)]):
        findings.warn(
            "one-way",
            msg(
                "{columns} may say which roads are one-way, and is not read, so all are two-way. To use it, "
                "add a column called oneway with yes, no, or -1 for against the way a line is drawn.",
                columns=quoted(unread),
            ),
        )
    implied = columns["junction"].among("roundabout", "circular") | columns["highway"].among("motorway")
    return np.where(implied & column.among(""), 1, column.mapped(lambda value: meanings.get(value, 0)))


def levels(columns: Columns, from_osm: bool) -> np.ndarray:
    stated = np.nan_to_num(columns["layer"].mapped(parse_number)).clip(-9, 9)
    above = ~columns["bridge"].among(*NO) | _of_class(columns, "bridge") | ferries(columns)
    below = ~columns["tunnel"].among(*NO, "building_passage") | _of_class(columns, "tunnel")
    # A layer alone counts only in OpenStreetMap: elsewhere it may number the files that were merged.
    stated = np.where(above | below | from_osm, stated, 0)
    return np.where(stated != 0, stated, np.where(above, 1, np.where(below, -1, 0)))


def _of_class(columns: Columns, *names: str) -> Mask:
    return np.any([columns[column].among(*names) for column in CLASS_COLUMNS], axis=0)
