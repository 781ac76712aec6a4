"""The state that a road file gives each feature: closed, barred, seasonal, rough, or not understood."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from spcp.model.arrays import Floats, Indices, Mask
from spcp.readers.findings import Findings, quoted
from spcp.readers.travel import road_words
from spcp.readers.travel.road_columns import Column, Columns, items_of
from spcp.readers.travel.road_tags import MOST_CLASSES, NO, closed_both_ways, ferries, slowest_class
from spcp.text import msg
from spcp.travel.roads.classes import preset_kmh, without_preset
from spcp.travel.roads.states import PRESETS, Marking, State

# OpenStreetMap's hierarchy of access: each tag overrules those before it.
ACCESS = {
    State.NO_VEHICLES: ("access", "vehicle", "motor_vehicle", "motorcar"),
    State.NO_WALKING: ("access", "foot"),
}
OBSTACLE_TAGS = ("ford", "barrier", "flood_prone", "impassable")
_FORBIDDEN = {"no", "private", "military"}
_FOR_OTHERS = {
    *("agricultural", "forestry", "delivery", "emergency", "permit", "restricted", "residents", "employees"),
    *("psv", "bus", "taxi"),
}
_ALLOWED = {
    *("yes", "designated", "permissive", "destination", "customers", "official", "public", "discouraged"),
    *("use_sidepath", "dismount", "unknown"),
}
_CLOSED_WHEN_WET = re.compile(r"no\s*@.*(wet|rain|flood|monsoon)", re.IGNORECASE)
# Barriers that stop a car, unless the point's own access tags let it through.
_BLOCKS = ("block", "bollard", "jersey_barrier")
_FOOT_FERRIES = ("footway", "path", "pedestrian", "cycleway")
_AT_A_POINT = road_words.CLOSING - {State.UNBUILT} | {*ACCESS, State.FORD, State.FLOOD_PRONE}
_GRAVE = road_words.CLOSING | {State.SEASONAL, State.VERY_ROUGH}
# Names of places, and OpenStreetMap's tags for what lies beside a road, as in railway=abandoned.
_NOT_ABOUT_THE_ROAD = re.compile(
    r"access|bridge|barrier|.*name.*|nom(e|bre)?|railway|waterway|cycleway|sidewalk|bicycle|lit|hazard"
)
_MOST_UNKNOWN_VALUES = 12
_MOST_TAGS = 20


@dataclass
class States:
    """Gathers, for each state, pairs of a tag and the features that have it."""

    count: int
    found: dict[State, list[tuple[str, Indices]]] = field(default_factory=lambda: defaultdict(list))
    kmh: dict[State, Floats] = field(default_factory=dict)

    def add(self, state: State, tag: str, features: Mask) -> None:
        if features.any():
            self.found[state].append((tag, np.flatnonzero(features)))

    def add_values(self, state: State, column: Column, features: Mask) -> None:
        """With a tag for each value, the commonest first. A long tail of values shares one."""
        counts = np.bincount(column.codes[features], minlength=len(column.values))
        most = _MOST_UNKNOWN_VALUES if state is State.UNKNOWN else _MOST_TAGS
        codes = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        for code in codes[:most]:
            self.add(state, column.tag(column.values[code]), features & (column.codes == code))
        self.add(state, column.tag("…"), features & np.isin(column.codes, codes[most:]))

    def stopping(self) -> Mask:
        """The features whose state would close a road to someone, if they were a point on it."""
        marked = np.zeros(self.count, dtype=bool)
        for state in _AT_A_POINT:
            for _, features in self.found.get(state, ()):
                marked[features] = True
        return marked

    def markings(self, owners: Indices, spots: tuple[Indices, Indices]) -> tuple[Marking, ...]:
        """For lines, of which line i is part of the feature `owners[i]`.

        `spots` pairs short lines with the point features on them, whose states they share.
        """
        markings = []
        for state in State:
            every, sources = np.arange(len(owners)), owners
            if state in _AT_A_POINT:
                every, sources = np.append(every, spots[0]), np.append(sources, spots[1])
            is_used = np.bincount(sources, minlength=self.count) > 0
            groups: dict[str, list[tuple[str, Indices]]] = defaultdict(list)
            for tag, features in self.found.get(state, ()):
                if is_used[features].any():
                    groups[tag if state is State.UNKNOWN else ""].append((tag, features))
            for group in groups.values():
                lines = np.unique(every[np.isin(sources, np.concatenate([each for _, each in group]))])
                tags = tuple(dict.fromkeys(tag for tag, _ in group))[:_MOST_TAGS]
                kmh = self.kmh[state][owners[lines]] if state in self.kmh else None
                markings.append(Marking(state, tags, lines.astype(np.int32), kmh))
        return tuple(markings)


def read_states(
    columns: Columns,
    class_column: Column | None,
    state_column: Column | None,
    from_osm: bool,
    findings: Findings,
) -> States:
    """The planner's `state_column` is read as a status, whatever its name."""
    states = States(columns.count)
    _access(columns, from_osm, states)
    states.add_values(State.NO_VEHICLES, columns["oneway"], closed_both_ways(columns))
    fords = _crossings(columns, states)
    is_ferry = ferries(columns)
    states.add_values(State.PATH, columns["ferry"], is_ferry & columns["ferry"].among(*_FOOT_FERRIES))
    for column in columns:
        meanings = _column_meanings(column, column is class_column, column is state_column)
        for state, features in _by_state(column, meanings).items():
            if state is State.UNKNOWN and road_words.is_surface(column.name) and column is not state_column:
                if column is not class_column:
                    _name_surfaces(column, features, findings)
            # The planner gives the speed of each class, so the class column slows nothing again.
            elif column is class_column and PRESETS[state].driving and state is not State.UNKNOWN:
                continue
            elif state is State.SEASONAL:
                states.add_values(state, column, features & ~is_ferry)
                states.add_values(State.FORD, column, features & is_ferry)
            else:
                # On a ford, the wet season is when it has water, and not when it is open.
                states.add_values(state, column, features & ~(fords & (state is State.WET_ONLY)))
    return states


