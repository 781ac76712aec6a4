"""The ways in which people, Windows and spreadsheets save a table."""

import codecs
import math
import unicodedata

import pytest

from spcp.model import InputError
from spcp.readers.numbers import decimal_mark, parse_number, parse_numbers
from spcp.readers.tables.grid import read_grid
from tests.readers.helpers import (
    BASE_ROWS,
    BASE_TEXT,
    as_csv,
    as_ods,
    as_xls,
    as_xlsx,
    finding,
    kinds,
    positions,
    read,
    source,
    summary,
    typed,
    zipped,
)

COMMAS = [[cell.replace(".", ",") for cell in row] for row in BASE_ROWS]
SAVED = {
    "byte-order mark": codecs.BOM_UTF8 + BASE_TEXT.encode(),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + BASE_TEXT.encode("utf-16-be"),
    "UTF-16 with no mark": BASE_TEXT.encode("utf-16-le"),
    "UTF-32": BASE_TEXT.encode("utf-32"),
    "Arabic Windows": BASE_TEXT.replace("É", "é").encode("cp1256"),
    "decomposed accents": unicodedata.normalize("NFD", BASE_TEXT),
    "old Mac line ends": BASE_TEXT.replace("\n", "\r"),
    "semicolons and decimal commas": as_csv(COMMAS, delimiter=";"),
    "quoted decimal commas": as_csv(COMMAS),
    "bars": as_csv(BASE_ROWS, delimiter="|"),
    "declared separator": "sep=;\n" + as_csv(BASE_ROWS, delimiter=";"),
    "padded cells": BASE_TEXT.replace(",", "\xa0, "),
    "titles": "Sites, round 3\nSource: field team\n\n" + BASE_TEXT,
    "blank rows": BASE_TEXT.replace("\n", "\n,,,,,,,\n\n"),
    "empty columns": as_csv([["", *row, "", ""] for row in BASE_ROWS]),
    "a total": BASE_TEXT + "Grand total,,,,16100,9,8,4\n",
    "a total of every column": BASE_TEXT + "Total,,173.9725,1.1,16100,9,8,4\n",
    "a remark": BASE_TEXT + "\nSource: field team\n",
    "two files joined": BASE_TEXT.replace("007,", ",".join(BASE_ROWS[0]) + "\n007,"),
    "IDs as formulas": as_csv([BASE_ROWS[0], *([f'="{row[0]}"', *row[1:]] for row in BASE_ROWS[1:])]),
    "grouped thousands": BASE_TEXT.replace(",1240,", ',"1,240",'),
    "thousands with a point": BASE_TEXT.replace(",1240,", ",1.240,"),
    "typographic minus": BASE_TEXT.replace(",-", ",−"),
    "zipped": zipped({"export/sites.csv": BASE_TEXT, "__MACOSX/._sites.csv": "x", "readme.txt": "Hello"}),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_way_of_saving_changes_nothing(way):
    expected = BASE_TEXT.replace("É", "é") if way == "Arabic Windows" else BASE_TEXT
    reading = read(SAVED[way])
    assert summary(reading) == summary(read(expected))
    assert (reading.rows, reading.sites.left_out) == (12, ())


@pytest.mark.parametrize("save", [as_xls, as_ods, lambda rows: as_xlsx({"Sites": rows})])
def test_each_kind_of_workbook_is_read_whatever_its_name(save):
    assert summary(read(save(typed(BASE_ROWS)))) == summary(read(BASE_TEXT))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["São João", "Peñón", "Mare d’Oulafé"]),
        ("mac_roman", ["Tébarkouré", "Gaïndébou", "Sèguel-Forêt"]),
        ("cp850", ["Tébarkouré", "Gaïndébou", "Sèguel-Forêt"]),
        ("cp1256", ["وادي السرنوف", "الزعتري", "حلب"]),
        ("cp1251", ["Харків", "Одеса", "Запоріжжя"]),
        ("cp1250", ["Łódź", "Przemyśl", "Chełm"]),
        ("cp1254", ["Şanlıurfa", "Kahramanmaraş", "Elazığ"]),
    ],
)
def test_a_code_page_is_recognised_and_shown(encoding, names):
    reading = read(as_csv([["name", "lat", "lon"], *([name, 1, 2] for name in names)]).encode(encoding))
    assert list(reading.sites.names) == names
    assert finding(reading, "encoding").choice == "encoding"


def test_two_encodings_in_one_line_are_both_read():
    reading = read("name,area,lat,lon\nZémio,".encode() + "Pendé,1,2\n".encode("cp1252"))
    assert (reading.sites.names, reading.sites.extra["area"]) == (("Zémio",), ("Pendé",))


def test_the_planner_can_overrule_the_encoding():
    assert read("name,lat,lon\nΑθήνα,1,2\n".encode("cp1253"), encoding="windows-1253").sites.names == (
        "Αθήνα",
    )


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    reading = read('sep=,\nTitle\n\nname,note,lat,lon\nA,"two\nlines",1,2\n\nB,,,\nC,,1,2\n')
    assert finding(reading, "no_position").rows == (6,)


