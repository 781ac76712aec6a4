"""The roads of an OpenStreetMap .pbf extract, through GDAL's OSM driver and no other."""

import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import shapely

from spcp.readers.archives import damaged
from spcp.readers.gis.features import Layer
from spcp.readers.gis.geometry import WGS84
from spcp.readers.source import Source

_START = re.compile(rb"\0\0..\n\tOSMHeader", re.DOTALL)
_WAYS = """highway IS NOT NULL OR other_tags LIKE '%"route"=>"ferry"%'"""
_TAG = re.compile(
    r'"(oneway|junction|bridge|tunnel|layer|access|foot|vehicle|motor_vehicle|motorcar|route)"=>"([^"]*)"'
)


def is_pbf(source: Source) -> bool:
    return bool(_START.match(source.data))


def osm_ways(source: Source) -> Layer:
    import pyogrio
    from pyogrio.errors import DataLayerError, DataSourceError

    with TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        path = Path(folder) / "roads.osm.pbf"
        path.write_bytes(source.data)
        try:
            if pyogrio.read_info(path, layer="lines")["driver"] != "OSM":
                raise damaged(source.name)
            about, _, shapes, values = pyogrio.raw.read(
                path, layer="lines", where=_WAYS, columns=["osm_id", "highway", "other_tags"]
            )
        except (DataSourceError, DataLayerError, ValueError, RuntimeError):
            raise damaged(source.name) from None
    columns = {
        str(name): tuple(cell or "" for cell in cells)
        for name, cells in zip(about["fields"], values, strict=True)
    }
    return Layer(None, columns, shapely.from_wkb(shapes, on_invalid="ignore"), WGS84)


def unpacked_tags(other_tags: Sequence[str]) -> dict[str, list[str]]:
    """A column for each tag that bears on routing. GDAL, and so QGIS, packs them all into one."""
    columns: dict[str, list[str]] = {}
    for row, packed in enumerate(other_tags):
        for tag, value in _TAG.findall(packed):
            if tag not in columns:
                columns[tag] = [""] * len(other_tags)
            columns[tag][row] = value
    return columns
