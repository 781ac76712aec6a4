"""The flags that say where trips come from. Each source's libraries load only when it is asked for."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from spcp.cli.matrix import MATRIX_FLAGS, add_matrix_arguments, with_matrix
from spcp.cli.roads import ROAD_FLAGS, add_road_arguments, name_earlier_rules, with_roads
from spcp.model import InputError
from spcp.project import Inputs
from spcp.text import Names, Shown, msg, plural
from spcp.travel import Roads, StraightLine, Travel, TravelMatrix

_FLAGS_OF: dict[type[Travel], tuple[str, ...]] = {
    StraightLine: ("detour", "speed"),
    TravelMatrix: MATRIX_FLAGS,
    Roads: ROAD_FLAGS,
}
_NEEDS: dict[type[Travel], Shown] = {
    StraightLine: msg("straight lines"),
    TravelMatrix: "--matrix",
    Roads: "--roads",
}


def add_travel_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("travel in straight lines (the default)").add_argument
    add("--detour", type=float, metavar="FACTOR", help="lengthen every trip, such as by 1.3")
    add("--speed", type=float, metavar="KM/H", help="give trips in minutes at this speed")
    add_matrix_arguments(parser)
    add_road_arguments(parser)


def apply_travel_arguments(args: Namespace, inputs: Inputs) -> Inputs:
    """A project's own travel holds, and flags for its kind change it. Findings go to standard error."""
    kind = TravelMatrix if args.matrix else Roads if args.roads else type(inputs.travel)
    for other, names in _FLAGS_OF.items():
        given = ["--" + name.replace("_", "-") for name in names if getattr(args, name) is not None]
        if given and other is not kind:
            raise InputError(
                plural(
                    "{flags} cannot be used with {travel}. Leave it out, or use {other} alone.",
                    "{flags} cannot be used with {travel}. Leave them out, or use {other} alone.",
                    len(given),
                    flags=Names(given),
                    travel=_NEEDS[kind],
                    other=_NEEDS[other],
                )
            )
    if all(getattr(args, name) is None for name in _FLAGS_OF[kind]):
        if isinstance(inputs.travel, Roads):
            name_earlier_rules(inputs.travel)
        return inputs
    if kind is TravelMatrix:
        return with_matrix(args, inputs)
    if kind is Roads:
        return with_roads(args, inputs)
    changes = {"detour": args.detour, "speed_kmh": args.speed}
    travel = replace(inputs.travel, **{name: value for name, value in changes.items() if value is not None})  # type: ignore[type-var]
    return replace(inputs, travel=travel)
