"""How people move on the roads: speeds, which lines meet, and what is closed."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from immutabledict import immutabledict

from spcp.model import InputError

MAX_JOIN_M = 200.0


class Mode(StrEnum):
    DRIVING = "driving"
    WALKING = "walking"


# Km/h when driving and when walking. These are starting values for poor roads, not measurements.
_PRESETS = {
    "motorway": (80, 5),
    "trunk": (65, 5),
    "primary": (55, 5),
    "secondary": (45, 5),
    "tertiary": (35, 5),
    "paved asphalt": (40, 5),
    "unclassified road minor gravel": (25, 5),
    "residential unpaved dirt": (20, 5),
    "service track": (15, 4),
    "living_street": (10, 5),
    "ferry": (10, 10),
    "footway pedestrian cycleway corridor platform crossing sidewalk": (0, 5),
    "path footpath trail bridleway": (0, 4),
    "steps elevator": (0, 2),
    "construction proposed planned abandoned razed disused raceway busway bus_guideway": (0, 0),
}
_KNOWN = {name: speeds for names, speeds in _PRESETS.items() for name in names.split()}
_OTHER = (25, 5)


@dataclass(frozen=True)
class Closure:
    """`wkt` is an area, or a point on a road. Travel there takes `slowdown` times as long; None closes it.

    A closed point cannot be passed. A slowed point slows its road from one junction to the next.
    """

    name: str
    wkt: str
    slowdown: float | None = None

    def __post_init__(self) -> None:
        if self.slowdown is not None and not 1 <= self.slowdown < math.inf:
            raise InputError(f"'{self.name}' would take {self.slowdown:g} times as long. Give 1 or more.")

    @property
    def effect(self) -> str:
        return "closed" if self.slowdown is None else f"{self.slowdown:g} times as slow"


@dataclass(frozen=True)
class Rules:
    """A class at 0 km/h is not used, and one that `speeds_kmh` leaves out has its preset speed.

    A dead end is joined to the lines within `join_m` metres of it.
    """

    mode: Mode = Mode.DRIVING
    speeds_kmh: Mapping[str, float] = field(default_factory=dict)
    off_road_kmh: float = 4.0
    join_m: float = 5.0
    join_crossings: bool = False
    closures: tuple[Closure, ...] = ()

    def __post_init__(self) -> None:
        for name, speed in self.speeds_kmh.items():
            if not 0 <= speed < math.inf:
                raise InputError(
                    f"The speed on '{name}' is {'missing' if math.isnan(speed) else f'{speed:g} km/h'}. "
                    "Give a speed in km/h, or 0 for roads that are not used."
                )
        if not 0 < self.off_road_kmh < math.inf:
            raise InputError(f"The walk to the road is at {self.off_road_kmh:g} km/h. Give a speed above 0.")
        if not 0 <= self.join_m <= MAX_JOIN_M:
            raise InputError(f"Gaps of {self.join_m:g} m cannot be joined. Give 0 to {MAX_JOIN_M:g} m.")
        object.__setattr__(self, "mode", Mode(self.mode))
        object.__setattr__(self, "speeds_kmh", immutabledict(self.speeds_kmh))

    def speed(self, road_class: str) -> float:
        preset = _KNOWN.get(_family(road_class), _OTHER)[self.mode == Mode.WALKING]
        return float(self.speeds_kmh.get(road_class, preset))


def without_preset(classes: Iterable[str]) -> list[str]:
    return [name for name in classes if _family(name) not in _KNOWN]


def _family(road_class: str) -> str:
    """'Primary road', 'primary_link' and 'track_grade2' go with 'primary' and 'track'."""
    return re.sub(r"_(link|road|grade\d)$", "", "_".join(road_class.lower().split()))
