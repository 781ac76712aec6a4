import io

import numpy as np
import openpyxl
import pytest

from spcp import InputError
from spcp.readers import Source
from spcp.readers.travel.matrix import read_matrix

TRIPS = {("1", "1"): 0, ("1", "2"): 5.5, ("2", "1"): 7, ("2", "2"): 0}


def read(text, name="m.csv", **options):
    return read_matrix(Source(name, text.replace(" / ", "\n").encode()), **options)


def pairs(matrix):
    return {
        (origin, destination): matrix.values[row, column]
        for row, origin in enumerate(matrix.origins)
        for column, destination in enumerate(matrix.destinations)
    }


def said(reading, kind):
    return next(finding for finding in reading.findings if finding.kind == kind)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("ID,2,1 / 1,5.5,0 / 2,0,7", "units"),
        ('"","1","2" / "1",0,5.5 / "2",7,0', "units"),
        ('"1","2" / "1",0,5.5 / "2",7,0', "units"),
        ("Trips in March /  / from/to (km);1;2 / 1;0;5,5 / 2;7;0", "km"),
        ("id,name,1,2 / 1,Ayo,0,5.5 / 2,Bel,7,0", "units"),
        ("id,1,2,Grand Total,Remarks / 1,0,5.5,5.5,seen / 2,7,0,7,seen / Total,7,5.5,12.5,", "units"),
        ("InputID,TargetID,Distance / 1,2,5.5 / 2,1,7", "units"),
        ("FROM_ID,TO_ID,DURATION_H,DIST_KM / 1,1,0,0 / 1,2,5.5,99 / 2,1,7,99 / 2,2,0,0", "h"),
        (
            "fid,origin_id,destination_id,entry_cost,network_cost,total_cost / 1,1,2,1,4.5,5.5 / 2,2,1,1,6,7",
            "units",
        ),
        ("destination,origin,seconds / 2,1,5.5 / 1,2,7", "s"),
        ("origine;destination;durée (minutes) / 1;2;5,5 / 2;1;7", "min"),
        ("a,b,c / 1,1,0 / 1,2,5.5 / 2,1,7 / 2,2,0", "units"),
        ("from_name,from_id,to_name,to_id,time_min / A,1,B,2,5.5 / B,2,A,1,7 / B,2,A,1,7", "min"),
    ],
    ids=[
        "QGIS",
        "R",
        "R with no corner",
        "title",
        "names",
        "totals",
        "QGIS long",
        "ORS",
        "QNEAT3",
        "order",
        "French",
        "any",
        "repeat",
    ],
)
def test_the_shapes_that_tools_export(text, unit):
    matrix = read(text).matrix
    assert (pairs(matrix), matrix.unit) == (TRIPS, unit)


def test_headers_that_are_ids_do_not_make_a_table_long():
    matrix = read("origin,Center A,Center B / Site A,1,2 / Site B,3,4").matrix
    assert matrix.values.tolist() == [[1, 2], [3, 4]]


def test_a_workbook():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in [["Travel"], [None, 1, 2], [1, 0, 5.5], [2, 7, 0]]:
        book.active.append(row)
    book.save(data)
    assert pairs(read_matrix(Source("m.xlsx", data.getvalue())).matrix) == TRIPS


def test_the_columns_can_be_chosen():
    text = "FROM_ID,TO_ID,DURATION_H,DIST_KM / 1,2,1,7 / 2,1,1,5.5"
    matrix = read(text, columns=["TO_ID", "FROM_ID", "DIST_KM"]).matrix
    assert (pairs(matrix), matrix.unit) == (TRIPS, "km")


@pytest.mark.parametrize("blank", ["", "NULL", "NA", "Inf", "-"])
def test_blank_is_no_way_through_and_is_reported(blank):
    reading = read(f"id,a,b / a,0,{blank} / b,3,0")
    assert reading.matrix.values.tolist() == [[0, np.inf], [3, 0]]
    assert "from a to b" in said(reading, "blank").message


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        ("id,a,b,c / a,0,1,2 / b,,0,3 / c,,,0", "blank", "one way only"),
        ("from,to,min / a,b,1 / A.,c,2 / b,a,1", "spelling", "'a' and 'A.'"),
        ("id,a,b / a,0,0 / b,3,0", "zeros", "from a to b"),
        ("id,a,b / a,4,1 / b,3,0", "own-trips", "not 0 for a"),
        ('id,a,b / a,0,"1,240" / b,3,0', "decimal", "read as 1240"),
        ("id,a,b,c / a,0,1,2 / b,1,0,3 / c,1", "short-rows", "row 4"),
    ],
)
def test_what_may_be_a_mistake_gets_a_warning(text, kind, words):
    finding = said(read(text), kind)
    assert finding.level == "warning" and words in finding.message


@pytest.mark.parametrize(
    ("name", "unit"), [("trips_km.csv", "km"), ("m.csv", "units"), ("within_30min.csv", "units")]
)
def test_the_files_name_gives_the_unit_only_when_it_is_plain(name, unit):
    assert read("id,a / b,1", name).matrix.unit == unit


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,a,b / a,0,-1 / b,3,0", "'-1' in row 2, under 'b'"),
        ("id,a,b / a,0,1 / b,far,0", "'far' in row 3, under 'a'"),
        ("id,a,b / a,0,1 / b,2,0 / a,0,3", "more than one row for 'a'"),
        ("id,a,a / a,0,1 / b,2,0", "more than one column for 'a'"),
        ("id,a,b / a,0,1 / ,2,0", "lacks an ID in row 3"),
        ("from,to,min / a,b,1 / b,a,2 / a,b,3", "from a to b, in rows 2 and 4"),
        ("0,1,2 / 1,0,3 / 2,3,0", "never matched by position"),
        ('{"code": "Ok", "durations": [[0, 1], [1, 0]]}', "never matched by position"),
        ("a,a,0 / a,b,1 / b,a,2 / b,b,0", "no header"),
        ("1,1,0 / 1,2,1 / 2,1,2 / 2,2,0 / 3,1,4", "no header"),
        ("InputID,MEAN,STDDEV,MIN,MAX / a,2,1,1,3", "only a summary"),
        ("id,a,b / a,0,#N/A / b,3,0", "#N/A in cell C2"),
        ("id,,a,b,c / a,,0,1,#REF! / b,,3,0,#REF!", "#REF! in cell E2"),
        ("id,a,#REF! / a,0,1 / b,3,0", "#REF! in cell C1"),
        ("from,to,min / a,b,1 / #NAME?,a,2", "in cell A3"),
        ("from,to,min / a,b,", "holds no trips"),
        ("id / a", "not a matrix"),
    ],
)
def test_faults_are_refused_with_their_place(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize("leading", [",site / 0,A / 1,B", "no,district,site / 1,North,A / 2,North,B"])
def test_row_numbers_before_a_wide_matrix_are_not_its_origins(leading):
    header, first, second = leading.split(" / ")
    reading = read(f"{header},B,A / {first},5.5,0 / {second},0,7")
    assert pairs(reading.matrix) == {("A", "A"): 0, ("A", "B"): 5.5, ("B", "A"): 7, ("B", "B"): 0}
    assert "'site'" in str(said(reading, "side-column").message)
