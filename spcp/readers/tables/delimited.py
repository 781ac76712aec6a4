"""Text to rows of cells: the separator, quotes, and what spreadsheets add when they save."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from spcp.model import InputError
from spcp.readers.source import MAX_FILE_BYTES, check_cells, check_shape
from spcp.text import msg

# In order of preference: a comma is the likeliest to stand inside a cell.
SEPARATORS = ("\t", ";", "|", ",")
_SAMPLE_LINES = 300
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_GUARDED = re.compile(r"'(?='*[=+\-@\t\r])")
_AS_FORMULA = re.compile(r'="([^"]*)"')
_R_VECTOR = re.compile(r"(?:list\()*c\((?:NA|NaN|-?\d[\d.e+-]*)")
_PADDING = " \t\r\n\xa0\u202f\u2009\u3000\u200b\u200e\u200f\u202a\u202b\u202c\ufeff\x1a"

# A polygon in one cell can pass the module's own limit.
csv.field_size_limit(MAX_FILE_BYTES)


def split(text: str, name: str, separator: str | None, most_rows: int) -> tuple[list[list[str]], str]:
    """Every row, blank ones included, and the separator used."""
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], separator or declared[1]
    if separator is not None and (len(separator) != 1 or separator in '"\r\n'):
        raise InputError(
            msg(
                "The separator is '{separator}'. Give one character, such as , or ; or a tab.",
                separator=separator,
            )
        )
    text = text.rstrip("\0\x1a\r\n")
    if 0 < text.count("\0") < 4 and (line := text.count("\n", 0, text.index("\0"))):
        raise InputError(
            msg(
                "{file} holds a NUL character on line {line}. Remove it, or export the file again.",
                file=name,
                line=str(line + 1),
            )
        )
    if "\0" in text:
        raise InputError(
            msg(
                "{file} is not a kind of file that can be read, or is damaged. Give a table (CSV, Excel, "
                "ODS, Parquet) or a GIS file (GeoJSON, GeoPackage, shapefile, geodatabase, KML, KMZ, GPX).",
                file=name,
            )
        )
    separator = separator or _separator(text)
    if separator != " ":
        check_cells(name, text.count(separator))
    rows = list(islice(_records(text, separator), most_rows + 1))
    if separator == "," and "c(" in text:
        rows = [_with_whole_vectors(row) for row in rows]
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


def _with_whole_vectors(row: list[str]) -> list[str]:
    """R writes a geometry as c(20.05, 10.02), with no quotes to keep its comma from parting two cells."""
    for start, cell in enumerate(row):
        if _R_VECTOR.fullmatch(cell):
            depth = 0
            for end in range(start, len(row)):
                depth += row[end].count("(") - row[end].count(")")
                if depth <= 0:
                    return [*row[:start], ", ".join(row[start : end + 1]), *row[end + 1 :]]
            break
    return row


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
