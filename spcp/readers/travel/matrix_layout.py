"""Which shape a matrix file has, and what its columns and unit are."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from spcp.readers.numbers import is_missing, parse_number, parse_numbers
from spcp.readers.words import tokens

_ORIGIN = {"origin", "origins", "orig", "from", "source", "src", "input", "start", "o"} | {
    "origine", "depart", "de", "origen", "origem", "desde", "من",
}  # fmt: skip
_DESTINATION = {"destination", "destinations", "dest", "dst", "to", "target", "near", "end", "d"} | {
    "arrivee", "vers", "destino", "hasta", "الي",
}  # fmt: skip
_SITE = {"site", "demand", "village", "client", "customer"}
_CENTER = {"center", "centre", "candidate", "facility", "hub"}
_OF_AN_ID = {"id", "fid", "code", "pcode", "name", "nom", "nombre", "node", "point"} | _SITE | _CENTER
_TIME = {"duration", "time", "duree", "temps", "tiempo", "duracion", "tempo"}
_VALUE = {"cost", "distance", "dist", "length", "value", "trip", "travel", "distancia", "cout"} | _TIME
_UNITS = {
    word: unit
    for unit, words in {
        "min": "min mins minute minutes minutos",
        "h": "h hr hrs hour hours heures horas",
        "s": "s sec secs second seconds secondes segundos",
        "km": "km kms kilometers kilometres kilometros",
        "m": "m meters metres metros",
        "mi": "mi miles",
    }.items()
    for word in words.split()
}
_NO_WAY = {"inf", "+inf", "infinity", "∞", "unreachable", "no route"}


@dataclass(frozen=True)
class Columns:
    """The positions of a long table's three columns."""

    origin: int
    destination: int
    value: int


def means_no_way(cell: str) -> bool:
    return is_missing(cell) or cell.lower() in _NO_WAY


def unit_in(text: str, *, spelt_out: bool = False) -> str | None:
    """The one unit that a header names. In a file's name a letter is no unit, nor is the min of '30min'."""
    words = tokens(text)
    named = [word for before, word in zip(("", *words), words, strict=False) if not before.isdigit()]
    units = {_UNITS[word] for word in named if word in _UNITS and (len(word) > 1 or not spelt_out)}
    # 'min_distance' is the least distance.
    if words[:1] == ("min",) and {"distance", "dist"} & set(words):
        units.discard("min")
    return units.pop() if len(units) == 1 else None


def header_index(rows: Sequence[Sequence[str]]) -> int:
    """The first row that is as full as any, but for a blank corner. Those above it are titles."""
    filled = [sum(map(bool, row)) for row in rows[:30]]
    most = max(filled)
    for index, count in enumerate(filled[: filled.index(most)]):
        above_numbers = count > 1 and np.isfinite(parse_number(rows[index + 1][-1]))
        if count == most - 1 and (not rows[index][0] or above_numbers):
            return index
    return filled.index(most)


def long_columns(header: Sequence[str], columns: Sequence[Sequence[str]]) -> Columns | None:
    """None for a wide matrix, which has each ID once in its first column and IDs for headers."""
    origin, destination = _named(header, _ORIGIN), _named(header, _DESTINATION)
    if origin is None and destination is None:
        origin, destination = _named(header, _SITE), _named(header, _CENTER)
    ends = [index for index in (origin, destination) if index is not None]
    if len(set(ends)) < 2:
        has_value = any(_VALUE & set(tokens(name)) for name in header[1:]) or header[0].lower() in _VALUE
        repeats = 2 * len(set(columns[0])) <= len(columns[0]) or (header[0] and header[0] in columns[0])
        if len(header) > 20 or not (has_value or repeats):
            return None
        pair = _id_pair(header, columns, ends)
        if pair is None:
            return None
        origin, destination = pair[::-1] if origin == pair[1] or destination == pair[0] else pair
    assert origin is not None and destination is not None
    others = [index for index in range(len(header)) if index not in (origin, destination)]
    if not others:
        return None
    return Columns(origin, destination, max(others, key=lambda index: _worth(header[index], columns[index])))


def _named(header: Sequence[str], words: set[str]) -> int | None:
    """The column called by one of `words`, with at most an 'id' or 'name' beside it. An ID comes first."""
    found = [
        index
        for index, name in enumerate(header)
        if (own := set(_words(name))) & words and own <= words | _OF_AN_ID
    ]
    return min(
        found, key=lambda index: not {"id", "code", "pcode"} & set(_words(header[index])), default=None
    )


def _words(name: str) -> list[str]:
    """With 'fromid' and 'TARGETID' split as 'from_id' is."""
    return [
        part
        for word in tokens(name)
        for part in (
            (word[:-2], "id") if word.endswith("id") and word[:-2] in _ORIGIN | _DESTINATION else (word,)
        )
    ]


def _id_pair(
    header: Sequence[str], columns: Sequence[Sequence[str]], known: list[int]
) -> tuple[int, int] | None:
    """The first two columns in which IDs repeat, while their pairs hardly do."""
    count = len(columns[0])
    repeating = [
        index
        for index, cells in enumerate(columns)
        if index in known
        or (len(set(cells)) < count and not (_VALUE | set(_UNITS)) & set(tokens(header[index])))
    ]
    for first, second in combinations(repeating, 2):
        if (
            set(known) <= {first, second}
            and len(set(zip(columns[first], columns[second], strict=True))) > count / 2
        ):
            return first, second
    return None


def _worth(name: str, cells: Sequence[str]) -> tuple[bool, ...]:
    """Numbers that are called a trip, and of several the whole trip, and then a time."""
    words, unit = set(tokens(name)), unit_in(name)
    is_trip = bool(words & _VALUE or unit)
    return (
        bool(np.isfinite(parse_numbers(cells[:2000])).any()),
        is_trip,
        is_trip and "total" in words,
        bool(words & _TIME) or unit in ("min", "h", "s"),
        bool(words) and not words & _OF_AN_ID,
    )
