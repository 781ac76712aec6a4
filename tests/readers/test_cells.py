"""A workbook's cells as the spreadsheet has them, in each format, written by other libraries."""

import io

import pytest

from spcp.readers import Level
from spcp.readers.tables.grid import read_grid
from tests.readers.helpers import (
    as_xlsx,
    fault,
    finding,
    kinds,
    members,
    positions,
    read,
    source,
    unzipped,
    zipped,
)

ERROR = "#DIV/0!"
HEADER = ["name", "lat", "lon", "population", "need"]


def xlsx(rows, merged=(), hidden=()):
    import openpyxl

    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "R&D <sites>"
    for row in rows:
        book.active.append(row)
    for top, left, bottom, right in merged:
        book.active.merge_cells(None, top, left + 1, bottom, right + 1)
    for row in hidden:
        book.active.row_dimensions[row].hidden = True
    book.save(data)
    return data.getvalue()


def xls(rows, merged=(), hidden=()):
    import xlwt

    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sites")
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            if value == ERROR:
                sheet.row(down).set_cell_error(across, value)
            elif value is not None:
                sheet.write(down, across, value)
    sheet.merged_ranges.extend((top - 1, bottom - 1, left, right) for top, left, bottom, right in merged)
    for row in hidden:
        sheet.row(row - 1).hidden = True
    book.save(data)
    return data.getvalue()


