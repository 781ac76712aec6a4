"""Text to rows of cells: the separator, quotes, and what spreadsheets add when they save."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from spcp.model import InputError
from spcp.readers.source import MAX_CELLS, MAX_FILE_BYTES, check_shape

# In order of preference: a comma is the likeliest to stand inside a cell.
SEPARATORS = ("\t", ";", "|", ",")
_SAMPLE_LINES = 300
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_GUARDED = re.compile(r"'(?='*[=+\-@\t\r])")
_AS_FORMULA = re.compile(r'="([^"]*)"')
_PADDING = " \t\r\n\xa0\u202f\u2009\u3000\u200b\u200e\u200f\u202a\u202b\u202c\ufeff\x1a"

# A polygon in one cell can pass the module's own limit.
csv.field_size_limit(MAX_FILE_BYTES)


def split(text: str, name: str, separator: str | None, most_rows: int) -> tuple[list[list[str]], str]:
    """Every row, blank ones included, and the separator used."""
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], separator or declared[1]
    if separator is not None and (len(separator) != 1 or separator in '"\r\n'):
        raise InputError(f"The separator is '{separator}'. Give one character, such as , or ; or a tab.")
    text = text.rstrip("\0\x1a\r\n")
    if 0 < text.count("\0") < 4 and (line := text.count("\n", 0, text.index("\0"))):
        raise InputError(
            f"{name} holds a NUL character on line {line + 1}. Remove it, or export the file again."
        )
    if "\0" in text:
        raise InputError(
            f"{name} is not a kind of file that can be read, or is damaged. Give a table (CSV, Excel, ODS) "
            "or a GIS file (GeoJSON, GeoPackage, zipped shapefile, KML, KMZ, GPX)."
        )
    separator = separator or _separator(text)
    if separator != " " and text.count(separator) > MAX_CELLS:
        check_shape(name, MAX_CELLS, 2, MAX_CELLS)
    rows = list(islice(_records(text, separator), most_rows + 1))
    check_shape(name, len(rows), max(map(len, rows), default=0), most_rows)
    rows = [[cell.strip(_PADDING) for cell in row] for row in rows]
    if _GUARDED.search(text) or '="' in text:
        rows = [[_unguarded(cell) if cell[:1] in "'=" else cell for cell in row] for row in rows]
    return rows, separator


def trimmed(cell: str) -> str:
    return cell.strip(_PADDING)


def _unguarded(cell: str) -> str:
    """Undoes the two ways to keep a spreadsheet from computing a cell: '=1+1 and ="001"."""
    if formula := _AS_FORMULA.fullmatch(cell):
        return formula[1]
    return cell[1:] if _GUARDED.match(cell) else cell


def _records(text: str, separator: str) -> Iterator[list[str]]:
    """A stray quote spoils only its own line, where a lenient parser would swallow the rows after it."""
    lines = io.StringIO(text, newline="")
    while True:
        start = lines.tell()
        try:
            for record in csv.reader(lines, delimiter=separator, strict=True, skipinitialspace=True):
                yield record
                start = lines.tell()
            return
        except csv.Error:
            lines.seek(start)
            line = lines.readline().rstrip("\r\n")
            if line.count('"') % 2:
                yield line.split(separator)
            else:
                yield next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _separator(text: str) -> str:
    """The one that splits the most lines, and into the same number of cells."""
    sample = "".join(islice(io.StringIO(text[:2_000_000], newline=""), _SAMPLE_LINES))

    def score(separator: str) -> float:
        widths = [len(record) for record in _records(sample, separator) if any(record)]
        split_widths = Counter(width for width in widths if width > 1)
        if not split_widths:
            return 0
        return (split_widths.total() + max(split_widths.values())) / len(widths)

    scores = {separator: score(separator) for separator in SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    if scores[best] < 0.5 and score(" ") == 2:
        return " "
    return best if scores[best] else ","
