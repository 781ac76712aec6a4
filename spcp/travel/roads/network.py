"""Roads as a file gave them, before any speed or junction is worked out."""

import hashlib
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from spcp.model import InputError
from spcp.model.arrays import Floats, Mask, frozen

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
        ):
            raise InputError(f"The roads of {self.file_name} are damaged. Load the file again.")
        if self.segment_count > MAX_SEGMENTS:
            raise InputError(
                f"{self.file_name} has {self.segment_count:,} road segments, and the limit is "
                f"{MAX_SEGMENTS:,}. Cut it down to the area of your sites, or leave out the smallest paths."
            )

    @property
    def segment_count(self) -> int:
        return len(self.points) - len(self.point_counts)

    @property
    def from_openstreetmap(self) -> bool:
        """By its IDs, which made the junctions exact, or else by its name: hotosm_tcd_roads.zip."""
        return self.exact_junctions or bool(_OSM_IN_NAME.search(self.file_name))

    @cached_property
    def digest(self) -> str:
        digest = hashlib.sha256(repr((self.class_names, self.exact_junctions)).encode())
        for name in _TYPES:
            digest.update(getattr(self, name).data)
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)
