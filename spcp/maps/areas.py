"""Outlined areas on a map."""

from collections.abc import Iterable

import shapely

from spcp.maps.scene import Shapes
from spcp.project import Area
from spcp.project.areas import shape_of
from spcp.text import Shown

_MOST_CORNERS = 5_000


def area_layer(areas: Iterable[Area], label: Shown, colour: str, width: float = 2) -> list[Shapes]:
    """One layer, or none where there are no areas. Only the drawing of an intricate outline is simplified."""
    shapes = [_drawable(shape_of(area)) for area in areas]
    return [Shapes(label, shapely.GeometryCollection(shapes), colour, width)] if shapes else []


def _drawable(shape: shapely.Geometry) -> shapely.Geometry:
    if shapely.get_num_coordinates(shape) <= _MOST_CORNERS:
        return shape
    west, south, east, north = shape.bounds
    return shapely.simplify(shape, max(east - west, north - south) / 2_000, preserve_topology=False)
