"""Any GIS file as layers, or as a GeoDataFrame in WGS84."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import numpy as np
import shapely

from spcp.model import InputError
from spcp.readers.archives import Kind, identify
from spcp.readers.findings import quoted
from spcp.readers.gis.features import AREAS, LINES, POINTS, Entry, Layer
from spcp.readers.gis.geojson import geojson_layers
from spcp.readers.gis.geometry import WGS84, crs_code, transformer
from spcp.readers.gis.xml_formats import gpx_layers, kml_files, kml_layers
from spcp.readers.source import MAX_FEATURES, Source, check_cells, check_shape
from spcp.readers.tables.grid import sheet_index
from spcp.readers.tables.table import distinct
from spcp.text import msg

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

_ANY_SHAPE = (POINTS, LINES, AREAS)
_LISTING_FORMATS = (Kind.SHAPEFILE, Kind.GEOPACKAGE, Kind.GEODATABASE)
# Parsing a million features takes half a minute and a gigabyte, so their starts are counted first.
_FEATURE_STARTS = {
    Kind.GEOJSON: (re.compile(rb'"type"\s*:\s*"Feature"'), re.compile(rb'"attributes"\s*:\s*\{')),
    Kind.KML: (re.compile(rb"<(?:\w+:)?Placemark[\s/>]"),),
    Kind.GPX: (re.compile(rb"<(?:\w+:)?wpt[\s/>]"),),
}


@contextmanager
def open_layers(
    source: Source, encoding: str | None = None, most: int = MAX_FEATURES
) -> Iterator[list[Entry]]:
    """Every layer that has features, and at least one. Each can be read until the block ends."""
    kind, source = identify(source)
    if kind.is_table:
        raise InputError(
            msg(
                "{file} is not a GIS file. Give GeoJSON, GeoPackage, GeoParquet, a shapefile, a geodatabase, "
                "KML, KMZ or GPX.",
                file=source.name,
            )
        )
    with TemporaryDirectory() as folder:
        entries = [each for each in _entries(kind, source, encoding, most, Path(folder)) if each.count]
        if not entries:
            raise InputError(
                msg("{file} has no features. Check that it is the right file.", file=source.name)
            )
        yield entries


def read_layers(source: Source, encoding: str | None = None, most: int = MAX_FEATURES) -> list[Layer]:
    """Every layer that has features, and every table that has no shapes."""
    with open_layers(source, encoding, most) as entries:
        return read_entries(entries, source.name)


def read_entries(entries: list[Entry], file: str) -> list[Layer]:
    """The limit on cells holds for all of them together."""
    layers, cells = [], 0
    for entry in entries:
        layers.append(entry.read())
        cells += entry.count * len(layers[-1].columns)
        check_cells(file, cells)
    return layers


def layer_names(source: Source, dimensions: Collection[int] = _ANY_SHAPE) -> list[str]:
    """The layers that may hold shapes of `dimensions`, unread. Empty for a format that lists none."""
    if identify(source)[0] not in _LISTING_FORMATS:
        return []
    with open_layers(source) as entries:
        return [each.name or "" for each in entries if each.dimension in (*dimensions, None)]


def read_features(
    source: Source, layer: str | None = None, crs: str | None = None, dimensions: Collection[int] = _ANY_SHAPE
) -> "GeoDataFrame":
    """Flat shapes in WGS84 with text columns, indexed by feature number from 1. A faulty shape is None.

    Of several layers, the one that holds shapes of `dimensions` (0 points, 1 lines, 2 areas) is taken.
    """
    from geopandas import GeoDataFrame

    with open_layers(source) as entries:
        if layer is not None:
            entries = [entries[sheet_index([each.name for each in entries], layer, source.name)]]
        chosen = _only_fitting(entries, dimensions, source.name).read()
    shapes = shapely.force_2d(chosen.shapes)
    if (system := crs_code(crs) if crs else chosen.crs or WGS84) != WGS84:
        convert = transformer(system).transform
        shapes = shapely.transform(shapes, lambda xy: np.column_stack(convert(*xy.T.tolist())))
    if not (np.abs(shapely.get_coordinates(shapes)) <= (360, 90)).all():
        raise InputError(
            msg(
                "The coordinates of {file} are not on the globe. Save it with its coordinate system "
                "(a shapefile needs its .prj file), or in EPSG:4326.",
                file=source.name,
            )
        )
    columns = dict(zip(distinct(list(chosen.columns), ["geometry"]), chosen.columns.values(), strict=True))
    return GeoDataFrame(columns, index=range(1, len(shapes) + 1), geometry=list(shapes), crs=WGS84)


def _only_fitting(entries: list[Entry], dimensions: Collection[int], file: str) -> Entry:
    def fits(entry: Entry) -> bool:
        found = shapely.get_dimensions(entry.read().shapes) if entry.dimension is None else entry.dimension
        return bool(np.isin(found, list(dimensions)).any())

    fitting = entries if len(entries) == 1 else list(filter(fits, entries))
    if len(fitting) > 1:
        raise InputError(
            msg(
                "{file} has several layers ({layers}). Choose one, or save it on its own.",
                file=file,
                layers=quoted(each.name or "" for each in fitting),
            )
        )
    return (fitting or entries)[0]


def _entries(kind: Kind, source: Source, encoding: str | None, most: int, folder: Path) -> list[Entry]:
    if kind in _LISTING_FORMATS:
        from spcp.readers.gis import gdal

        if kind is Kind.SHAPEFILE:
            return gdal.shapefile_entries(source, encoding, most)
        list_layers = gdal.geopackage_entries if kind is Kind.GEOPACKAGE else gdal.geodatabase_entries
        return list_layers(source, folder, most)
    if kind is Kind.PARQUET:
        from spcp.readers.gis.parquet import parquet_layer

        return [Entry.of(parquet_layer(source, most))]
    files = kml_files(source) if kind is Kind.KML else [source]
    for start in _FEATURE_STARTS[kind]:
        check_shape(source.name, sum(1 for file in files for _ in start.finditer(file.data)), 1, most)
    if kind is Kind.KML:
        layers = kml_layers(files, encoding)
    else:
        layers = geojson_layers(source, encoding) if kind is Kind.GEOJSON else gpx_layers(source, encoding)
    check_shape(source.name, max((len(layer.shapes) for layer in layers), default=0), 1, most)
    return [Entry.of(layer) for layer in layers]
