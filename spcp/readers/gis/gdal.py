"""Shapefiles and GeoPackages, through GDAL.

It sees only copies under fixed names in an empty folder, each checked to be what its driver expects.
"""

import re
import sqlite3
import warnings
from contextlib import closing
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from spcp.model import InputError
from spcp.readers.archives import Archive, damaged
from spcp.readers.gis.features import Layer
from spcp.readers.source import MAX_FEATURES, Source, check_shape
from spcp.readers.tables.decoding import decode
from spcp.readers.tables.workbooks import as_text

_DRIVERS = ("ESRI Shapefile", "GPKG")
_SHAPEFILE_START = b"\0\0\x27\x0a"
_BYTES_AS_TEXT = "ISO-8859-1"
_SPATIAL_INDEX = re.compile(r'CREATE VIRTUAL TABLE\s+("[^"]*"|\w+)\s+USING\s+rtree\s*\(', re.IGNORECASE)


def shapefile_layers(source: Source, encoding: str | None) -> list[Layer]:
    archive = Archive(source)
    members = {member.lower(): member for member in archive.members}
    layers = []
    for member in archive.ending(".shp"):
        stem = member[: -len(".shp")]
        parts = {
            suffix: archive.read(members[stem.lower() + suffix])
            for suffix in (".shp", ".shx", ".dbf", ".prj", ".cpg")
            if stem.lower() + suffix in members
        }
        if ".shx" not in parts or ".dbf" not in parts:
            raise InputError(f"{source.name} lacks the .shx or .dbf file of {member}. Zip all its parts.")
        if not parts[".shp"].startswith(_SHAPEFILE_START):
            raise damaged(source.name)
        with TemporaryDirectory() as folder:
            for suffix in (".shp", ".shx", ".dbf"):
                (Path(folder) / f"layer{suffix}").write_bytes(parts[suffix])
            layer = _read(str(Path(folder) / "layer.shp"), source, None, encoding=_BYTES_AS_TEXT)
        columns = _decoded(layer.columns, source.name, encoding or _stated_page(parts.get(".cpg", b"")))
        crs = decode(parts.get(".prj", b""), source.name).text.strip() or None
        layers.append(Layer(PurePosixPath(stem).name, columns, layer.shapes, crs))
    return layers


def geopackage_layers(source: Source) -> list[Layer]:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "layers.gpkg"
        path.write_bytes(source.data)
        return [_read(str(path), source, name) for name in _plain_tables(path, source)]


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
                raise InputError(f"{source.name} is not a plain GeoPackage. Export the layer to a new one.")
            listed = database.execute("SELECT table_name FROM gpkg_contents WHERE data_type = 'features'")
            return [name for (name,) in listed if name in tables]
    except (sqlite3.Error, UnicodeError, MemoryError):
        raise damaged(source.name) from None


def _read(path: str, source: Source, layer: str | None, **options: Any) -> Layer:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            about = pyogrio.read_info(path, layer=layer, force_feature_count=True, **options)
            if about["driver"] not in _DRIVERS:
                raise damaged(source.name)
            check_shape(source.name, about["features"], len(about["fields"]), MAX_FEATURES)
            about, _, shapes, values = pyogrio.raw.read(
                path, layer=layer, force_2d=True, datetime_as_string=True, **options
            )
            count = len(values[0]) if len(values) else 0
            shapes = np.full(count, None) if shapes is None else shapely.from_wkb(shapes, on_invalid="fix")
    except InputError:
        raise
    except (
        DataSourceError,
        DataLayerError,
        ValueError,
        LookupError,
        RuntimeError,
        shapely.errors.ShapelyError,
    ):
        raise damaged(source.name) from None
    # Shapefile text is still bytes here, of which trimming or composing could spoil a character.
    columns = {
        str(name): tuple(
            cell if options and isinstance(cell, str) else as_text(cell) for cell in each.tolist()
        )
        for name, each in zip(about["fields"], values, strict=True)
    }
    return Layer(layer, columns, shapes, about["crs"])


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
        raise InputError(f"The text of {name} is not in that encoding. Choose another.")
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
