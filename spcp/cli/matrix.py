"""The flags for the planner's own matrix of trips."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace

from spcp.model import InputError
from spcp.project import Inputs
from spcp.readers import Source
from spcp.travel import TravelMatrix
from spcp.travel.matching import match, oriented
from spcp.travel.matrix import UNITS, UNKNOWN_UNIT

MATRIX_FLAGS = ("matrix", "matrix_origins", "matrix_unit", "matrix_columns", "matrix_decimal")


def add_matrix_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("travel by a matrix").add_argument
    add("--matrix", metavar="FILE", help="a wide or long table of trips, matched to the sites by ID")
    add("--matrix-origins", choices=["sites", "centers"], help="what its rows, or origins, are")
    add("--matrix-unit", choices=[unit for unit in UNITS if unit != UNKNOWN_UNIT], help="what it is in")
    add("--matrix-columns", metavar="FROM,TO,TRIP", help="the three columns of a long table")
    add("--matrix-decimal", choices=[".", ","], metavar="MARK", help="its decimal mark, . or ,")


def with_matrix(args: Namespace, inputs: Inputs) -> Inputs:
    from spcp.readers.travel.matrix import read_matrix

    matrix = inputs.travel
    if args.matrix:
        columns = args.matrix_columns and [name.strip() for name in args.matrix_columns.split(",")]
        reading = read_matrix(Source.from_path(args.matrix), columns, args.matrix_decimal)
        for finding in reading.findings:
            _print(finding.level, finding.message)
        matrix = oriented(reading.matrix, inputs.sites)
    elif args.matrix_columns or args.matrix_decimal:
        raise InputError("--matrix-columns and --matrix-decimal say how to read a file. Give --matrix too.")
    assert isinstance(matrix, TravelMatrix)
    if args.matrix_origins:
        matrix = replace(matrix, from_centers=args.matrix_origins == "centers")
    if args.matrix_unit:
        matrix = replace(matrix, value_unit=args.matrix_unit)
    matched = match(matrix, inputs.sites)
    if not args.matrix_origins:
        side = "centers" if matrix.from_centers else "sites"
        _print("note", f"The matrix's origins are taken as the {side} (--matrix-origins).")
    if matrix.unit == UNKNOWN_UNIT:
        _print("warning", f"{matrix.file_name} does not say what its numbers are in. Give --matrix-unit.")
    for warning in matched.warnings:
        _print("warning", warning)
    return replace(inputs, sites=matched.sites, travel=matrix)


def _print(level: str, line: object) -> None:
    print(f"{level}: {line}", file=sys.stderr)
