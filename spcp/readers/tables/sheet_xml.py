"""The extent and the marks of the sheets in an xlsx or ods file, which the parser of values does not give.

The XML is scanned with patterns, since parsing every cell a second time would double the wait.
"""

import posixpath
import re
from collections.abc import Iterator
from html import unescape

from spcp.readers.archives import Archive
from spcp.readers.source import check_cells, check_shape
from spcp.readers.tables.marks import CellError, Marks, Merged

_ATTRIBUTE = re.compile(rb"""\s(?:[\w.-]+:)?([\w-]+)=(["'])(.*?)\2""", re.DOTALL)
_TAG_BODY = rb"""((?:[^<>"']++|"[^<"]*+"|'[^<']*+')*+)>"""
_SHEET = re.compile(rb"<(?:\w+:)?sheet(?=\s)" + _TAG_BODY)
_RELATION = re.compile(rb"<(?:\w+:)?Relationship(?=\s)" + _TAG_BODY)
_ROW = re.compile(rb"<(?:\w+:)?row(?=[\s/>])([^<>]*)>")
_CELL = re.compile(rb"<(?:\w+:)?c(?=[\s/>])([^<>]*)>")
_VALUE = re.compile(rb"<(?:\w+:)?(?:v|t)(?:\s[^<>]*)?>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f(?=[\s/>])[^<>]*>([^<]*)")
_MAY_BE_FAULTY = re.compile(rb"""t=["']e["']|f>\s*+(?!<(?:\w+:)?v>[^<])""")
_MAY_BE_HIDDEN = re.compile(rb"""hidden=["'][1t]|ht=["']0["']""")
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^<>]*(?<!/)>""")

_ODS_TABLE = re.compile(rb"<table:table(?=\s)" + _TAG_BODY)
_ODS_TAG = re.compile(rb"<table:(?:covered-)?table-(row|cell)(?=[\s/>])" + _TAG_BODY)
_ODS_REPEATED = re.compile(rb"""-repeated=["'](\d{1,18})""")
_ODS_HIDDEN = re.compile(rb"""visibility=["'](?:collapse|filter)""")
_ODS_ERROR = re.compile(rb"""value-type=["']error""")
_ODS_TEXT = re.compile(rb"\s*<text:p>([^<]+)")


def read_marks(archive: Archive, most_rows: int) -> dict[str, Marks]:
    """By sheet name. Refuses a sheet past the limits, which the parser of values would lay out in full."""
    archive.check_whole()
    names = _xlsx_names(archive)
    marks: dict[str, Marks] = {}
    cells = 0
    for member in archive.members:
        content = archive.read(member)
        extents = [_xlsx_extent(content)] if b"sheetData" in content else []
        if member == "content.xml":
            extents += [_ods_extent(sheet) for _, sheet in _parts(_ODS_TABLE, content)]
        for rows, columns in extents:
            cells += rows * columns
            check_shape(archive.name, rows, columns, most_rows)
            check_cells(archive.name, cells)
        if member == "content.xml":
            for tag, sheet in _parts(_ODS_TABLE, content):
                marks[_attributes(tag).get("name", "")] = _ods_marks(sheet, most_rows)
        elif member.lower() in names:
            marks[names[member.lower()]] = _xlsx_marks(content)
    return marks


def _attributes(tag: bytes) -> dict[str, str]:
    return {name.decode(): _text(value) for name, _, value in _ATTRIBUTE.findall(tag)}


def _text(data: bytes) -> str:
    return unescape(data.decode(errors="replace"))


def _whole(text: str | None, otherwise: int) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 18 else otherwise


def _parts(opening: re.Pattern[bytes], content: bytes) -> Iterator[tuple[bytes, bytes]]:
    """The attributes of each opening tag, and everything from it to the next."""
    tags = opening.finditer(content)
    tag = next(tags, None)
    while tag:
        following = next(tags, None)
        yield tag[1], content[tag.end() : following.start() if following else None]
        tag = following


def _column_count(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters.upper()[:5][::-1]))


