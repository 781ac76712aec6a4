"""Parquet and GeoParquet, read from memory so that no other file can be opened."""

import json
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
import shapely
from numpy.typing import NDArray
from shapely.geometry import shape

from spcp.model import InputError
from spcp.readers.archives import damaged
from spcp.readers.gis.features import Layer, as_cell, built
from spcp.readers.gis.geometry import WGS84, crs_code
from spcp.readers.source import Source, check_cells, check_shape, check_unpacked
from spcp.readers.tables.table import distinct
from spcp.text import msg

_BATCH_ROWS = 4_096
_FAULTS = (
    pa.ArrowException,
    OSError,
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    OverflowError,
    RuntimeError,
)
_WKB_NAMES = ("geometry", "geom", "wkb", "wkb_geometry", "the_geom", "shape")
# GeoArrow's names for its nested lists of coordinates.
_NESTED = ("point", "linestring", "polygon", "multipoint", "multilinestring", "multipolygon")


def parquet_layer(source: Source, most: int) -> Layer:
    try:
        table, metadata = _table(source, most)
        geometry, about, other_shapes = _geometry(metadata)
        shapes = _shapes(table[geometry], about, source.name) if geometry else np.full(len(table), None)
        table = table.drop_columns([name for name in other_shapes if name in table.column_names])
        while any(pa.types.is_struct(each.type) for each in table.schema):
            table = table.flatten()
        columns = {
            name: _cells(column)
            for name, column in zip(distinct(table.column_names), table.columns, strict=True)
            if not _is_binary(column.type)
        }
        return Layer(None, columns, shapes, _crs(about) if geometry else None)
    except InputError:
        raise
    except _FAULTS:
        raise damaged(source.name) from None


def _table(source: Source, most: int) -> tuple[Any, Any]:
    """The limits are checked on what the footer declares, and again on each batch as it is read."""
    metadata = pq.read_metadata(pa.BufferReader(source.data))
    check_shape(source.name, metadata.num_rows, metadata.num_columns, most)
    groups = [metadata.row_group(at) for at in range(metadata.num_row_groups)]
    chunks = [group.column(at) for group in groups for at in range(group.num_columns)]
    if any(chunk.file_path for chunk in chunks):
        raise InputError(
            msg(
                "{file} only lists data in other files. Save the table as one Parquet file.", file=source.name
            )
        )
    check_cells(source.name, sum(chunk.num_values for chunk in chunks))
    check_unpacked(source.name, sum(chunk.total_uncompressed_size for chunk in chunks))
    # A long text is stored once however often it repeats, so it is measured before it is spelled out.
    texts = {chunk.path_in_schema for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"}
    texts -= {chunk.path_in_schema for chunk in chunks if any("DELTA" in each for each in chunk.encodings)}
    file = pq.ParquetFile(pa.BufferReader(source.data), read_dictionary=texts, arrow_extensions_enabled=False)
    batches, rows, size = [], 0, 0
    for group in range(len(groups)):
        for batch in file.iter_batches(_BATCH_ROWS, [group], use_threads=False):
            batch.validate(full=True)
            rows, size = rows + len(batch), size + sum(map(_spelled_out, batch.columns))
            check_shape(source.name, rows, batch.num_columns, most)
            check_unpacked(source.name, size)
            batches.append(batch)
    return pa.Table.from_batches(batches, file.schema_arrow), metadata


def _spelled_out(array: Any) -> int:
    """Its size in bytes once every repeated value is written in full."""
    if pa.types.is_dictionary(array.type) and not pa.types.is_primitive(array.type.value_type):
        return int(pc.sum(pc.binary_length(array.dictionary).take(array.indices)).as_py() or 0)
    if pa.types.is_struct(array.type):
        return sum(map(_spelled_out, array.flatten()))
    return _spelled_out(array.values) if pa.types.is_nested(array.type) else int(array.nbytes)


def _geometry(metadata: Any) -> tuple[str | None, dict[str, Any], list[str]]:
    """The column of shapes, what is said of it, and every column that holds shapes or their bounds."""
    if stated := (metadata.metadata or {}).get(b"geo"):
        geo = json.loads(stated)
        about = geo["columns"][geo["primary_column"]]
        bounds = about.get("covering", {}).get("bbox", {}).get("xmin", [])[:1]
        return geo["primary_column"], about, [*geo["columns"], *bounds]
    for column in map(metadata.schema.column, range(metadata.num_columns)):
        if (own := json.loads(column.logical_type.to_json())).get("Type") in ("Geometry", "Geography"):
            return column.name, own, [column.name]
        # Databases export WKB with no word of what it is, or of its coordinate system.
        if (
            column.path.lower() in _WKB_NAMES
            and column.physical_type == "BYTE_ARRAY"
            and own["Type"] == "None"
        ):
            return column.name, {"crs": None}, [column.name]
    return None, {}, []


def _shapes(column: Any, about: dict[str, Any], file: str) -> NDArray[Any]:
    encoding = about.get("encoding", "WKB").lower()
    values = column.to_pylist()
    shapes = np.empty(len(values), dtype=object)
    if encoding == "wkb":
        shapes[:] = [built(shapely.from_wkb, each) for each in values]
    elif encoding in _NESTED:
        shapes[:] = [built(_nested_shape, encoding, each) for each in values]
    else:
        raise InputError(
            msg("The shapes in {file} are stored in a way that is not known. Save them as WKB.", file=file)
        )
    return shapes


def _nested_shape(kind: str, value: Any) -> Any:
    def coordinates(part: Any) -> Any:
        return (part["x"], part["y"]) if isinstance(part, dict) else [coordinates(each) for each in part]

    return shape({"type": kind, "coordinates": coordinates(value)})


def _crs(about: dict[str, Any]) -> str | None:
    """GeoParquet is in degrees if it says nothing, and in an unknown system if it says null."""
    stated = about.get("crs", WGS84)
    if stated is None:
        return None
    if isinstance(stated, str):
        if not stated.startswith("{"):
            return stated if "[" in stated else crs_code(stated)
        stated = json.loads(stated)
    if (code := stated.get("id", {})).get("authority") in ("EPSG", "ESRI", "OGC"):
        return crs_code(f"{code['authority']}:{code['code']}")

    from pyproj import CRS

    # As WKT it is checked for references to other files, like the system of any other format.
    return str(CRS.from_json_dict(stated).to_wkt())


def _is_binary(kind: Any) -> bool:
    kind = kind.value_type if pa.types.is_dictionary(kind) else kind
    return bool(pa.types.is_binary(kind) or pa.types.is_large_binary(kind))


def _cells(column: Any) -> tuple[str, ...]:
    if pa.types.is_float32(column.type):
        # By way of text, 0.1 does not become 0.10000000149.
        column = column.cast(pa.string()).cast(pa.float64())
    return tuple(map(as_cell, column.to_pylist()))
