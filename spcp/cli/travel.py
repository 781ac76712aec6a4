"""The flags that say where trips come from. Each source's libraries load only when it is asked for."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from spcp.cli.matrix import MATRIX_FLAGS, add_matrix_arguments, with_matrix
from spcp.model import InputError
from spcp.model.errors import listed
from spcp.project import Inputs
from spcp.readers import Finding, Source
from spcp.travel import Closure, Mode, Roads, StraightLine, TravelMatrix

_CLOSURE_WITHIN_M = 100.0
_FLAGS_OF = {
    StraightLine: ("detour", "speed"),
    TravelMatrix: MATRIX_FLAGS,
    Roads: (
        "roads",
        "mode",
        "road_class",
        "road_speeds",
        "off_road_speed",
        "join_within",
        "join_crossings",
        "close",
        "slow",
    ),
}
_NEEDS = {StraightLine: "straight lines", TravelMatrix: "--matrix", Roads: "--roads"}


def add_travel_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("travel in straight lines (the default)").add_argument
    add("--detour", type=float, metavar="FACTOR", help="lengthen every trip, such as by 1.3")
    add("--speed", type=float, metavar="KM/H", help="give trips in minutes at this speed")

    add_matrix_arguments(parser)

    add = parser.add_argument_group(
        "travel on roads", "WHERE is a file of areas, or LAT,LON of a point on a road."
    ).add_argument
    add("--roads", metavar="FILE", help="a GIS file of lines, or an OpenStreetMap .pbf extract")
    add("--mode", choices=[str(mode) for mode in Mode], help="the preset of speeds; default: driving")
    add("--road-class", metavar="COLUMN", help="the column with the class of road")
    add("--road-speeds", type=_speeds, metavar="a=40,b=0", help="km/h by class; 0 for not used")
    add("--off-road-speed", type=float, metavar="KM/H", help="for the walk to the road; default: 4")
    add("--join-within", type=float, metavar="M", help="metres of gap to bridge at dead ends; default: 5")
    add("--join-crossings", action="store_true", default=None, help="make junctions where lines cross")
    add("--close", action="append", metavar="WHERE", help="close roads; repeatable")
    add("--slow", action="append", metavar="WHERE=FACTOR", help="make roads take longer; repeatable")


def apply_travel_arguments(args: Namespace, inputs: Inputs) -> Inputs:
    """A project's own travel holds, and flags for its kind change it. Findings go to standard error."""
    kind = TravelMatrix if args.matrix else Roads if args.roads else type(inputs.travel)
    for other, names in _FLAGS_OF.items():
        given = ["--" + name.replace("_", "-") for name in names if getattr(args, name) is not None]
        if given and other is not kind:
            raise InputError(
                f"{listed(given)} cannot be used with {_NEEDS[kind]}. "
                f"Leave {'them' if given[1:] else 'it'} out, or use {_NEEDS[other]} alone."
            )
    if all(getattr(args, name) is None for name in _FLAGS_OF[kind]):
        return inputs
    if kind is TravelMatrix:
        return with_matrix(args, inputs)
    if kind is Roads:
        return replace(inputs, travel=_roads(args, inputs))
    return replace(inputs, travel=replace(inputs.travel, **_given(detour=args.detour, speed_kmh=args.speed)))  # type: ignore[type-var]


def _roads(args: Namespace, inputs: Inputs) -> Roads:
    from spcp.readers.travel.roads import read_roads
    from spcp.travel.roads.diagnostics import crossings_warning, survey

    roads = inputs.travel
    if args.roads:
        reading = read_roads(Source.from_path(args.roads), args.road_class, inputs.sites)
        _print_findings(reading.findings)
        roads = Roads(reading.network, roads.rules) if isinstance(roads, Roads) else Roads(reading.network)
    elif args.road_class:
        raise InputError("--road-class says how to read a file. Give --roads too.")
    assert isinstance(roads, Roads)
    if args.mode not in (None, roads.rules.mode):
        roads = roads.with_rules(mode=args.mode, speeds_kmh={})
    speeds, classes = args.road_speeds or {}, roads.network.class_names
    if unknown := [f"'{name}'" for name in speeds if name not in classes]:
        raise InputError(f"--road-speeds names {listed(unknown)}, but the classes are {listed(classes, 60)}.")
    roads = roads.with_rules(
        speeds_kmh={**roads.rules.speeds_kmh, **speeds},
        **_given(
            off_road_kmh=args.off_road_speed, join_m=args.join_within, join_crossings=args.join_crossings
        ),
    )
    wanted = [(where, None) for where in args.close or ()] + [_slowed(text) for text in args.slow or ()]
    roads = roads.with_rules(closures=(*roads.rules.closures, *(_closure(roads, *each) for each in wanted)))

    found = survey(roads, inputs.sites)
    if crossings := crossings_warning(roads):
        _print("warning", [f"{crossings} If they are junctions, give --join-crossings."])
    _print("warning", found.warnings)
    used = listed((f"{name} {speed:g}" for name, speed in roads.rules.speeds_kmh.items()), 60)
    _print(
        "note", [*found.notes, f"Speeds when {roads.rules.mode}, in km/h: {used} (--mode, --road-speeds)."]
    )
    return roads


def _closure(roads: Roads, where: str, slowdown: float | None) -> Closure:
    import shapely

    from spcp.project.areas import area_of
    from spcp.readers.gis.areas import read_polygons
    from spcp.travel.roads.diagnostics import road_closure

    try:
        lat, lon = map(float, where.split(","))
    except ValueError:
        polygons = read_polygons(Source.from_path(where))
        if polygons.skipped:
            _print("warning", [f"Not used, being no area: {polygons.skipped:,} of the features of {where}."])
        area = area_of(Path(where).stem, shapely.GeometryCollection(polygons.shapes))
        return Closure(area.name, area.wkt, slowdown)
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise InputError(f"{where} is not on the globe. Give a latitude and a longitude, as in 9.45,21.96.")
    return road_closure(roads, f"Road at {lat}, {lon}", lat, lon, slowdown, _CLOSURE_WITHIN_M)


def _slowed(text: str) -> tuple[str, float]:
    where, _, factor = text.rpartition("=")
    try:
        return where, float(factor if where else "")
    except ValueError:
        raise InputError(f"--slow {text} lacks its factor. Write it as in flood.geojson=3.") from None


def _speeds(text: str) -> dict[str, float]:
    try:
        return {
            name.strip(): float(speed) for name, speed in (pair.rsplit("=", 1) for pair in text.split(","))
        }
    except ValueError:
        raise ArgumentTypeError("write a class and its km/h, as in paved=40,track=10") from None


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _print_findings(findings: Iterable[Finding]) -> None:
    for finding in findings:
        _print(finding.level, [finding.message])


def _print(level: str, lines: Iterable[str]) -> None:
    for line in lines:
        print(f"{level}: {line}", file=sys.stderr)
