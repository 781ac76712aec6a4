"""CSV that Excel opens: UTF-8 with a byte-order mark, and no cell that it would run."""

import csv
import io
import re

from spcp.exports.table import Cell, Table, as_text

# Apostrophes that are already there get one more, so that reading the file back can take one off.
_LIKE_A_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+([.,][0-9]+)?")


def write(table: Table) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_guarded, table.columns))
    writer.writerows(map(_guarded, row.values()) for row in table.rows())
    return text.getvalue().encode("utf-8-sig")


def _guarded(cell: Cell) -> str:
    text = as_text(cell)
    return f"'{text}" if _LIKE_A_FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text
