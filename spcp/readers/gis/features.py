"""The layers of a GIS file, whatever its format."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from spcp.readers.findings import Finding
from spcp.readers.source import MAX_FEATURES, Source, check_shape
from spcp.readers.tables.workbooks import as_text

NO_SHAPES, POINTS, LINES, AREAS = -1, 0, 1, 2  # shapely's dimensions
Feature = tuple[dict[str, Any], Any]
_BAD_SHAPE = (ValueError, TypeError, LookupError, AttributeError, OverflowError, shapely.errors.ShapelyError)


@dataclass(frozen=True)
class Layer:
    """Text columns and a shapely geometry (or None) for each feature. `crs` is a code or WKT, if stated.

    `folders` holds each feature's folder, in a KML file that has any.
    """

    name: str | None
    columns: dict[str, tuple[str, ...]]
    shapes: NDArray[Any]
    crs: str | None
    folders: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class Entry:
    """A layer as the file lists it, before `read` is called.

    `dimension` is None where the shapes are mixed, or the file does not say.
    """

    name: str | None
    dimension: int | None
    count: int
    read: Callable[[], Layer]

    @classmethod
    def of(cls, layer: Layer) -> "Entry":
        found = set(shapely.get_dimensions(layer.shapes).tolist()) - {NO_SHAPES} or {NO_SHAPES}
        return cls(layer.name, found.pop() if len(found) == 1 else None, len(layer.shapes), lambda: layer)


def to_layer(source: Source, name: str | None, features: list[Feature], crs: str | None) -> Layer:
    names = dict.fromkeys(key for values, _ in features for key in values)
    check_shape(source.name, len(features), len(names), MAX_FEATURES)
    columns = {key: tuple(as_cell(values.get(key)) for values, _ in features) for key in names}
    shapes = np.empty(len(features), dtype=object)
    shapes[:] = [geometry for _, geometry in features]
    return Layer(name, {as_cell(key): cells for key, cells in columns.items()}, shapes, crs)


def as_cell(value: object) -> str:
    text = "; ".join(map(as_text, value)) if isinstance(value, list) else as_text(value)
    return text if text.isascii() else text.encode(errors="replace").decode()


def built(make: Any, *parts: Any) -> Any:
    """None for a faulty shape, so that it is reported with its row and spoils no other."""
    try:
        with np.errstate(all="ignore"):
            return make(*parts)
    except _BAD_SHAPE:
        return None
