"""Roads as a file gave them, before any speed or junction is worked out."""

import hashlib
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from spcp.model import InputError
from spcp.model.arrays import Floats, Mask, frozen
from spcp.text import msg
from spcp.travel.roads.states import Marking, State

MAX_SEGMENTS = 3_000_000
_OSM_IN_NAME = re.compile(r"(?<![a-z])(hot)?osm(?![a-z])|openstreetmap|geofabrik|overpass", re.IGNORECASE)
_TYPES = {
    "points": np.float64,
    "point_counts": np.int32,
    "classes": np.int32,
    "directions": np.int8,
    "levels": np.int8,
    "walkable": np.bool_,
    "drivable": np.bool_,
}


@dataclass(frozen=True, eq=False)
class Network:
    """`points` holds the (longitude, latitude) of one line after another; the other arrays, a value a line.

    `classes` index `class_names`. A direction is 1 for one-way as drawn, -1 for against, 0 for both. Level
    0 is the ground. With `exact_junctions`, as in OpenStreetMap, every shared point is a junction.
    `markings` are the states that the file gave; None in a project of format 1, which kept only access.
    Networks with the same content are equal, so that what was worked out for one serves its copies.
    """

    file_name: str
    points: Floats
    point_counts: NDArray[np.int32]
    class_names: tuple[str, ...]
    classes: NDArray[np.int32]
    directions: NDArray[np.int8]
    levels: NDArray[np.int8]
    walkable: Mask
    drivable: Mask
    exact_junctions: bool = False
    markings: tuple[Marking, ...] | None = None

    def __post_init__(self) -> None:
        for name, dtype in _TYPES.items():
            object.__setattr__(self, name, frozen(getattr(self, name), dtype))
        if not (
            len(self.point_counts)
            and all(getattr(self, name).shape == (len(self.point_counts),) for name in list(_TYPES)[1:])
            and self.point_counts.min() >= 2
            and self.points.shape == (self.point_counts.sum(), 2)
            and (np.abs(self.points) <= (360, 90)).all()
            and 0 <= self.classes.min() <= self.classes.max() < len(self.class_names)
            and all(marking.fits(len(self.classes)) for marking in self.markings or ())
        ):
            raise InputError(
                msg("The roads of {file} are damaged. Load the file again.", file=self.file_name)
            )
        if self.segment_count > MAX_SEGMENTS:
            raise InputError(
                msg(
                    "{file} has {segments} road segments, and the limit is {most}. "
                    "Cut it down to the area of your sites, or leave out the smallest paths.",
                    file=self.file_name,
                    segments=self.segment_count,
                    most=MAX_SEGMENTS,
                )
            )

    @property
    def segment_count(self) -> int:
        return len(self.points) - len(self.point_counts)

    @property
    def from_openstreetmap(self) -> bool:
        """By its IDs, which made the junctions exact, or else by its name: hotosm_tcd_roads.zip."""
        return self.exact_junctions or bool(_OSM_IN_NAME.search(self.file_name))

    @cached_property
    def marked(self) -> tuple[Marking, ...]:
        """`markings`, or what stands for them in a project of format 1."""
        if self.markings is not None:
            return self.markings
        barred = {State.NO_VEHICLES: ~self.drivable, State.NO_WALKING: ~self.walkable}
        return tuple(
            Marking(state, (), np.flatnonzero(lines).astype(np.int32))
            for state, lines in barred.items()
            if lines.any()
        )

    @cached_property
    def digest(self) -> str:
        digest = hashlib.sha256(repr((self.class_names, self.exact_junctions)).encode())
        for name in _TYPES:
            digest.update(getattr(self, name).data)
        if self.markings is not None:
            digest.update(
                repr([(str(each.state), each.tags, len(each.lines)) for each in self.markings]).encode()
            )
            for marking in self.markings:
                digest.update(
                    marking.lines.tobytes() + (b"" if marking.kmh is None else marking.kmh.tobytes())
                )
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)
