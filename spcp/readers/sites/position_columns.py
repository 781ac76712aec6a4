"""Which columns hold the position. A column needs both the name and the values of a coordinate."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from spcp.model import InputError
from spcp.model.arrays import Floats
from spcp.readers import words
from spcp.readers.findings import Answer, Findings, quoted
from spcp.readers.sites.angles import (
    is_latitude_first_by_habit,
    is_trace,
    is_wkt_line,
    parse_angle,
    parse_coordinates,
    parse_position,
)
from spcp.readers.sites.choices import NONE, Choices
from spcp.readers.tables.table import Column, Table
from spcp.text import Joined, msg

_AXES = words.LATITUDE | words.LONGITUDE | words.NORTHING | words.EASTING
_DEGREES = frozenset(["deg", "degree", "degrees", "degres", "grados", "graus", "d"])
_MINUTES = frozenset(["min", "minute", "minutes", "minutos", "m"])
_SECONDS = frozenset(["sec", "second", "seconds", "secondes", "seg", "segundos", "s"])
_SIDES = frozenset(["dir", "direction", "hem", "hemisphere", "ns", "ew", "ref"])
_FROM_A_GPS = frozenset(["gps", "geopoint"])
_SAME_PLACE_DEGREES = 0.001
_MOST_COMPARED = 6


@dataclass(frozen=True)
class PositionColumns:
    """Latitude and longitude, or one column with both. A lower `rank` is a plainer name."""

    columns: tuple[Column, ...]
    rank: int = 0

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def used(self) -> list[str]:
        return [name for column in self.columns for name in column.joined_from or [column.name]]

    @property
    def as_choices(self) -> dict[str, str]:
        return dict(zip(("lat", "lon") if len(self.columns) == 2 else ("position",), self.names, strict=True))

    @property
    def follows_habit(self) -> bool:
        """Whether one column is named or written as those are that put the latitude first."""
        column = self.columns[0]
        return bool(column.words & _FROM_A_GPS) or _mostly(is_latitude_first_by_habit, column)

    def read(self, decimal: str | None) -> tuple[Floats, Floats, bool]:
        """North and east as written, and whether anything but habit says that they come in that order."""
        if len(self.columns) == 2:
            north, east = (parse_coordinates(column.cells, decimal) for column in self.columns)
            return north, east, True
        parsed = np.array([parse_position(cell) for cell in self.columns[0].cells]).reshape(-1, 3)
        parsed[np.isinf(parsed)] = np.nan
        north, east, told = parsed[:, 0], parsed[:, 1], parsed[:, 2] > 0
        named = [word for word in words.tokens(self.columns[0].name) if word in _AXES or "lat" in word[-4:]]
        if named and named[0] in words.LONGITUDE | words.EASTING | {"lonlat", "lnglat", "longlat"}:
            return np.where(told, north, east), np.where(told, east, north), True
        return north, east, bool(named) or bool(told[~np.isnan(north)].all())


def choose_position_columns(table: Table, choices: Choices, findings: Findings) -> PositionColumns | None:
    if choices.position:
        if choices.lat or choices.lon:
            raise InputError(msg("Give the position either as one column or as two, not both ways."))
        return PositionColumns((table.column(choices.position),))
    if choices.lat or choices.lon:
        return _given_pair(table, choices)
    if NONE in (choices.position, choices.lat, choices.lon) or table.shapes:
        return None
    found = named_positions(table)
    if not found:
        return _unnamed_pair(table, findings) if table.header_row == 0 else None
    best = found[0] if len(found) == 1 else _best(found[:_MOST_COMPARED], choices.decimal, findings)
    if len(best.columns) == 1 and _mostly(is_wkt_line, best.columns[0]):
        ask_about_lines(best.as_choices, findings)
    return best


def ask_about_lines(confirming: Mapping[str, object], findings: Findings) -> None:
    message = msg(
        "This file holds lines, such as roads, and no places. "
        "Give the sites here, and add roads when you choose how people travel."
    )
    findings.ask("lines", message, Answer(msg("Take a point on each line as a site"), confirming))


def named_positions(table: Table) -> list[PositionColumns]:
    usable = [column for column in table.columns if not column.words & words.NOT_POSITION]
    found = _pairs(usable, words.LATITUDE, words.LONGITUDE)
    plain = [column for column in usable if column.words <= _AXES | words.COORDINATE_DETAIL]
    found += [
        PositionColumns(pair.columns, 1)
        for pair in _pairs(plain, words.NORTHING, words.EASTING)
        if not any(set(pair.columns) & set(other.columns) for other in found)
    ]
    tagged = [next((c for c in table.columns if _tagged(c, axis)), None) for axis in ("lat", "lon")]
    if tagged[0] and tagged[1]:
        found = [PositionColumns((tagged[0], tagged[1]), -1)]
    # A survey may have both a site's geopoint and its outline.
    found += [
        PositionColumns((column,), 3 if _mostly(is_trace, column) else 2)
        for column in usable
        if _holds_positions(column)
    ]
    return sorted(found, key=lambda each: each.rank)


def _mostly(test: Callable[[str], bool], column: Column) -> bool:
    return sum(map(test, column.sample)) > len(column.sample) / 2


def _tagged(column: Column, axis: str) -> bool:
    return column.tag.startswith("#geo") and axis in column.tag.split("+")


def _pairs(columns: list[Column], north: frozenset[str], east: frozenset[str]) -> list[PositionColumns]:
    norths, easts = (
        _whole_angles([each for each in columns if each.words & own and not each.words & other])
        for own, other in ((north, east), (east, north))
    )
    by_rest = {column.words - _AXES: column for column in reversed(easts)}
    pairs = [(column, by_rest[column.words - _AXES]) for column in norths if column.words - _AXES in by_rest]
    if not pairs and norths and easts:
        pairs = [(min(norths, key=lambda c: len(c.words)), min(easts, key=lambda c: len(c.words)))]
    return [
        PositionColumns(pair, 0 if pair[0].words <= _AXES | words.COORDINATE_DETAIL else 1) for pair in pairs
    ]


def _whole_angles(columns: list[Column]) -> list[Column]:
    """The columns of coordinates; degrees, minutes, seconds and side in columns of their own are joined."""
    degrees, minutes, seconds, side = (
        next((column for column in columns if column.words & part), None)
        for part in (_DEGREES, _MINUTES, _SECONDS, _SIDES)
    )
    degrees = degrees or next((column for column in columns if column.words <= _AXES), None)
    if degrees and not all(cell.lstrip("-").isdecimal() for cell in degrees.sample):
        minutes = seconds = None
    parts = list(dict.fromkeys(filter(None, (degrees, minutes, seconds, side))))
    if degrees and len(parts) > 1:
        rows = zip(*(part.cells for part in parts), strict=True)
        cells = tuple(" ".join(row).strip() if row[0] else "" for row in rows)
        joined = Column(degrees.name, cells, joined_from=tuple(part.name for part in parts))
        columns = [joined, *(column for column in columns if column not in parts)]
    return [column for column in columns if _holds_coordinates(column)]


def _holds_coordinates(column: Column) -> bool:
    read = ~np.isnan(parse_coordinates(tuple(column.sample), None))
    return bool(read.sum() >= max(1, len(read) / 4))


def _holds_positions(column: Column) -> bool:
    """Under any other name, only a geopoint, WKT or compass letters tell a position from two numbers."""
    sample = column.sample[:30]
    parsed = [(cell, parse_position(cell)) for cell in sample]
    if not column.words & (words.POSITION | _AXES) and not column.tag.startswith("#geo"):
        parsed = [(cell, each) for cell, each in parsed if each[2] or cell.count(".") >= 2]
    return sum(not math.isnan(each[0]) for _, each in parsed) > len(sample) / 2


def _given_pair(table: Table, choices: Choices) -> PositionColumns:
    guessed = next((each.columns for each in named_positions(table) if len(each.columns) == 2), ())
    pair = [table.column(name) if name else None for name in (choices.lat, choices.lon)]
    lat, lon = (
        next((each for each in guessed if given and each.name == given.name), given) or guess
        for given, guess in zip(pair, guessed or (None, None), strict=True)
    )
    if not lat or not lon or lat.name == lon.name:
        raise InputError(msg("Choose one column for the latitude and another for the longitude."))
    return PositionColumns((lat, lon))


def _best(found: list[PositionColumns], decimal: str | None, findings: Findings) -> PositionColumns:
    """Degrees before metres, then the fuller, then the plainer name. Equals that disagree are asked about."""
    read = [np.column_stack(each.read(decimal)[:2]) for each in found]
    degrees = [(np.abs(values) <= 360).all(axis=1) for values in read]
    most = max(mask.sum() for mask in degrees)
    first = next(index for index, mask in enumerate(degrees) if mask.sum() >= most / 2)
    best = found[first]
    rivals = []
    for each, values, mask in zip(found, read, degrees, strict=True):
        apart = np.abs(values - read[first]).max(axis=1) > _SAME_PLACE_DEGREES
        if (mask & (apart | ~degrees[first])).any():
            rivals.append((each, (mask & apart).sum() > (mask & degrees[first]).sum() / 2))
    if rivals:
        answers = [
            Answer(msg("Use {columns}", columns=quoted(each.names)), each.as_choices)
            for each in (best, *dict(rivals))
        ]
        others = Joined(*(quoted(each.names) for each, _ in rivals), separator="; ")
        if any(differs and each.rank <= best.rank for each, differs in rivals):
            message = msg(
                "There are different positions in {columns}; {others}. Which are the sites?",
                columns=quoted(best.names),
                others=others,
            )
            findings.ask("position_columns", message, *answers)
        else:
            message = msg(
                "Positions were read from {columns}. There are other ones in {others}.",
                columns=quoted(best.names),
                others=others,
            )
            findings.warn("position_columns", message, (), *answers[1:])
    return best


def _unnamed_pair(table: Table, findings: Findings) -> PositionColumns | None:
    """With no header, two neighbouring columns of fractions; only a range or a compass letter orders them."""
    for first, second in pairwise(table.columns):
        values = [parse_coordinates(tuple(column.sample), None) for column in (first, second)]
        if not all((each % 1 > 0).sum() > len(each) / 2 for each in values):
            continue
        axes = [parse_angle(column.sample[0])[1] for column in (first, second)]
        beyond = [np.mean(np.abs(each) > 90) > 0.5 for each in values]
        pair, other = PositionColumns((first, second)), PositionColumns((second, first))
        if axes[0] == "lon" or beyond == [True, False]:
            return other
        if axes[0] != "lat" and beyond != [False, True]:
            findings.ask(
                "coordinate_order",
                msg(
                    "The file has no header, and either of {columns} could be the latitude. Which is it?",
                    columns=quoted(pair.names),
                ),
                *(
                    Answer(msg("{column} is the latitude", column=each.names[0]), each.as_choices)
                    for each in (pair, other)
                ),
            )
        return pair
    return None


def lookalikes(table: Table) -> list[str]:
    """Columns that could be degrees, to suggest where none has the name of a coordinate.

    Prices and rates have two decimals, which as degrees would place a site only to the nearest kilometre.
    """

    def could_be_degrees(column: Column) -> bool:
        values = parse_coordinates(tuple(column.sample), None)
        fine = np.abs(values - values.round(2)) > 1e-9
        return bool((fine & (np.abs(values) <= 180)).sum() > len(values) / 2)

    return [column.name for column in table.columns if could_be_degrees(column)]
