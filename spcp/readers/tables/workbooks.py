"""The sheets of an xlsx, xls or ods workbook, as rows of text."""

import datetime
import io
from decimal import Decimal
from typing import Any

from spcp.model import InputError
from spcp.readers.archives import Archive, damaged, locked
from spcp.readers.numbers import Stored
from spcp.readers.source import Source, check_cells, check_shape
from spcp.readers.tables.decoding import composed
from spcp.readers.tables.delimited import trimmed
from spcp.readers.tables.marks import CellError, Marks, Merged, Sheet
from spcp.readers.tables.sheet_xml import read_marks


def read_sheets(source: Source, most_rows: int) -> list[Sheet]:
    if source.data.startswith(b"PK"):
        return _calamine_sheets(source, read_marks(Archive(source), most_rows), most_rows)
    # Only xlrd tells of an xls file's errors and hidden rows. Each library reads files that the other cannot.
    try:
        return _xlrd_sheets(source, most_rows)
    except InputError:
        raise
    except Exception:
        return _calamine_sheets(source, {}, most_rows)


def as_text(value: object) -> str:
    """A typed value as a spreadsheet would show it: 12, not 12.0."""
    if isinstance(value, str):
        return value if isinstance(value, Stored) else composed(trimmed(value))
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e17 else Stored(repr(float(value)))
    if isinstance(value, Decimal):
        return str(int(value)) if value == value.to_integral_value() else as_text(float(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def _calamine_sheets(source: Source, marks: dict[str, Marks], most_rows: int) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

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
            own = marks.get(about.name, Marks())
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
                own.merged.append(Merged(top + 1, left, bottom + 1, right))
            sheets.append(Sheet(about.name, about.visible != SheetVisibleEnum.Visible, rows, own))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise locked(source.name) from None
    except BaseException:  # A panic in the parser is no Exception.
        encrypted = "EncryptedPackage".encode("utf-16-le") in source.data
        raise (locked if encrypted else damaged)(source.name) from None
    return sheets


def _xlrd_sheets(source: Source, most_rows: int) -> list[Sheet]:
    import xlrd

    # Formatting, which holds the hidden rows, is not kept in the oldest files.
    formatted = source.data.startswith(b"\xd0\xcf")
    sheets, cells = [], 0
    with xlrd.open_workbook(
        file_contents=source.data,
        logfile=io.StringIO(),
        formatting_info=formatted,
        on_demand=True,
        ragged_rows=True,
    ) as book:
        for sheet in book:
            cells += sheet.nrows * sheet.ncols
            check_shape(source.name, sheet.nrows, sheet.ncols, most_rows)
            check_cells(source.name, cells)
            errors = [
                CellError(
                    down + 1, across, xlrd.error_text_from_code.get(sheet.cell_value(down, across), "#")
                )
                for down in range(sheet.nrows)
                for across, kind in enumerate(sheet.row_types(down))
                if kind == xlrd.XL_CELL_ERROR
            ]
            merged = [Merged(top + 1, left, end, right - 1) for top, end, left, right in sheet.merged_cells]
            hidden = {down + 1 for down, about in sheet.rowinfo_map.items() if about.hidden}
            rows = [[_xls_text(cell, book.datemode) for cell in row] for row in sheet.get_rows()]
            rows = [row + [""] * (sheet.ncols - len(row)) for row in rows]
            sheets.append(Sheet(sheet.name, bool(sheet.visibility), rows, Marks(errors, merged, hidden)))
    return sheets


def _xls_text(cell: Any, date_mode: int) -> str:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_958_466:  # up to the year 9999
        moment = xlrd.xldate_as_datetime(cell.value, date_mode)
        return as_text(moment if cell.value >= 1 else moment.time())
    return as_text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