def test_a_workbook_that_starts_lower_down_keeps_its_row_numbers():
    rows = [[], [], [None, "name", "lat", "lon"], [None, "A", 1.5, 2.5], [None, "B", None, 2.5]]
    assert finding(read(as_xlsx({"Sites": rows})), "no_position").rows == (5,)


def test_a_header_of_two_rows_takes_merged_names_from_the_upper_one():
    reading = read("Site,GPS,,Population\n,Latitude,Longitude,\nA,1.5,2.5,30\n")
    assert (reading.sites.names, positions(reading), reading.sites.population[0]) == (
        ("A",),
        [(1.5, 2.5)],
        30,
    )


def test_with_no_header_the_order_is_asked():
    reading = read(as_csv(BASE_ROWS[1:]))
    answers = finding(reading, "coordinate_order").answers
    assert reading.questions
    answered = read(as_csv(BASE_ROWS[1:]), **answers[0].changes)
    base = read(BASE_TEXT)
    assert summary(base)[:3] == (answered.sites.ids, answered.sites.names, positions(answered))


def test_with_no_header_a_longitude_above_90_settles_the_order():
    assert positions(read("A,101.5,2.5\nB,101.6,2.6\n")) == [(2.5, 101.5), (2.6, 101.6)]


def test_a_stray_quote_swallows_no_rows():
    reading = read('name,lat,lon\n"Big well,1,2\nB,1.1,2\n"C",1.2,2\n')
    assert reading.sites.names == ('"Big well', "B", "C")


def test_a_row_shifted_by_an_unquoted_comma_is_left_out():
    reading = read("name,lat,lon,water\nA,1,2,1\nCamp 3,4,1.1,2,\nC,1.2,2,1\n")
    assert (reading.sites.names, finding(reading, "extra_cells").rows) == (("A", "C"), (3,))


def test_decimal_commas_between_commas_are_not_solved():
    with pytest.raises(InputError, match="No row"):
        positions(read("name,lat,lon\nA,14,81,-0,61\nB,14,67,-0,60\n"))


def test_a_site_called_total_stays_a_site():
    assert read("name,lat,lon\nA,1,2\nB,1.1,2\nTotal,1.2,2\n").sites.names == ("A", "B", "Total")


def test_a_guarded_cell_loses_only_its_guard():
    reading = read("id,name,lat,lon\n'-1,'=1+1,1,2\n2,'t Zand,1,2\n")
    assert (reading.sites.ids, reading.sites.names) == (("-1", "2"), ("=1+1", "'t Zand"))


def test_two_sheets_of_sites_are_asked_about():
    sheets = {"March": typed(BASE_ROWS), "April": typed(BASE_ROWS[:4])}
    answers = finding(read(as_xlsx(sheets)), "sheet").answers
    assert read(as_xlsx(sheets)).questions
    assert len(read(as_xlsx(sheets), **answers[1].changes).sites) == 3
    assert len(read(as_xlsx(sheets, hidden=["March"])).sites) == 3


def test_columns_of_one_name_are_both_carried():
    assert dict(read("name,lat,lon,note,note\nA,1,2,p,q\n").sites.extra) == {
        "note": ("p",),
        "note (2)": ("q",),
    }


def test_a_grid_keeps_every_cell_as_text():
    grid = read_grid(source("id;007\n\nNA;1,5\n"))
    assert (grid.cells, grid.rows) == ([["id", "007"], ["NA", "1,5"]], [1, 3])


@pytest.mark.parametrize(
    ("cell", "mark", "value"),
    [
        ("1,240", ".", 1240),
        ("1,240", ",", 1.24),
        ("1.240", ",", 1240),
        ("0,240", ".", 0.24),
        ("14,5", ".", 14.5),
        ("1 240,5", ".", 1240.5),
        ("1.240.300", ".", 1240300),
        ("1'240.5", ",", 1240.5),
        ("12,34,567", ".", 1234567),
        ("١٤٫٥", ".", 14.5),
        ("１４．５", ".", 14.5),
        ("(0.5)", ".", -0.5),
        ("0.5-", ".", -0.5),
        ("1.2E+03", ".", 1200),
    ],
)
def test_numbers_as_they_are_written(cell, mark, value):
    assert parse_number(cell, mark) == parse_numbers([cell], mark)[0] == value


@pytest.mark.parametrize("cell", ["", "NA", "inf", "nan", "1e999", "1_000", "12 km", "1.2.3", "#DIV/0!"])
def test_what_is_no_number_is_nan(cell):
    assert math.isnan(parse_number(cell))
    assert math.isnan(parse_numbers([cell])[0])


def test_the_decimal_mark_is_told_only_by_cells_that_prove_it():
    assert [decimal_mark(cells) for cells in (["1,240", "7"], ["1,240", "2,5"], ["1,240,000"])] == [
        None,
        ",",
        ".",
    ]


def test_a_guessed_thousands_mark_is_shown_and_can_be_overruled():
    text = "name,lat,lon,pop\nA,1,2,1.240\n"
    assert "thousands" in kinds(read(text))
    assert read(text, decimal=".").sites.population[0] == 1.24