def ods(rows, merged=(), hidden=()):
    from odf import opendocument, table, text

    book, data, sheet = opendocument.OpenDocumentSpreadsheet(), io.BytesIO(), table.Table(name="R&D <sites>")
    spans = {(top, left): (bottom - top + 1, right - left + 1) for top, left, bottom, right in merged}
    for number, values in enumerate(rows, 1):
        row = table.TableRow(visibility="filter" if number in hidden else "visible")
        for across, value in enumerate(values):
            about = (
                {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
            )
            if span := spans.get((number, across)):
                about |= {"numberrowsspanned": span[0], "numbercolumnsspanned": span[1]}
            if value == ERROR:  # As LibreOffice saves it.
                about["stringvalue"] = ""
            cell = table.TableCell() if value is None else table.TableCell(**about)
            if value == ERROR:
                cell.setAttrNS(
                    "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0",
                    "value-type",
                    "error",
                )
            if value is not None:
                cell.addElement(text.P(text=str(value)))
            row.addElement(cell)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(data)
    return data.getvalue()


each_format = pytest.mark.parametrize("write", [xlsx, xls, ods])


def sites(*rest):
    return [HEADER, *([f"S{at}", 10.5 + at / 100, 20.5, *cells] for at, cells in enumerate(rest, 2))]


@each_format
@pytest.mark.parametrize("decimal", [None, ","])
def test_a_stored_number_is_never_read_again_beside_text_that_is(write, decimal):
    reading = read(
        write(sites([1.245], ["1.245"], [312.625], [40])), decimal=decimal, population="population"
    )
    assert reading.draft.population.tolist() == [1.245, 1245, 312.625, 40]
    assert positions(reading)[0] == (10.52, 20.5)


def test_stored_coordinates_do_not_follow_a_decimal_comma():
    rows = [HEADER[:3], ["A", 10.125, 20.125], ["B", "10,25", "20,25"]]
    assert positions(read(xlsx(rows), decimal=",")) == [(10.125, 20.125), (10.25, 20.25)]


@each_format
def test_merged_cells_fill_their_range_but_a_title_and_a_remark_do_not(write):
    rows = [["Site list"], *sites([5, "water"], [6, None], [7, "health"], [8, None]), ["Source: a survey"]]
    reading = read(write(rows, merged=[(1, 0, 1, 4), (3, 4, 4, 4), (5, 4, 6, 4), (7, 0, 7, 4)]))
    assert members(reading.sites) == {"water": {"S2", "S3"}, "health": {"S4", "S5"}}
    assert (finding(reading, "title_rows").rows, finding(reading, "note_rows").rows) == ((1,), (7,))
    assert "E3:E4 and E5:E6" in finding(reading, "merged_cells").message


@each_format
def test_a_header_of_two_rows_with_merged_cells(write):
    rows = [
        ["name", "lat", "lon", "Displaced", None, "Returnees", None],
        [None, None, None, "Women", "Men", "Women", "Men"],
        ["A", 10.5, 20.5, 1, 2, 3, 4],
    ]
    merged = [(1, 0, 2, 0), (1, 1, 2, 1), (1, 2, 2, 2), (1, 3, 1, 4), (1, 5, 1, 6)]
    reading = read(write(rows, merged))
    assert reading.table.names[2:] == [
        "lon",
        "Displaced Women",
        "Displaced Men",
        "Returnees Women",
        "Returnees Men",
    ]
    assert (reading.table.rows.tolist(), "title_rows" in kinds(reading)) == ([3], False)


def test_a_head_count_merged_down_several_sites_is_a_warning():
    found = finding(read(xlsx(sites([900], [None], [70]), merged=[(2, 3, 3, 3)])), "merged_numbers")
    assert (found.level, "D2:D3" in found.message) == (Level.WARNING, True)


@each_format
def test_an_error_is_named_by_its_cell(write):
    data = write(sites([5, "water"], [ERROR, "water"], [7, ERROR]))
    found = finding(read(data), "error_cells")
    assert (found.level, found.rows) == (Level.WARNING, (3, 4))
    assert "D3 (#DIV/0!) and E4 (#DIV/0!)" in found.message
    assert [row[3:] for row in read_grid(source(data)).cells[2:]] == [["", "water"], ["7", ""]]


def test_an_error_saved_as_text_is_no_stratum():
    reading = read("name,lat,lon,need\nA,1.5,2.5,water\nB,1.6,2.5,#REF!\nC,1.7,2.5,food\n")
    assert set(reading.draft.strata) == {"water", "food"}
    assert "D3 (#REF!)" in finding(reading, "error_cells").message


def test_a_formula_that_was_never_calculated_is_reported():
    assert "D3 (=D2*2)" in finding(read(xlsx(sites([5], ["=D2*2"]))), "error_cells").message


def test_a_formula_with_a_saved_result_is_not():
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(sites([5], [])):
            sheet.write_row(at, 0, row)
        sheet.write_formula("D3", "=D2*2", None, 10)
    reading = read(data.getvalue())
    assert (reading.draft.population.tolist(), "error_cells" in kinds(reading)) == ([5, 10], False)


def test_marks_belong_to_their_own_sheet_wherever_it_is_stored():
    parts = unzipped(as_xlsx({"Bad": sites([ERROR]), "Good": sites([5])}))
    parts["xl/other.xml"] = parts.pop("xl/worksheets/sheet1.xml")
    relations = "xl/_rels/workbook.xml.rels"
    parts[relations] = parts[relations].replace(b"/xl/worksheets/sheet1.xml", b"other.xml")
    assert [len(read_grid(source(zipped(parts)), sheet).errors) for sheet in ("Bad", "Good")] == [1, 0]


@each_format
def test_hidden_rows_are_read_and_can_be_left_out(write):
    data = write(sites([1], [2], [3], [4]), hidden=[3, 5])
    reading = read(data, skip_rows=(2,))
    found = finding(reading, "hidden_rows")
    assert (len(reading.draft), found.rows) == (3, (3, 5))
    answered = read(data, **found.answers[0].changes)
    assert (answered.draft.names, "hidden_rows" in kinds(answered)) == (("S4",), False)


def test_the_faulty_workbooks():
    assert fault("typed_decimal.xlsx").draft.population.tolist() == [120, 85, 312.625, 40, 77, 90]
    assert "thousands" not in kinds(fault("typed_decimal.xlsx"))
    strata = fault("merged_cells.xlsx").sites.strata
    assert {name: mask.sum() for name, mask in strata.items()} == {"water": 3, "health": 3}
    named = finding(fault("error_cells.xlsx"), "error_cells").message
    assert "F3 (#REF!), F4 (#VALUE!) and E5 (#DIV/0!)" in named
    assert finding(fault("hidden_rows.xlsx"), "hidden_rows").rows == (3, 4, 5)


def test_the_bare_records_of_excel_2():
    import struct

    def record(code, body):
        return struct.pack("<HH", code, len(body)) + body

    cells = [
        record(4, struct.pack("<HH3xB", down, across, len(value)) + value.encode())
        if isinstance(value, str)
        else record(3, struct.pack("<HH3xd", down, across, value))
        for down, row in enumerate(sites([5]))
        for across, value in enumerate(row)
    ]
    data = record(9, struct.pack("<HH", 2, 0x10)) + b"".join(cells) + record(10, b"")
    assert positions(read(data)) == [(10.52, 20.5)]
