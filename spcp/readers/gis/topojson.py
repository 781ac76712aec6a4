"""TopoJSON, in which shapes are lists of shared arcs."""

from typing import Any

import numpy as np
import shapely

from spcp.model.arrays import Floats
from spcp.readers.gis.features import Feature, Layer, as_cell, built, to_layer
from spcp.readers.source import Source, check_cells


def topojson_layers(document: dict[str, Any], source: Source, crs: str) -> list[Layer]:
    """A layer for each object that has shapes, and none if the file is damaged."""
    topology = built(_Topology, document)
    objects = document.get("objects")
    if topology is None or not isinstance(objects, dict):
        return []
    layers, points = [], 0
    for name, held in objects.items():
        members = built(lambda each: list(each["geometries"]), held)
        shapes = [each for each in ([held] if members is None else members) if isinstance(each, dict)]
        # An arc may be used any number of times, so a small file could fill the memory.
        sizes = [built(topology.size, shape) for shape in shapes]
        points += sum(filter(None, sizes))
        check_cells(source.name, 2 * points)
        if shapes:
            layers.append(to_layer(source, as_cell(name), [topology.feature(each) for each in shapes], crs))
    return layers


class _Topology:
    def __init__(self, document: dict[str, Any]) -> None:
        transform = document.get("transform")
        self.scale = np.array(transform["scale"] if transform else (1, 1), dtype=float)
        self.shift = np.array(transform["translate"] if transform else (0, 0), dtype=float)
        arcs = [np.array([point[:2] for point in arc], dtype=float) for arc in document.get("arcs", ())]
        # Under a transform, each point of an arc is a step from the one before.
        self.arcs = [self._placed(arc.cumsum(axis=0) if transform else arc) for arc in arcs]

    def size(self, shape: dict[str, Any]) -> int:
        return sum(len(self._arc(index)) for part in _parts(shape) for line in part for index in line)

    def feature(self, shape: dict[str, Any]) -> Feature:
        values = built(dict, shape.get("properties")) or {}
        if "id" in shape and "id" not in values:
            values["@id"] = shape["id"]
        return values, built(self._geometry, shape)

    def _geometry(self, shape: dict[str, Any]) -> Any:
        kind = shape["type"]
        if kind in ("Point", "MultiPoint"):
            points = self._placed(np.array(shape["coordinates"], dtype=float)[..., :2])
            return shapely.Point(points) if kind == "Point" else shapely.MultiPoint(points)
        self.size(shape)  # fails on a faulty arc before any memory is spent
        parts = [[self._line(line) for line in part] for part in _parts(shape)]
        if kind.endswith("Polygon"):
            return shapely.MultiPolygon([(rings[0], rings[1:]) for rings in parts])
        return shapely.MultiLineString(parts[0]) if len(parts[0]) > 1 else shapely.LineString(parts[0][0])

    def _line(self, indices: list[int]) -> Floats:
        """Each arc starts on the last point of the one before."""
        return np.concatenate([self._arc(index)[bool(at) :] for at, index in enumerate(indices)])

    def _arc(self, index: int) -> Floats:
        return self.arcs[index] if index >= 0 else self.arcs[~index][::-1]

    def _placed(self, points: Floats) -> Floats:
        return points * self.scale + self.shift


def _parts(shape: dict[str, Any]) -> list[list[list[int]]]:
    """Any shape's arcs, nested as deep as those of several polygons."""
    arcs = shape["arcs"]
    return {"LineString": [[arcs]], "MultiPolygon": arcs}.get(shape["type"], [arcs])
