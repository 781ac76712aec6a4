"""The states that a road file can give a line, and the preset rule for each."""

from dataclasses import dataclass
from enum import StrEnum
from math import inf

import numpy as np
from numpy.typing import NDArray

from spcp.model.arrays import Floats, frozen
from spcp.text import Message, Shown, msg


class Season(StrEnum):
    WET = "wet"
    DRY = "dry"

    @property
    def label(self) -> Message:
        return msg("Wet season") if self is Season.WET else msg("Dry season")


class State(StrEnum):
    """The values are stored in project files, and name the rules on the command line."""

    CLOSED = "closed"
    DESTROYED = "destroyed"
    UNBUILT = "unbuilt"
    IMPASSABLE = "impassable"
    NO_VEHICLES = "no-vehicles"
    NO_WALKING = "no-walking"
    PATH = "path"
    FORD = "ford"
    FLOOD_PRONE = "flood-prone"
    SEASONAL = "seasonal"
    WET_ONLY = "wet-only"
    RESTRICTED = "restricted"
    ROUGH = "rough"
    VERY_ROUGH = "very-rough"
    GRAVEL = "gravel"
    EARTH = "earth"
    SOFT = "soft"
    LIMIT = "maxspeed"
    SPEED = "speed"
    FERRY = "ferry"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Preset:
    """The highest km/h when driving and when walking, in `season` or all year: 0 closes, `inf` does nothing.

    None stands for each line's own speed, which is a ceiling too unless it `replaces` its class's.
    """

    label: Message
    driving: float | None
    walking: float | None
    season: Season | None = None
    replaces: bool = False


# The ceilings are starting values, not measurements.
PRESETS = {
    State.CLOSED: Preset(msg("Closed"), 0, 0),
    State.DESTROYED: Preset(msg("Collapsed or destroyed"), 0, 0),
    State.UNBUILT: Preset(msg("Not built, or abandoned"), 0, 0),
    State.IMPASSABLE: Preset(msg("Impassable by car"), 0, inf),
    State.NO_VEHICLES: Preset(msg("Barred to vehicles"), 0, inf),
    State.NO_WALKING: Preset(msg("Barred to people on foot"), inf, 0),
    State.PATH: Preset(msg("Path or steps"), 0, inf),
    State.FORD: Preset(msg("Ford or seasonal ferry"), 0, 0, Season.WET),
    State.FLOOD_PRONE: Preset(msg("Floods after rain"), 0, 0, Season.WET),
    State.SEASONAL: Preset(msg("Dry-season road"), 0, 3, Season.WET),
    State.WET_ONLY: Preset(msg("Wet season only"), 0, 0, Season.DRY),
    State.RESTRICTED: Preset(msg("Damaged or restricted"), 15, inf),
    State.ROUGH: Preset(msg("Rough"), 30, inf),
    State.VERY_ROUGH: Preset(msg("Very rough, or four-wheel drive only"), 15, inf),
    State.GRAVEL: Preset(msg("Gravel, stones or unpaved"), 40, inf),
    State.EARTH: Preset(msg("Earth or grass"), 25, inf),
    State.SOFT: Preset(msg("Mud or sand"), 10, inf),
    State.LIMIT: Preset(msg("Speed limit"), None, inf),
    State.SPEED: Preset(msg("Speed given in the file"), None, inf, replaces=True),
    State.FERRY: Preset(msg("Ferry's crossing time"), None, None, replaces=True),
    State.UNKNOWN: Preset(msg("Not understood"), inf, inf),
}


@dataclass(frozen=True, eq=False)
class Marking:
    """The `lines` of a network that are in one state, and the `tags` that say so, such as 'status=Closed'.

    `kmh` has a value for each of these lines if the state is a speed. Each value that was not understood
    has a marking of its own, so that the planner can say what it means.
    """

    state: State
    tags: tuple[str, ...]
    lines: NDArray[np.int32]
    kmh: Floats | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "state", State(self.state))
        object.__setattr__(self, "lines", frozen(self.lines, np.int32))
        if self.kmh is not None:
            object.__setattr__(self, "kmh", frozen(self.kmh, np.float64))

    @property
    def rule(self) -> str:
        """The name by which `Rules` and the command line know it."""
        return self.tags[0] if self.state is State.UNKNOWN else str(self.state)

    @property
    def preset(self) -> Preset:
        return PRESETS[self.state]

    @property
    def label(self) -> Shown:
        return (
            msg("Not understood: {tag}", tag=self.rule) if self.state is State.UNKNOWN else self.preset.label
        )

    @property
    def stops_everyone(self) -> bool:
        """Whether its lines, when closed, are a break in the ground that nobody can walk past."""
        closes_both = self.preset.driving == self.preset.walking == 0
        return self.state is State.UNKNOWN or (closes_both and self.state is not State.UNBUILT)

    def fits(self, line_count: int) -> bool:
        lines, kmh = self.lines, self.kmh
        return bool(
            lines.ndim == 1
            and ((lines >= 0) & (lines < line_count)).all()
            and (self.tags or self.state is not State.UNKNOWN)
            and (kmh is None) == (self.preset.driving is not None)
            and (kmh is None or (kmh.shape == lines.shape and (np.isfinite(kmh) & (kmh > 0)).all()))
        )
