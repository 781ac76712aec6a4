"""The speeds that a road file gives its lines: limits, a column of speeds, and ferries' crossing times."""

import math
import re

import numpy as np

from spcp.model.arrays import Floats, Mask
from spcp.readers.findings import Findings, quoted
from spcp.readers.numbers import parse_number
from spcp.readers.travel.road_columns import Column, Columns, items_of
from spcp.readers.travel.road_states import States
from spcp.readers.travel.road_tags import ferries
from spcp.text import msg
from spcp.travel.roads.states import State

_UNIT = "(kmh|kph|kmph|kmhr|mph)?"
_LIMIT_NAME = re.compile(
    rf"(max(imum)?speed(forward|backward)?|(speed|spd)(limit|limi|lim|max)|vmax|vitessemax){_UNIT}"
)
# In order of preference. The first two are UNSDI-T's current and general average speeds.
_SPEED_NAMES = [
    re.compile(f"({pattern}){_UNIT}")
    for pattern in (
        "curntspeed",
        "gnralspeed",
        "maxspeedpractical",
        "(av|avg|ave|average|mean|travel|road)?(speed|vitesse|velocidade?)(avg)?|kmh|kph|mph",
    )
]
_SPEED_WORD = re.compile("speed|vitesse|velocidad")
_SPEED = re.compile(r"([\d.,]+)\s*(km/?hr?|kph|mph|knots)?")
_KMH_PER = {"mph": 1.609344, "knots": 1.852}
_WALK_KMH, _MOST_KMH = 5.0, 200.0
# Limits that name no number: none at all, shown on signals, or that of a zone such as KE:urban.
_NO_NUMBER = re.compile(r"none|signals|variable|unknown|[a-z]{2}(-\w+)?:[\w:]+")
_CLOCK = re.compile(r"(\d+):([0-5]?\d)(?::([0-5]?\d))?")
_ISO_DURATION = re.compile(r"p(?:(\d+)d)?(?:t(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s)?)?")


def is_about_speed(name: str) -> bool:
    return name in ("maxspeed", "maxspeed:forward", "maxspeed:backward", "maxspeed:practical", "duration")


def speed_choices(columns: Columns) -> dict[str, Column]:
    """The columns that could be chosen for speeds: most of their first values are."""

    def holds_speeds(column: Column) -> bool:
        values = [value.lower() for value in column.values[:50] if value]
        return 2 * sum(_kmh(value, column) >= 0 for value in values) > len(values)

    return {column.name: column for column in columns if holds_speeds(column)}


def likely_speed_columns(columns: Columns) -> list[Column]:
    return [column for name in _SPEED_NAMES for column in columns if name.fullmatch(column.key)]


def limit_columns(columns: Columns) -> list[Column]:
    return [column for column in columns if _LIMIT_NAME.fullmatch(column.key)]


def add_speeds(states: States, columns: Columns, chosen: list[Column], findings: Findings) -> None:
    """A feature takes its lowest limit, and its speed from the first `chosen` column that gives one."""
    limits = limit_columns(columns)
    for state, sources in ((State.LIMIT, limits), (State.SPEED, chosen)):
        speeds = states.kmh[state] = np.zeros(columns.count)
        for column in sources:
            kmh = column.mapped(lambda value, column=column: _kmh(value, column))  # type: ignore[misc]
            _name_unread(column, np.isnan(kmh), findings)
            taken = (kmh > 0) & ((speeds == 0) | ((kmh < speeds) & (state is State.LIMIT)))
            speeds[taken] = kmh[taken]
            states.add(state, column.name, taken)
            if state is State.SPEED:
                _describe_speeds(column, findings)
            elif not re.fullmatch("maxspeed(forward|backward)?|.*mph", column.key):
                note = msg(
                    "Speed limits come from '{column}', in km/h. If they are in miles, end its name in _mph.",
                    column=column.name,
                )
                findings.note("speed-limits", note)
    others = [each for each in columns if _SPEED_WORD.search(each.key) and each not in (*limits, *chosen)]
    if unused := [each.name for each in others if not re.search("^(source|maxspeed)", each.key)]:
        findings.warn(
            "speed-column",
            msg(
                "{columns} may hold speeds, and is not used. To use one, choose it as the column of speeds.",
                columns=quoted(unused),
            ),
        )


def add_ferries(states: States, columns: Columns, km: Floats, findings: Findings) -> None:
    """A crossing time becomes a speed over the feature's `km`, so that it holds for any part of it."""
    column, is_ferry = columns["duration"], ferries(columns)
    minutes = column.mapped(_minutes)
    _name_unread(column, is_ferry & np.isnan(minutes), findings)
    timed = is_ferry & (minutes > 0) & (km > 0)
    states.kmh[State.FERRY] = np.divide(60 * km, minutes, out=np.zeros(len(km)), where=timed)
    states.add_values(State.FERRY, column, timed)


def _kmh(value: str, column: Column) -> float:
    """The lowest of a list; 0 if none is given, and NaN if it is not understood."""
    speeds = []
    for item in items_of(value):
        if match := _SPEED.fullmatch(item):
            unit = match[2] or ("mph" if column.key.endswith("mph") else "")
            speeds.append(parse_number(match[1]) * _KMH_PER.get(unit, 1))
        elif not _NO_NUMBER.fullmatch(item):
            speeds.append(_WALK_KMH if item == "walk" else math.nan)
    return min(speeds, default=0.0) if all(speed <= _MOST_KMH for speed in speeds) else math.nan


def _minutes(value: str) -> float:
    """From mm, hh:mm, hh:mm:ss or ISO 8601; 0 if none is given, and NaN if it is not understood."""
    if len(value) > 30:
        return math.nan
    if match := _CLOCK.fullmatch(value):
        return float(np.dot([int(part or 0) for part in match.groups()], [60, 1, 1 / 60]))
    if match := _ISO_DURATION.fullmatch(value):
        return float(np.dot([int(part or 0) for part in match.groups()], [1440, 60, 1, 1 / 60]))
    minutes = parse_number(re.sub(r"\s*min(ute)?s?$", "", value) or "0")
    return minutes if minutes >= 0 else math.nan


def _describe_speeds(column: Column, findings: Findings) -> None:
    if column.key.endswith("mph"):
        note = msg("Driving speeds come from '{column}', in miles per hour.", column=column.name)
    else:
        note = msg("Driving speeds come from '{column}', in km/h.", column=column.name)
    findings.note("speed-column", note)
    if column.among("0", "0.0").any():
        findings.warn(
            "zero-speed",
            msg(
                "A speed of 0 in '{column}' is taken as not given, so those roads have their class's speed. "
                "If they are closed, write 'closed' in a column called status.",
                column=column.name,
            ),
        )


def _name_unread(column: Column, features: Mask, findings: Findings) -> None:
    if features.any():
        findings.warn(
            "unread-speed",
            msg(
                "These values of '{column}' are not understood, so their roads have their class's speed: "
                "{values}. Write a speed as 40 or 25 mph, and a crossing time as hh:mm.",
                column=column.name,
                values=quoted(column.values[code] for code in np.unique(column.codes[features])),
            ),
            np.flatnonzero(features) + 1,
        )