def says_who_may_drive(columns: Columns) -> Mask:
    return ~np.all([columns[name].among("") for name in ACCESS[State.NO_VEHICLES]], axis=0)


def add_paths(states: States, column: Column) -> None:
    """For roads that are classed by another column than this: a paved footway is still no road for cars."""
    driving, walking = column.mapped(lambda value: preset_kmh(slowest_class(value))).T
    states.add_values(State.PATH, column, (driving == 0) & (walking > 0))
    states.add_values(State.UNBUILT, column, walking == 0)


def is_ford(columns: Columns) -> Mask:
    return ~columns["ford"].among(*NO) | columns["highway"].among("ford")


def is_obstacle(columns: Columns) -> Mask:
    """Of points, those that speak of the road under them. A closed shop on it does not."""
    return is_ford(columns) | ~np.all([columns[name].among("") for name in OBSTACLE_TAGS], axis=0)


def _column_meanings(column: Column, is_class: bool, is_chosen: bool) -> list[set[State]]:
    """The states that each of a column's values gives."""
    name, values = column.name, column.values
    if road_words.is_status(name) or road_words.is_surface(name):
        return [_meanings(name, value) for value in values]
    if is_chosen or road_words.is_perhaps_status(name):
        meanings = [_meanings(name, value) for value in values]
        understood = any(
            each != {State.UNKNOWN} for each, value in zip(meanings, values, strict=True) if value
        )
        return meanings if is_chosen or understood else []
    if _NOT_ABOUT_THE_ROAD.fullmatch(column.key):
        return []
    doubted = _telling_values(column) if len(values) <= MOST_CLASSES and not is_class else set()
    if road_words.ALARMING.search("\n".join(values)):
        doubted.update(filter(road_words.ALARMING.search, values))
    # A class such as 'Under construction' is plainly about the road itself.
    classes = without_preset(values) if is_class else ()
    closing = {value: _meanings("status", value) & road_words.CLOSING for value in classes}
    if not doubted and not closing:
        return []
    return [closing.get(value) or ({State.UNKNOWN} if value in doubted else set()) for value in values]


