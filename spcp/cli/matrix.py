"""The flags for the planner's own matrix of trips."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from typing import TYPE_CHECKING

from spcp.model import InputError, Sites
from spcp.project import Inputs
from spcp.readers import Level, Source
from spcp.text import Joined, Names, Shown, msg, plural
from spcp.travel import TravelMatrix
from spcp.travel.matching import match, oriented
from spcp.travel.matrix import UNITS, UNKNOWN_UNIT

if TYPE_CHECKING:
    from spcp.readers.travel.matrix import MatrixReading

_READING_FLAGS = ("matrix_columns", "matrix_decimal", "matrix_sheet", "matrix_no_way")
MATRIX_FLAGS = ("matrix", "matrix_origins", "matrix_unit", *_READING_FLAGS)
# The flag that changes what a finding of this kind reports.
_FLAG_OF_FINDING = {
    "trip-column": "--matrix-columns",
    "decimal": "--matrix-decimal",
    "sheet": "--matrix-sheet",
}


def add_matrix_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("travel by a matrix").add_argument
    add("--matrix", metavar="FILE", help="a wide or long table of trips, matched to the sites by ID")
    add("--matrix-origins", choices=["sites", "centers"], help="what its rows, or origins, are")
    add("--matrix-unit", choices=[unit for unit in UNITS if unit != UNKNOWN_UNIT], help="what it is in")
    add("--matrix-columns", metavar="FROM,TO,TRIP", help="the three columns of a long table")
    add("--matrix-decimal", choices=[".", ","], metavar="MARK", help="its decimal mark, . or ,")
    add("--matrix-sheet", metavar="NAME", help="its sheet or layer")
    add(
        "--matrix-no-way",
        type=float,
        action="append",
        metavar="NUMBER",
        help="a number that means no way through, such as 9999; repeatable",
    )


def with_matrix(args: Namespace, inputs: Inputs) -> Inputs:
    matrix = inputs.travel
    if args.matrix:
        matrix = oriented(_reading(args, inputs.sites).matrix, inputs.sites)
    elif given := ["--" + name.replace("_", "-") for name in _READING_FLAGS if getattr(args, name)]:
        raise InputError(
            plural(
                "{flags} says how to read a file. Give --matrix too.",
                "{flags} say how to read a file. Give --matrix too.",
                len(given),
                flags=Names(given),
            )
        )
    assert isinstance(matrix, TravelMatrix)
    if args.matrix_origins:
        matrix = replace(matrix, from_centers=args.matrix_origins == "centers")
    if args.matrix_unit:
        matrix = replace(matrix, value_unit=args.matrix_unit)
    matched = match(matrix, inputs.sites)
    if not args.matrix_origins:
        _print(
            Level.NOTE,
            msg("The matrix's origins are taken as the centers (--matrix-origins).")
            if matrix.from_centers
            else msg("The matrix's origins are taken as the sites (--matrix-origins)."),
        )
    if matrix.unit == UNKNOWN_UNIT:
        unknown = msg(
            "{file} does not say what its numbers are in. Give --matrix-unit.", file=matrix.file_name
        )
        _print(Level.WARNING, unknown)
    for warning in matched.warnings:
        _print(Level.WARNING, warning)
    return replace(inputs, sites=matched.sites, travel=matrix)


def _reading(args: Namespace, sites: Sites) -> "MatrixReading":
    from spcp.readers.travel.matrix import read_matrix
    from spcp.readers.travel.matrix_cells import NegativeTripError
    from spcp.readers.travel.matrix_names import ContradictionError

    columns = args.matrix_columns and [name.strip() for name in args.matrix_columns.split(",")]
    try:
        reading = read_matrix(
            Source.from_path(args.matrix),
            columns,
            args.matrix_decimal,
            sites=sites,
            sheet=args.matrix_sheet,
            no_way=args.matrix_no_way or (),
        )
    except NegativeTripError as error:
        raise InputError(Joined(error.message, _no_way_hint(error.value))) from None
    except ContradictionError as error:
        hint = msg("In a long table, --matrix-columns FROM,TO,TRIP says which columns to trust.")
        raise InputError(Joined(error.message, hint)) from None
    for finding in reading.findings:
        flag = _FLAG_OF_FINDING.get(finding.kind)
        _print(finding.level, Joined(finding.message, flag and msg("To choose, give {flag}.", flag=flag)))
    if args.matrix_unit and (doubt := reading.against(args.matrix_unit)):
        _print(Level.WARNING, doubt)
    if stand_in := reading.matrix.stand_in:
        _print(Level.WARNING, Joined(stand_in.remark, _no_way_hint(stand_in.value)))
    return reading


def _no_way_hint(value: float) -> Shown:
    # With '=', since argparse would take a negative number for a flag.
    return msg(
        "If it means no way through, give --matrix-no-way={number}.", number=repr(value).removesuffix(".0")
    )


def _print(level: Level, line: Shown) -> None:
    print(f"{level}: {line}", file=sys.stderr)
