"""Matrices as routing programs export them, through the command line."""

import json

import openpyxl
import pandas as pd
import pyogrio
import pytest

from spcp.cli import main
from spcp.readers import Source
from spcp.readers.travel.matrix import read_matrix
from tests.support.files import ROOT, shared

FAULTS = ROOT / "tests" / "faults" / "travel"


@pytest.fixture
def solve(capsys):
    def run(sites, matrix, *flags, p=1):
        files = [FAULTS / sites, "--matrix", FAULTS / matrix] if sites else ["--matrix", FAULTS / matrix]
        code = main(["solve", *map(str, files), "-p", str(p), "--json", *flags])
        printed = capsys.readouterr()
        return (json.loads(printed.out) if code == 0 else None), printed.err

    return run


@pytest.mark.parametrize(
    ("sites", "matrix", "birch", "unit"),
    [
        ("numbered_sites.csv", "od_lines_name.csv", "3", "min"),
        ("three_sites.csv", "od_lines_name.csv", "Birch", "min"),
        (None, "od_lines_name.csv", "Birch", "min"),
        ("three_sites.csv", "od_lines_oid.csv", "Birch", "units"),
        ("numbered_sites.csv", "od_lines_oid.csv", "3", "units"),
        ("three_sites.csv", "time_m.csv", "Birch", "min"),
        ("three_sites.csv", "wait_first.csv", "Birch", "units"),
    ],
)
def test_birch_is_the_center_and_the_worst_trip_is_12(solve, sites, matrix, birch, unit):
    plan, _ = solve(sites, matrix)
    assert (plan["centers"], plan["objective"], plan["unit"]) == ([birch], 12, unit)


def test_row_numbers_that_the_planner_insists_on_are_used_with_the_contradiction_shown(solve):
    flag = "--matrix-columns=OriginID,DestinationID,Total_Minutes"
    plan, said = solve("numbered_sites.csv", "od_lines_name.csv", flag)
    assert plan["centers"] == ["2"]
    assert "warning: In od_lines_name.csv the ID 1 is 'Aspen', but among your sites it is 'Cedar'" in said


def test_one_column_can_be_named_for_both_ends(solve):
    plan, _ = solve("three_sites.csv", "od_lines_name.csv", "--matrix-columns=Name,Name,Total_Minutes")
    assert plan["centers"] == ["Birch"]


@pytest.mark.parametrize(
    ("matrix", "huge"), [("no_way_9999.csv", "9999"), ("no_way_huge.csv", "4294967.295")]
)
def test_a_huge_number_is_warned_of_with_the_flag_that_reads_it_as_no_way(solve, matrix, huge):
    flag = f"--matrix-no-way={huge}"
    plan, said = solve("three_sites.csv", matrix)
    assert plan["objective"] == float(huge) and flag in said
    plan, said = solve("three_sites.csv", matrix, flag)
    assert plan is None and "Cedar" in said and "2 " in said
    plan, said = solve("three_sites.csv", matrix, flag, p=2)
    assert plan["objective"] == 10 and "Cedar" in plan["centers"] and flag not in said


def test_a_negative_number_is_refused_with_the_flag_that_reads_it_as_no_way(solve, tmp_path):
    (tmp_path / "m.csv").write_text((FAULTS / "no_way_9999.csv").read_text().replace("9999", "-1"))
    plan, said = solve("three_sites.csv", tmp_path / "m.csv", p=2)
    assert plan is None and "--matrix-no-way=-1" in said
    assert solve("three_sites.csv", tmp_path / "m.csv", "--matrix-no-way=-1", p=2)[0]["objective"] == 10


def test_an_error_cell_is_refused_by_its_name(solve):
    plan, said = solve(None, "error_cell_matrix.xlsx")
    book = openpyxl.load_workbook(FAULTS / "error_cell_matrix.xlsx", data_only=True)
    (cell,) = (cell for row in book.active for cell in row if cell.value == "#REF!")
    assert plan is None and f"#REF! in cell {cell.coordinate}" in said


def test_a_table_in_a_geopackage_gives_its_two_trips():
    path = FAULTS / "matrix_table.gpkg"
    matrix, rows = read_matrix(Source.from_path(path)).matrix, pyogrio.read_dataframe(path).to_numpy()
    found = [matrix.values[matrix.origins.index(a), matrix.destinations.index(b)] for a, b, _ in rows]
    assert found == rows[:, 2].tolist() and len(found) == 2


def test_a_length_chosen_for_a_time_is_warned_of(solve):
    assert (
        "are times, which are never in metres" in solve("three_sites.csv", "time_m.csv", "--matrix-unit=m")[1]
    )


def test_accessmods_referral_table_gives_the_best_center_by_pandas(solve):
    matrix = shared("rasters/accessmod_malawi/accessmod_referral_times.csv")
    plan, _ = solve(matrix.with_name("facilities.csv"), matrix)
    worst = pd.read_csv(matrix).groupby("to__name").time_m.max()
    assert (plan["objective"], plan["unit"]) == (worst.min(), "min")
    assert plan["centers"] == [worst.idxmin()]
