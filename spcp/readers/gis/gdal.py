"""Shapefiles, GeoPackages and file geodatabases, through GDAL.

It sees only copies under fixed names in an empty folder, each checked to be what its driver expects.
A layer's features are counted, and held to the limits, before any is read.
"""

import re
import sqlite3
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from spcp.model import InputError
from spcp.readers.archives import SHAPEFILE_START, Archive, damaged
from spcp.readers.gis.features import AREAS, LINES, NO_SHAPES, POINTS, Entry, Layer
from spcp.readers.source import (
    GEODATABASE_PART,
    NEEDED_PARTS,
    SHAPEFILE_PARTS,
    Source,
    check_shape,
    missing_parts,
)
from spcp.readers.tables.decoding import decode
from spcp.readers.tables.table import distinct
from spcp.readers.tables.workbooks import as_text
from spcp.text import msg

_DRIVERS = ("ESRI Shapefile", "GPKG", "OpenFileGDB")
_FAULTS = (
    DataSourceError,
    DataLayerError,
    ValueError,
    LookupError,
    RuntimeError,
    shapely.errors.ShapelyError,
)
_BYTES_AS_TEXT = "ISO-8859-1"
_SPATIAL_INDEX = re.compile(r'CREATE VIRTUAL TABLE\s+("[^"]*"|\w+)\s+USING\s+rtree\s*\(', re.IGNORECASE)
_QGIS_STYLES = "layer_styles"
_CATALOGUE = "a00000001.gdbtable"
# In a shapefile's header: the last digit of the shape type, and the sizes of the index's header and records.
_SHAPE_TYPE_AT, _INDEX_HEADER, _INDEX_RECORD = 32, 100, 8
_SHAPE_TYPES = {1: POINTS, 8: POINTS, 3: LINES, 5: AREAS}
_GEOMETRY_NAMES = {"Point": POINTS, "LineString": LINES, "Polygon": AREAS}


def shapefile_entries(source: Source, encoding: str | None, most: int) -> list[Entry]:
    archive = Archive(source)
    members = {member.lower(): member for member in archive.members}
    stems = [member[: -len(".shp")] for member in archive.ending(".shp")]
    entries = []
    for stem, name in zip(stems, distinct([PurePosixPath(stem).name for stem in stems]), strict=True):
        parts = {
            suffix: members[key] for suffix in SHAPEFILE_PARTS if (key := stem.lower() + suffix) in members
        }
        if missing := [stem + suffix for suffix in NEEDED_PARTS if suffix not in parts]:
            raise missing_parts(missing)
        header = archive.start(parts[".shp"], _SHAPE_TYPE_AT + 1)
        if not header.startswith(SHAPEFILE_START) or archive.size(parts[".shx"]) < _INDEX_HEADER:
            raise damaged(source.name)
        count = (archive.size(parts[".shx"]) - _INDEX_HEADER) // _INDEX_RECORD
        read = partial(_shapefile, archive, parts, name, encoding, most)
        entries.append(Entry(name, _SHAPE_TYPES.get(header[-1] % 10), count, read))
    return entries


def geopackage_entries(source: Source, folder: Path, most: int) -> list[Entry]:
    """The layers can be read for as long as `folder`, which must be empty, is kept."""
    path = folder / "layers.gpkg"
    path.write_bytes(source.data)
    return [_entry(path, source.name, name, most) for name in _plain_tables(path, source)]


def geodatabase_entries(source: Source, folder: Path, most: int) -> list[Entry]:
    """As for a GeoPackage. Only the tables are copied, whose names are numbers."""
    archive = Archive(source)
    parts = [each for each in map(PurePosixPath, archive.members) if GEODATABASE_PART.fullmatch(each.name)]
    members = {PurePosixPath(member): member for member in archive.members}
    if len({each.parent for each in parts}) > 1:
        raise InputError(
            msg("{file} holds several geodatabases. Zip the one to read on its own.", file=source.name)
        )
    if any(each.suffix.lower() == ".cdf" for each in parts):
        raise InputError(
            msg(
                "{file} is a compressed geodatabase, which only ArcGIS reads. "
                "Export the layer as a GeoPackage.",
                file=source.name,
            )
        )
    archive.reserve(members[each] for each in parts)
    path = folder / "layers.gdb"
    path.mkdir()
    for each in parts:
        (path / each.name.lower()).write_bytes(archive.read(members[each]))
    if not (path / _CATALOGUE).exists():
        raise damaged(source.name)
    with _guarded(source.name):
        names = [str(name) for name, _ in pyogrio.list_layers(path)]
    return [_entry(path, source.name, name, most) for name in names]


def _shapefile(archive: Archive, parts: dict[str, str], name: str, encoding: str | None, most: int) -> Layer:
    archive.reserve(parts.values())
    with TemporaryDirectory() as folder:
        for suffix in NEEDED_PARTS:
            (Path(folder) / f"layer{suffix}").write_bytes(archive.read(parts[suffix]))
        layer = _read(Path(folder) / "layer.shp", archive.name, None, most, encoding=_BYTES_AS_TEXT)
    page, system = (archive.read(parts[suffix]) if suffix in parts else b"" for suffix in (".cpg", ".prj"))
    columns = _decoded(layer.columns, archive.name, encoding or _stated_page(page))
    return Layer(name, columns, layer.shapes, decode(system, archive.name).text.strip() or None)


