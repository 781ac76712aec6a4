"""The sheets of an xlsx, xls or ods workbook, as rows of text."""

import datetime
import io
import re

from spcp.model import InputError
from spcp.readers.archives import Archive, damaged
from spcp.readers.source import Source, check_shape
from spcp.readers.tables.decoding import composed
from spcp.readers.tables.delimited import trimmed

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^<>]*(?<!/)>""")
_ODS_TAG = re.compile(rb"<table:(?:covered-)?table-(row|cell)(?=[\s/>])([^<>]*)>")
_ODS_REPEATED = re.compile(rb"""-repeated=["'](\d{1,18})""")


def read_sheets(source: Source, most_rows: int) -> list[tuple[str, bool, list[list[str]]]]:
    """Each sheet's name, whether it is hidden, and its rows from the first on."""
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    if source.data.startswith(b"PK"):
        _check_extent(Archive(source), most_rows)
    sheets = []
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        for about in workbook.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            check_shape(source.name, last_row + 1, last_column + 1, most_rows)
            rows = [[as_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
            sheets.append((about.name, about.visible != SheetVisibleEnum.Visible, rows))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise InputError(f"{source.name} is locked with a password. Save a copy without one.") from None
    except BaseException:  # A panic in the parser is no Exception.
        if "EncryptedPackage".encode("utf-16-le") in source.data:
            raise InputError(f"{source.name} is locked with a password. Save a copy without one.") from None
        raise damaged(source.name) from None
    return sheets


def as_text(value: object) -> str:
    """A typed value as a spreadsheet would show it: 12, not 12.0."""
    if isinstance(value, str):
        return composed(trimmed(value))
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e17 else repr(float(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def _check_extent(archive: Archive, most_rows: int) -> None:
    """The parser lays a sheet out in full, so one stray cell in the far corner would exhaust the memory."""
    for member in archive.members:
        content = archive.read(member)
        if member == "content.xml":
            for sheet in content.split(b"<table:table "):
                check_shape(archive.name, *_ods_extent(sheet), most_rows)
        if b"sheetData" not in content:
            continue
        rows, columns = 0, b""
        for cell in _FILLED_CELL.finditer(content):
            rows = max(rows, int(cell[2]))
            if (len(cell[1]), cell[1]) > (len(columns), columns):
                columns = cell[1]
        width = sum((letter - 64) * 26**place for place, letter in enumerate(columns.upper()[:5][::-1]))
        check_shape(archive.name, rows, width, most_rows)


def _ods_extent(sheet: bytes) -> tuple[int, int]:
    """Up to the last cell with a value. One tag can stand for any number of repeated rows or cells."""
    row = column = rows = columns = 0
    for kind, attributes in _ODS_TAG.findall(sheet):
        times = int(repeated[1]) if (repeated := _ODS_REPEATED.search(attributes)) else 1
        row, column = (row + times, 0) if kind == b"row" else (row, column + times)
        if b"value" in attributes:
            rows, columns = row, max(columns, column)
    return rows, columns
