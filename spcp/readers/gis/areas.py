"""The polygons of a GIS file, such as a flood extent or districts."""

from dataclasses import dataclass

import shapely

from spcp.model import InputError
from spcp.readers.gis.layers import read_features
from spcp.readers.source import Source
from spcp.text import msg


@dataclass(frozen=True)
class Polygons:
    """`names` holds each column that tells the shapes apart. `skipped` counts features that are no area."""

    shapes: list[shapely.Geometry]
    names: dict[str, list[str]]
    skipped: int


def read_polygons(source: Source) -> Polygons:
    features = read_features(source, dimensions=(2,))
    areas = features[shapely.get_dimensions(features.geometry.array) == 2]
    if areas.empty:
        raise InputError(
            msg("{file} holds no areas. Give a file of polygons, not of points or lines.", file=source.name)
        )
    columns = {name: [str(cell or "") for cell in areas[name]] for name in areas.columns.drop("geometry")}
    names = {name: cells for name, cells in columns.items() if all(cells) and len(set(cells)) > 1}
    return Polygons(list(areas.geometry), names, len(features) - len(areas))
