"""What a matrix file's headers say: where the table starts, which column holds the trips, and in what."""

from collections.abc import Sequence

import numpy as np

from spcp.readers.numbers import is_missing, parse_number, parse_numbers
from spcp.readers.words import tokens

TIME_UNITS = ("min", "h", "s")

_TIME = {"duration", "time", "traveltime", "duree", "temps", "tiempo", "duracion", "tempo"} | {
    "tt", "drivetime", "walktime",
}  # fmt: skip
_LENGTH = {"distance", "dist", "length", "leng", "distancia", "longueur"}
_WHOLE = {"travel", "traveltime", "trav", "trip", "journey", "trajet", "viaje"}
TRIP_WORDS = {"cost", "value", "cout"} | _TIME | _LENGTH | _WHOLE
# One leg of a trip, a time of day, or a figure about the trip that is not its length.
_PART = {
    "wait", "waiting", "attente", "espera", "access", "egress", "transfer", "transfers", "ride", "entry",
    "exit", "snap", "snapping", "departure", "arrival", "start", "end", "shape", "rank", "speed", "kph",
    "kmh", "mph", "euclidean", "straight", "id",
}  # fmt: skip
# A shapefile cuts its headers to ten letters: 'Total_Minu', 'Total_Kilo'.
UNIT_WORDS = {
    word: unit
    for unit, words in {
        "min": "min mins minu minute minutes minutos",
        "h": "h hr hrs hour hours heures horas",
        "s": "s sec secs seco second seconds secondes segundos",
        "km": "km kms kilo kilometers kilometres kilometros",
        "m": "m mete meters metres metros",
        "mi": "mi mile miles",
    }.items()
    for word in words.split()
}
_NO_WAY = {"inf", "+inf", "infinity", "∞", "unreachable", "no route"}


class ErrorCell(str):
    """What a spreadsheet shows where a formula failed, such as #REF!."""


def is_error(cell: str) -> bool:
    """#N/A is a failed look-up, which says nothing about whether there is a way through."""
    return isinstance(cell, ErrorCell) or cell == "#N/A"


def means_no_way(cell: str) -> bool:
    return (is_missing(cell) or cell.lower() in _NO_WAY) and not is_error(cell)


def is_time(header: str) -> bool:
    words = set(tokens(header))
    return bool(words & _TIME) and not words & _LENGTH


def unit_in(text: str, *, spelt_out: bool = False) -> str | None:
    """The one unit that a header names. In a file's name a letter is no unit, nor is the min of '30min'."""
    words = tokens(text)
    named = [word for before, word in zip(("", *words), words, strict=False) if not before.isdigit()]
    units = {UNIT_WORDS[word] for word in named if word in UNIT_WORDS and (len(word) > 1 or not spelt_out)}
    # 'min_distance' is the least distance, and 'min_time_s' the least time.
    if words[:1] == ("min",) and ({"distance", "dist"} & set(words) or len(units) > 1):
        units.discard("min")
    if is_time(text):
        # The m of AccessMod's 'time_m' is minutes.
        units = {"min" if unit == "m" and "m" in words else unit for unit in units} & set(TIME_UNITS)
    elif _TIME & set(words) and "m" in words:
        return None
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


def names_a_trip(header: str) -> bool:
    """True of 'travel_time' and 'km'; false of 'wait_time' and 'DestinationRank'."""
    words = set(tokens(header))
    return bool(words & TRIP_WORDS or unit_in(header)) and not words & _PART


def is_part_of_a_trip(header: str) -> bool:
    return bool(_PART & set(tokens(header)))


def trip_worth(header: str, cells: Sequence[str]) -> tuple[bool, ...]:
    """Sorts a long table's columns: the greatest is the likeliest to be the trip.

    A whole trip comes before one of its legs, a time before a length, and a total before the rest.
    """
    words = set(tokens(header))
    is_trip = names_a_trip(header)
    return (
        _holds_trips(cells),
        is_trip,
        not is_part_of_a_trip(header),
        is_trip and (is_time(header) or unit_in(header) in TIME_UNITS or "trav" in words),
        is_trip and "total" in words,
        is_trip and bool(words & _WHOLE),
        # Of r5r's percentiles, the median.
        is_trip and any(word.lstrip("0") == "50" for word in words),
        bool(words),
    )


def _holds_trips(cells: Sequence[str]) -> bool:
    """ArcGIS fills the totals that were not asked for with 0, or leaves them blank."""
    # Even steps alone could land on nothing but the trips from a place to itself.
    sample = [*cells[:1000], *cells[1000 :: max(1, len(cells) // 1000)]]
    return bool((parse_numbers(sample) > 0).any()) or any(cell.count(":") == 2 for cell in sample[:50])
