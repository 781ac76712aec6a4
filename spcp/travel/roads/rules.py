"""How people move on the roads: speeds, the season, which lines meet, and what is closed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Self

from immutabledict import immutabledict

from spcp.model import InputError
from spcp.text import Message, msg
from spcp.travel.roads.classes import preset_kmh
from spcp.travel.roads.states import Marking, Season, State

MAX_JOIN_M = 200.0
DIRECT_WALK_M, MAIN_WITHIN_M = 500.0, 200.0
MAX_OFF_ROAD_M = 20_000.0


class Mode(StrEnum):
    DRIVING = "driving"
    WALKING = "walking"

    @property
    def label(self) -> Message:
        return msg("Driving") if self is Mode.DRIVING else msg("Walking")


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
            raise InputError(
                msg(
                    "'{name}' would take {factor} times as long. Give 1 or more.",
                    name=self.name,
                    factor=self.slowdown,
                )
            )

    @property
    def effect(self) -> Message:
        return msg("closed") if self.slowdown is None else msg("{factor} times as slow", factor=self.slowdown)


@dataclass(frozen=True)
class Rules:
    """A class at 0 km/h is not used, and one that `speeds_kmh` leaves out has its preset speed.

    `ceilings_kmh` does the same for the states that the file gives, and `overruled` lists those to ignore,
    both by `Marking.rule`. Until a `season` is chosen it is taken to be wet, when more is closed.

    A dead end is joined to the lines within `join_m` metres of it. Sites within `direct_walk_m` of each
    other may walk straight. A site passes over a loose road if the main network is at most `main_within_m`
    farther. `Roads` fills these two in, except in a project of format 1, which keeps its earlier rules.
    """

    mode: Mode = Mode.DRIVING
    speeds_kmh: Mapping[str, float] = field(default_factory=dict)
    off_road_kmh: float = 4.0
    join_m: float = 5.0
    join_crossings: bool = False
    closures: tuple[Closure, ...] = ()
    season: Season | None = None
    ceilings_kmh: Mapping[str, float] = field(default_factory=dict)
    overruled: tuple[str, ...] = ()
    direct_walk_m: float | None = None
    main_within_m: float | None = None

    def __post_init__(self) -> None:
        for name, speed in (*self.speeds_kmh.items(), *self.ceilings_kmh.items()):
            _check_speed(name, speed)
        if not 0 < self.off_road_kmh < math.inf:
            raise InputError(
                msg("The walk to the road is at {speed} km/h. Give a speed above 0.", speed=self.off_road_kmh)
            )
        if not 0 <= self.join_m <= MAX_JOIN_M:
            raise InputError(
                msg("Gaps of {gap} m cannot be joined. Give 0 to {most} m.", gap=self.join_m, most=MAX_JOIN_M)
            )
        for walk in (self.direct_walk_m, self.main_within_m):
            if walk is not None and not 0 <= walk <= MAX_OFF_ROAD_M:
                raise InputError(
                    msg(
                        "A walk of {walk} m off the roads cannot be used. Give 0 to {most} m.",
                        walk=walk,
                        most=MAX_OFF_ROAD_M,
                    )
                )
        object.__setattr__(self, "mode", Mode(self.mode))
        object.__setattr__(self, "season", self.season and Season(self.season))
        object.__setattr__(self, "speeds_kmh", immutabledict(self.speeds_kmh))
        object.__setattr__(self, "ceilings_kmh", immutabledict(self.ceilings_kmh))
        object.__setattr__(self, "overruled", tuple(sorted(set(self.overruled))))

    @property
    def season_in_force(self) -> Season:
        return self.season or Season.WET

    @property
    def are_earlier(self) -> bool:
        """Whether sites are joined as format 1 did it: no straight walks, and only scraps passed over."""
        return self.direct_walk_m is None and self.main_within_m is None

    def up_to_date(self) -> Self:
        return replace(
            self,
            direct_walk_m=DIRECT_WALK_M if self.direct_walk_m is None else self.direct_walk_m,
            main_within_m=MAIN_WITHIN_M if self.main_within_m is None else self.main_within_m,
        )

    def for_mode(self, mode: Mode) -> Self:
        """Another mode has its preset speeds. A value that the planner declared closed stays closed."""
        if mode == self.mode:
            return self
        closed = {rule: 0.0 for rule, kmh in self.ceilings_kmh.items() if not kmh and rule not in list(State)}
        return replace(self, mode=mode, speeds_kmh={}, ceilings_kmh=closed)

    def speed(self, road_class: str) -> float:
        return float(self.speeds_kmh.get(road_class, preset_kmh(road_class)[self.mode == Mode.WALKING]))

    def ceiling(self, marking: Marking) -> float | None:
        """In km/h: `inf` if the state has no bearing on this mode, and None for each line's own speed."""
        preset = marking.preset.walking if self.mode == Mode.WALKING else marking.preset.driving
        return preset if marking.kmh is not None else float(self.ceilings_kmh.get(marking.rule, preset))  # type: ignore[arg-type]

    def in_season(self, marking: Marking) -> bool:
        return marking.preset.season in (None, self.season_in_force)

    def applies(self, marking: Marking) -> bool:
        return (
            marking.rule not in self.overruled
            and self.in_season(marking)
            and self.ceiling(marking) != math.inf
        )


def _check_speed(name: str, speed: float) -> None:
    if math.isnan(speed):
        raise InputError(
            msg(
                "The speed on '{name}' is missing. Give a speed in km/h, or 0 for roads that are not used.",
                name=name,
            )
        )
    if not 0 <= speed < math.inf:
        raise InputError(
            msg(
                "The speed on '{name}' is {speed} km/h. "
                "Give a speed in km/h, or 0 for roads that are not used.",
                name=name,
                speed=speed,
            )
        )