def _xlsx_names(archive: Archive) -> dict[str, str]:
    """The name of the sheet that each member holds."""
    book, relations = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
    if book not in archive.members or relations not in archive.members:
        return {}
    members = {
        each.get("Id"): posixpath.normpath(posixpath.join("/xl", each.get("Target", "")))[1:].lower()
        for each in map(_attributes, _RELATION.findall(archive.read(relations)))
    }
    sheets = map(_attributes, _SHEET.findall(archive.read(book)))
    return {members.get(each.get("id"), ""): each.get("name", "") for each in sheets}


def _xlsx_extent(sheet: bytes) -> tuple[int, int]:
    rows, columns = 0, b""
    for cell in _FILLED_CELL.finditer(sheet):
        rows = max(rows, int(cell[2]))
        if (len(cell[1]), cell[1]) > (len(columns), columns):
            columns = cell[1]
    return rows, _column_count(columns.decode())


def _xlsx_marks(sheet: bytes) -> Marks:
    """Without the merged ranges, which the parser of values gives for this format."""
    marks, number = Marks(), 0
    if not _MAY_BE_HIDDEN.search(sheet) and not _MAY_BE_FAULTY.search(sheet):
        return marks
    for tag, row in _parts(_ROW, sheet):
        about = _attributes(tag)
        number = _whole(about.get("r"), number + 1)
        if about.get("hidden") in ("1", "true") or about.get("ht") == "0":
            marks.hidden_rows.add(number)
        if _MAY_BE_FAULTY.search(row):
            marks.errors += _xlsx_errors(row, number)
    return marks


def _xlsx_errors(row: bytes, number: int) -> Iterator[CellError]:
    count = 0
    for tag, cell in _parts(_CELL, row):
        about = _attributes(tag)
        count = max(_column_count(about.get("r", "").rstrip("0123456789")), 0) or count + 1
        value = _VALUE.search(cell)
        if about.get("t") == "e":
            yield CellError(number, count - 1, _text(value[1]) if value else "#")
        elif not value and about.get("t") != "str" and (formula := _FORMULA.search(cell)):
            yield CellError(number, count - 1, f"={_text(formula[1])}")


def _ods_tags(sheet: bytes) -> Iterator[tuple[re.Match[bytes], range, range]]:
    """Each row or cell, with the rows and columns that it stands for: one tag can be repeated at will."""
    rows, columns = range(1), range(0)
    for tag in _ODS_TAG.finditer(sheet):
        times = int(repeated[1]) if (repeated := _ODS_REPEATED.search(tag[2])) else 1
        if tag[1] == b"row":
            rows, columns = range(rows.stop, rows.stop + times), range(0)
        else:
            columns = range(columns.stop, columns.stop + times)
        yield tag, rows, columns


def _ods_extent(sheet: bytes) -> tuple[int, int]:
    """Up to the last cell with a value."""
    height = width = 0
    for tag, rows, columns in _ods_tags(sheet):
        if b"value" in tag[2]:
            height, width = rows.stop - 1, max(width, columns.stop)
    return height, width


def _ods_marks(sheet: bytes, most_rows: int) -> Marks:
    marks = Marks()
    if not any(sign in sheet for sign in (b"visibility=", b"-spanned=", b"error")):
        return marks
    for tag, rows, columns in _ods_tags(sheet):
        if tag[1] == b"row" and _ODS_HIDDEN.search(tag[2]):
            marks.hidden_rows.update(range(rows.start, min(rows.stop, most_rows + 1)))
        elif _ODS_ERROR.search(tag[2]):
            text = _text(shown[1]) if (shown := _ODS_TEXT.match(sheet, tag.end())) else "#"
            marks.errors += [CellError(row, column, text) for row in rows for column in columns]
        elif b"-spanned=" in tag[2] and b"value" in tag[2]:
            about = _attributes(tag[2])
            down, across = (_whole(about.get(f"number-{way}-spanned"), 1) for way in ("rows", "columns"))
            if down * across > 1:
                marks.merged += [
                    Merged(row, columns.start, row + down - 1, columns.start + across - 1) for row in rows
                ]
    return marks