def _plain_tables(path: Path, source: Source) -> list[str]:
    """A view can run for ever, and a virtual table can read another file, so neither is read."""
    try:
        with closing(sqlite3.connect(path)) as database:
            database.execute("PRAGMA trusted_schema = OFF")
            schema = database.execute("SELECT type, name, rootpage, sql FROM sqlite_master").fetchall()
            tables = {name for kind, name, page, _ in schema if kind == "table" and page}
            virtual = [str(sql) for kind, _, page, sql in schema if kind == "table" and not page]
            own_views = [
                name for kind, name, _, _ in schema if kind == "view" and "gpkg_" in str(name).lower()
            ]
            if "gpkg_contents" not in tables or own_views or not all(map(_SPATIAL_INDEX.match, virtual)):
                raise InputError(
                    msg("{file} is not a plain GeoPackage. Export the layer to a new one.", file=source.name)
                )
            listed = database.execute(
                "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes')"
            )
            return [name for (name,) in listed if name in tables - {_QGIS_STYLES}]
    except (sqlite3.Error, UnicodeError, MemoryError):
        raise damaged(source.name) from None


@contextmanager
def _guarded(file: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except _FAULTS:
        raise damaged(file) from None


def _about(path: Path, file: str, layer: str | None, **options: Any) -> dict[str, Any]:
    with _guarded(file):
        about: dict[str, Any] = pyogrio.read_info(path, layer=layer, force_feature_count=True, **options)
    if about["driver"] not in _DRIVERS:
        raise damaged(file)
    return about


def _entry(path: Path, file: str, layer: str, most: int) -> Entry:
    about = _about(path, file, layer)
    stated = about["geometry_type"]
    dimensions = (each for name, each in _GEOMETRY_NAMES.items() if name in stated)
    dimension = NO_SHAPES if stated is None else next(dimensions, None)
    return Entry(layer, dimension, about["features"], partial(_read, path, file, layer, most))


def _read(path: Path, file: str, layer: str | None, most: int, **options: Any) -> Layer:
    about = _about(path, file, layer, **options)
    check_shape(file, about["features"], len(about["fields"]), most)
    with _guarded(file):
        read, keys, shapes, values = pyogrio.raw.read(
            path, layer=layer, force_2d=True, datetime_as_string=True, return_fids=True, **options
        )
        shapes = np.full(len(keys), None) if shapes is None else shapely.from_wkb(shapes, on_invalid="fix")
    fields = dict(zip(map(str, read["fields"]), values, strict=True))
    # GDAL's own `fid` from 1 up says no more than the number of the row.
    key = about["fid_column"]
    if key and not (key == "fid" and np.array_equal(keys, np.arange(1, len(keys) + 1))):
        fields = {key: keys} | fields
    # Shapefile text is still bytes here, of which trimming or composing could spoil a character.
    columns = {
        name: tuple(cell if options and isinstance(cell, str) else as_text(cell) for cell in _values(each))
        for name, each in fields.items()
    }
    return Layer(layer, columns, shapes, read["crs"])


def _values(field: Any) -> list[Any]:
    """A 32-bit 0.1 keeps the digits that it was given, and does not become 0.10000000149."""
    return list((field.astype(str).astype(float) if field.dtype == np.float32 else field).tolist())


def _stated_page(cpg: bytes) -> str | None:
    """UTF-8 is left to detection, which also copes with a letter cut in half at the end of a field."""
    page = re.search(rb"125\d|8859[-_]?(\d+)|\b(?:437|85\d|866|874|93[26])\b", cpg)
    return None if not page else f"iso8859-{int(page[1])}" if page[1] else f"cp{page[0].decode()}"


def _decoded(
    columns: dict[str, tuple[str, ...]], name: str, encoding: str | None
) -> dict[str, tuple[str, ...]]:
    texts = list({*columns, *(cell for cells in columns.values() for cell in cells)})
    raw = {text: text.encode(_BYTES_AS_TEXT, "replace") for text in sorted(texts) if not text.isascii()}
    whole = [_without_cut_letter(data).replace(b"\x1f", b" ") for data in raw.values()]
    decoded = decode(b"\x1f".join([b"", *whole]), name, encoding).text.split("\x1f")[1:]
    if len(decoded) != len(raw):
        raise InputError(msg("The text of {file} is not in that encoding. Choose another.", file=name))
    proper = dict(zip(raw, decoded, strict=True))
    return {
        proper.get(column, column): tuple(as_text(proper.get(cell, cell)) for cell in cells)
        for column, cells in columns.items()
    }


def _without_cut_letter(data: bytes) -> bytes:
    try:
        data.decode()
    except UnicodeDecodeError as error:
        if error.reason == "unexpected end of data" and not data[: error.start].isascii():
            return data[: error.start]
    return data
