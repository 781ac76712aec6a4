"""Any GIS file as layers, as tables of points, or as a GeoDataFrame in WGS84."""

import re
from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np
import shapely

from spcp.model import InputError
from spcp.readers.archives import Kind, identify
from spcp.readers.findings import Findings, quoted
from spcp.readers.gis.features import Layer, geojson_layers, gpx_layers, kml_layers
from spcp.readers.gis.geometry import WGS84, crs_code, points_inside, transformer
from spcp.readers.source import MAX_FEATURES, MAX_ROWS, Source, check_shape
from spcp.readers.tables.grid import sheet_index
from spcp.readers.tables.table import Column, Shapes, Table, distinct

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

_TEXT_FORMATS = {Kind.GEOJSON: geojson_layers, Kind.KML: kml_layers, Kind.GPX: gpx_layers}
# Parsing a million features takes half a minute and a gigabyte, so their starts are counted first.
_FEATURE_STARTS = {
    Kind.GEOJSON: re.compile(rb'"type"\s*:\s*"Feature"'),
    Kind.KML: re.compile(rb"<Placemark[\s>]"),
    Kind.GPX: re.compile(rb"<wpt[\s>]"),
}


def read_layers(source: Source, encoding: str | None = None, most: int = MAX_FEATURES) -> list[Layer]:
    """Every layer that has features; at least one."""
    kind, source = identify(source)
    if kind.is_table:
        raise InputError(
            f"{source.name} is not a GIS file. Give GeoJSON, GeoPackage, a zipped shapefile, KML, KMZ or GPX."
        )
    if kind in _TEXT_FORMATS:
        check_shape(source.name, sum(1 for _ in _FEATURE_STARTS[kind].finditer(source.data)), 1, most)
        layers = _TEXT_FORMATS[kind](source, encoding)
    else:
        from spcp.readers.gis.gdal import geopackage_layers, shapefile_layers

        layers = shapefile_layers(source, encoding) if kind is Kind.SHAPEFILE else geopackage_layers(source)
    if not (layers := [layer for layer in layers if len(layer.shapes)]):
        raise InputError(f"{source.name} has no features. Check that it is the right file.")
    return layers


def read_features(
    source: Source, layer: str | None = None, crs: str | None = None, dimensions: Collection[int] = (0, 1, 2)
) -> "GeoDataFrame":
    """Flat shapes in WGS84 with text columns, indexed by feature number from 1. A faulty shape is None.

    Of several layers, the one that holds shapes of `dimensions` (0 points, 1 lines, 2 areas) is taken.
    """
    from geopandas import GeoDataFrame

    layers = read_layers(source)
    if layer is not None:
        layers = [layers[sheet_index([each.name for each in layers], layer, source.name)]]
    fitting = [
        each for each in layers if np.isin(shapely.get_dimensions(each.shapes), list(dimensions)).any()
    ]
    if len(fitting) > 1:
        names = quoted(each.name or "" for each in fitting)
        raise InputError(f"{source.name} has several layers ({names}). Choose one, or save it on its own.")
    chosen = (fitting or layers)[0]
    shapes = shapely.force_2d(chosen.shapes)
    if (system := crs_code(crs) if crs else chosen.crs or WGS84) != WGS84:
        convert = transformer(system).transform
        shapes = shapely.transform(shapes, lambda xy: np.column_stack(convert(*xy.T.tolist())))
    if not (np.abs(shapely.get_coordinates(shapes)) <= (360, 90)).all():
        raise InputError(
            f"The coordinates of {source.name} are not on the globe. Save it with its coordinate system "
            "(a shapefile needs its .prj file), or in EPSG:4326."
        )
    columns = dict(zip(distinct(list(chosen.columns), ["geometry"]), chosen.columns.values(), strict=True))
    return GeoDataFrame(columns, index=range(1, len(shapes) + 1), geometry=list(shapes), crs=WGS84)


def read_tables(source: Source, encoding: str | None = None) -> list[Table]:
    layers = read_layers(source, encoding, MAX_ROWS)
    check_shape(source.name, max(len(layer.shapes) for layer in layers), 1)
    return [_table(layer) for layer in layers]


def _table(layer: Layer) -> Table:
    rows = np.arange(1, len(layer.shapes) + 1)
    dimensions = shapely.get_dimensions(layer.shapes)
    findings = Findings()
    extended = (dimensions > 0) | (shapely.get_num_geometries(layer.shapes) > 1)
    if extended.any():
        findings.note(
            "shapes",
            "A point inside stands for each area, line or group of points "
            f"({extended.sum():,} of {len(rows):,} features).",
            rows[extended],
        )
    names = distinct([name or "Column" for name in layer.columns])
    return Table(
        tuple(Column(name, cells) for name, cells in zip(names, layer.columns.values(), strict=True)),
        rows,
        layer.name,
        # Lines are rarely sites, so they give way to another layer as a hidden sheet does.
        hidden=bool((dimensions == 1).all()),
        shapes=Shapes(*points_inside(layer.shapes), layer.crs) if (dimensions >= 0).any() else None,
        findings=tuple(findings.found),
    )
