"""Numbers as people and spreadsheets write them: either decimal mark, grouped digits, Arabic digits."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from spcp.model.arrays import Floats

_MISSING = frozenset(
    ["", "-", "--", "–", "—", ".", "..", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nd", "n/d"]
) | {"<null>", "<na>", "\\n", "s/o", "nil"}
_PLAIN_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "‑": "-", "٫": ".", "٬": " ", "\xa0": " ", "\u202f": " ", "\u2009": " "}
    | dict(zip("．，－＋", ".,-+", strict=True))
    | dict.fromkeys("\u200e\u200f\u061c", "")
    | {chr(zero + digit): str(digit) for zero in (0x660, 0x6F0, 0x966, 0x9E6, 0xFF10) for digit in range(10)}
)
_PEOPLE_COUNTERS = "人名명"  # Chinese, Japanese and Korean write 16 people as 16人
_LONGEST = 60
_NOT_PLAIN = {mark: re.compile(rf"[^0-9{mark}eE+\-]") for mark in ".,"}
_UNGROUPED = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ '’.,])(?:\d{2,3}\2)*\d{3})(?:(?!\2)([.,])(\d*))?")
_ACCOUNTING = re.compile(r"\(([\d.,]+)\)|([\d.,]+)-")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


class Stored(str):
    """The text of a number that the file stores as a number. No guess of a decimal mark applies to it."""

    __slots__ = ()


def is_missing(cell: str) -> bool:
    """Blank, or one of the ways to say so. Never asked of an ID or a name: NA is a fine ID."""
    return len(cell) < 7 and cell.lower() in _MISSING


def plain(cell: str) -> str:
    return cell if cell.isascii() else cell.translate(_PLAIN_SIGNS)


def is_ambiguous(cell: str) -> bool:
    """'1,240' and '1.240' mean one thing or a thousand times more, by the decimal mark."""
    return not isinstance(cell, Stored) and bool(_EITHER.fullmatch(plain(cell)))


def parse_number(cell: str, decimal: str = ".") -> float:
    """NaN if it is no finite number. `decimal` settles only what is ambiguous: '14,5' is always 14.5."""
    if isinstance(cell, Stored):
        return float(cell) if math.isfinite(float(cell)) else math.nan
    if len(cell) > _LONGEST:
        return math.nan
    cell = plain(cell).removeprefix("'").rstrip(_PEOPLE_COUNTERS)
    if accounting := _ACCOUNTING.fullmatch(cell):
        cell = f"-{accounting[1] or accounting[2]}"
    if _EITHER.fullmatch(cell) and decimal not in cell:
        return float(cell.replace(",", "").replace(".", ""))
    if _UNGROUPED.fullmatch(cell):
        value = float(cell.replace(",", "."))
    elif grouped := _GROUPED.fullmatch(cell):
        value = float(f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}")
    else:
        return math.nan
    return value if math.isfinite(value) else math.nan


def parse_numbers(cells: Sequence[str], decimal: str = ".") -> Floats:
    if not _NOT_PLAIN[decimal].search("".join(cells)):
        try:
            values = np.array([float(cell.replace(",", ".") or "nan") for cell in cells], dtype=np.float64)
            return np.where(np.isfinite(values), values, np.nan)
        except ValueError:
            pass
    # A stored 1.245 and the text '1.245' are equal as strings, and may be different numbers.
    parsed = {cell: parse_number(cell, decimal) for cell in set(written(cells))}
    return np.array(
        [parse_number(cell) if isinstance(cell, Stored) else parsed[cell] for cell in cells], dtype=np.float64
    )


def written(cells: Iterable[str]) -> Iterator[str]:
    """The cells that are text, and so the only ones that tell how the text of a number is written."""
    return (cell for cell in cells if not isinstance(cell, Stored))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the cells prove, or None if they would all be numbers under either."""
    votes = {".": 0, ",": 0}
    for cell in written(cells):
        cell = plain(cell)
        if ("." not in cell and "," not in cell) or _EITHER.fullmatch(cell):
            continue
        if _UNGROUPED.fullmatch(cell):
            votes["." if "." in cell else ","] += 1
        elif grouped := _GROUPED.fullmatch(cell):
            votes[grouped[3] or ("," if grouped[2] == "." else ".")] += 1
        if max(votes.values()) >= 200:
            break
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def without_negatives(counts: Floats) -> Floats:
    """A count below 0, such as -99, stands for one that is not known."""
    return np.where(counts < 0, np.nan, counts)