def _telling_values(column: Column) -> set[str]:
    """Values that read as a state, in a column whose name does not say what they are about.

    'Planned' is always worth asking about, and 'Poor' only among others such as 'Good'.
    """
    if ":" in column.name:
        return set()
    meanings = {value: _meanings("status", value) for value in column.values if value}
    is_scale = 2 * sum(State.UNKNOWN not in each for each in meanings.values()) > max(len(meanings), 2)
    return {
        value for value, each in meanings.items() if each & _GRAVE or (is_scale and each - {State.UNKNOWN})
    }


def _by_state(column: Column, meanings: list[set[State]]) -> dict[State, Mask]:
    """The features in each state, given the states of each of the column's values."""
    found = set().union(*meanings)
    return {state: np.array([state in each for each in meanings])[column.codes] for state in found}


def _meanings(name: str, value: str) -> set[State]:
    """Every state of a list, such as 'Restricted/Damaged', holds."""
    items = [part for item in items_of(value) for part in item.split("/") if part.strip()]
    return {state for item in items if (state := road_words.meaning(name, item))}


def _access(columns: Columns, from_osm: bool, states: States) -> None:
    for state, names in ACCESS.items():
        undecided = np.ones(columns.count, dtype=bool)
        # Elsewhere than in OpenStreetMap, `access` speaks of vehicles.
        for name in reversed(names[not from_osm and state is State.NO_WALKING :]):
            column = columns[name]
            verdicts = column.mapped(_verdict)
            states.add_values(state, column, undecided & (verdicts == "barred"))
            other = undecided & (verdicts == "other")
            meanings = [_meanings("status", value) for value in column.values] if other.any() else []
            for meaning, features in _by_state(column, meanings).items():
                states.add_values(meaning, column, other & features)
            undecided &= np.isin(verdicts, ("", "other"))
    for name in ACCESS[State.NO_VEHICLES]:
        if (name := f"{name}:conditional") in columns:
            column = columns[name]
            when_wet = column.mapped(lambda value: bool(_CLOSED_WHEN_WET.match(value)))
            states.add_values(State.SEASONAL, column, when_wet)
            states.add_values(
                State.UNKNOWN, column, column.mapped(lambda value: value[:2] == "no") & ~when_wet
            )
    on_foot = columns["foot:conditional"]
    states.add_values(
        State.UNKNOWN, on_foot, on_foot.mapped(lambda value: bool(_CLOSED_WHEN_WET.match(value)))
    )


def _verdict(value: str) -> str:
    items = set(items_of(value))
    if items & _FORBIDDEN:
        return "barred"
    if items & _ALLOWED:
        return "allowed"
    return "" if not items else "barred" if items & _FOR_OTHERS else "other"


def _crossings(columns: Columns, states: States) -> Mask:
    """Adds what is said of fords, barriers and bridges, and gives the fords."""
    fords, bridge = is_ford(columns), columns["bridge"]
    states.add_values(State.FORD, columns["ford"], fords & ~columns["ford"].among(*NO))
    states.add_values(State.FORD, columns["highway"], columns["highway"].among("ford"))
    states.add_values(State.FORD, bridge, bridge.among("low_water_crossing"))
    states.add_values(State.CLOSED, columns["barrier"], columns["barrier"].among("debris"))
    blocks = columns["barrier"].among(*_BLOCKS) & ~says_who_may_drive(columns)
    states.add_values(State.NO_VEHICLES, columns["barrier"], blocks)
    for state, features in _by_state(bridge, [_meanings("status", value) for value in bridge.values]).items():
        if state in (State.DESTROYED, State.CLOSED, State.RESTRICTED):
            states.add_values(state, bridge, features)
    return fords


def _name_surfaces(column: Column, features: Mask, findings: Findings) -> None:
    findings.note(
        "surfaces",
        msg(
            "These values of '{column}' are not known as surfaces, and slow no road: {values}.",
            column=column.name,
            values=quoted(column.values[code] for code in np.unique(column.codes[features])),
        ),
    )
