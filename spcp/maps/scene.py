"""What a map shows, as plain values. assets/scene.js draws them, and sets every name as text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import shapely

from spcp.model.arrays import Floats
from spcp.travel.geodesy import unwrapped

Bounds = tuple[float, float, float, float]
Tool = Literal["pick", "point", "outline"]

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"
BLACK, DARK_GREY, GREY = "#111111", "#444c55", "#9099a2"
PALETTE = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY)
_DASHES = ("", "8 5", "2 5")
_DECIMALS = 6


def stratum_style(position: int) -> tuple[str, str]:
    """A colour and a dash pattern, so that strata also differ in a black and white print."""
    turn, colour = divmod(position, len(PALETTE))
    return PALETTE[colour], _DASHES[(position + turn) % len(_DASHES)]


@dataclass(frozen=True, eq=False)
class Points:
    """Layers with the same `label` share one line and one switch in the legend; "" gives none.

    Dots and rings are quick by the thousand. The other shapes lie on top and may have `captions`.
    `tips` show on hover. With `keys` a point can be picked, and if `draggable` moved.
    """

    label: str
    lat: Floats
    lon: Floats
    colour: str = DARK_GREY
    shape: Literal["dot", "ring", "star", "square", "diamond", "cross", "handle"] = "dot"
    size: float = 4
    tips: Sequence[str] | None = None
    captions: Sequence[str] | None = None
    keys: Sequence[str] | None = None
    draggable: bool = False
    shown: bool = True

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"lat": self.lat.round(_DECIMALS), "lon": self.lon.round(_DECIMALS)}


@dataclass(frozen=True, eq=False)
class Shapes:
    """The lines and polygons of a geometry in degrees."""

    label: str
    geometry: shapely.Geometry
    colour: str = DARK_GREY
    width: float = 2
    dash: str = ""
    opacity: float = 0.9
    fill: float = 0.1
    shown: bool = True

    def as_json(self) -> dict[str, Any]:
        parts = shapely.get_parts(shapely.get_parts(self.geometry))
        parts = parts[~shapely.is_empty(parts)]
        dimensions = shapely.get_dimensions(parts)
        style = {name: value for name, value in vars(self).items() if name != "geometry"}
        return style | {
            "lines": _paths(parts[dimensions == 1]),
            "polygons": [_paths(shapely.get_rings(polygon)) for polygon in parts[dimensions == 2]],
        }


@dataclass(frozen=True, eq=False)
class Scene:
    """Layers from bottom to top.

    The map moves to `bounds` (west, south, east, north) when they change, or when `view_token` does
    if there is one, and otherwise stays where the planner left it. Maps with the same `sync` move
    together. `tool` says what a click does.
    """

    layers: Sequence[Points | Shapes] = ()
    bounds: Bounds | None = None
    view_token: str = ""
    note: str = ""
    tool: Tool | None = None
    sync: str = ""


def bounds_of(lat: Floats, lon: Floats) -> Bounds | None:
    """The narrowest box around the known positions. Across 180° its east is above 180."""
    known = ~np.isnan(lat)
    if not known.any():
        return None
    east = unwrapped(lon[known])
    return float(east.min()), float(lat[known].min()), float(east.max()), float(lat[known].max())


def _paths(lines: np.ndarray) -> list[list[list[float]]]:
    points = shapely.get_coordinates(lines)[:, ::-1].round(_DECIMALS).tolist()
    ends = np.cumsum(shapely.get_num_coordinates(lines)).tolist()
    return [points[start:end] for start, end in zip([0, *ends], ends, strict=False)]
