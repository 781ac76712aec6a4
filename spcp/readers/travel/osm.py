"""The roads, ferries and obstacles of an OpenStreetMap extract: .pbf or .osm, plain or compressed."""

import bz2
import gzip
import io
import re
import warnings
import zlib
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import shapely

from spcp.model import InputError, Watch
from spcp.readers.archives import Archive, damaged
from spcp.readers.gis.features import Layer
from spcp.readers.gis.geometry import WGS84
from spcp.readers.source import MAX_FEATURES, MAX_FILE_BYTES, MEGABYTE, Source, check_shape
from spcp.readers.travel.osm_xml import is_osm_xml, xml_features
from spcp.readers.travel.road_states import OBSTACLE_TAGS
from spcp.text import msg

_PBF_START = re.compile(rb"\0\0..\n\tOSMHeader", re.DOTALL)
_ZIP_START, _COMPRESSED, _SUFFIXES = b"PK\x03\x04", (b"\x1f\x8b", b"BZh"), (".pbf", ".osm")
_WAYS = """highway IS NOT NULL OR other_tags LIKE '%"route"=>"ferry"%'"""
_WANTED = {
    "lines": _WAYS,
    # GDAL files a closed way as a polygon if it has area=yes, whatever it is configured to do.
    "multipolygons": "osm_way_id IS NOT NULL AND highway IS NOT NULL",
    "points": " OR ".join(
        ["highway = 'ford'", *(f"""other_tags LIKE '%"{tag}"=>%'""" for tag in OBSTACLE_TAGS)]
    ),
}
# In place of GDAL's own osmconf.ini, which makes polygons of more ways and drops some tags.
_CONFIGURATION = "closed_ways_are_polygons=\n" + "".join(
    f"[{layer}]\nosm_id=yes\nattributes=highway\nignore=created_by,source\n"
    for layer in (*_WANTED, "multilinestrings", "other_relations")
)


def is_osm(source: Source) -> bool:
    """Anything in gzip or bzip2 is taken for one, since no other kind of road file is read from those."""
    if source.data.startswith(_ZIP_START):
        archive = Archive(source)
        return len(archive.ending(*_SUFFIXES)) == 1 and not archive.ending(".shp")
    return source.data.startswith(_COMPRESSED) or bool(_PBF_START.match(source.data)) or is_osm_xml(source)


def osm_layer(source: Source, watch: Watch) -> Layer:
    """With the columns `highway` and `other_tags`, as GDAL gives them."""
    source = _unpacked(source)
    if _PBF_START.match(source.data):
        highways, tags, shapes = _pbf_features(source, watch)
    elif is_osm_xml(source):
        highways, tags, shapes = xml_features(source, watch)
    else:
        raise InputError(
            msg(
                "{file} holds no OpenStreetMap extract. Unpack it, and give the file inside.",
                file=source.name,
            )
        )
    check_shape(source.name, len(shapes), 1, MAX_FEATURES)
    columns = {"highway": tuple(highways), "other_tags": tuple(tags)}
    return Layer(None, columns, np.array(shapes, dtype=object), WGS84)


def _unpacked(source: Source) -> Source:
    data = source.data
    if data.startswith(_ZIP_START):
        archive = Archive(source)
        return Source(source.name, archive.read(archive.ending(*_SUFFIXES)[0]))
    if not data.startswith(_COMPRESSED):
        return source
    try:
        with (bz2.open if data.startswith(b"BZh") else gzip.open)(io.BytesIO(data)) as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise damaged(source.name) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            msg(
                "{file} unpacks to more than {most} MB, which is the limit. Use the .pbf of the same area.",
                file=source.name,
                most=MAX_FILE_BYTES // MEGABYTE,
            )
        )
    return Source(source.name, data)


def _pbf_features(source: Source, watch: Watch) -> tuple[list[str], list[str], list[Any]]:
    """Through GDAL's OSM driver and no other, on a copy in an empty folder."""
    import pyogrio
    from pyogrio.errors import DataLayerError, DataSourceError

    faults = (DataSourceError, DataLayerError, ValueError, RuntimeError)
    with TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        path, configuration = Path(folder) / "roads.osm.pbf", Path(folder) / "osmconf.ini"
        path.write_bytes(source.data)
        configuration.write_text(_CONFIGURATION)
        # GDAL's own index of nodes is the quicker one, but takes only rising, positive IDs.
        for indexing in ("YES", "NO"):
            try:
                if pyogrio.read_info(path, layer="lines")["driver"] == "OSM":
                    options = {"CONFIG_FILE": str(configuration), "USE_CUSTOM_INDEXING": indexing}
                    return _pbf_layers(path, options, source.name, watch)
            except faults:
                continue
    raise damaged(source.name)


def _pbf_layers(
    path: Path, options: dict[str, str], name: str, watch: Watch
) -> tuple[list[str], list[str], list[Any]]:
    import pyogrio

    highways, tags, shapes = [], [], []
    for done, (layer, where) in enumerate(_WANTED.items()):
        watch.checkpoint(msg("Reading {file}", file=name), done / len(_WANTED))
        about, _, found, values = pyogrio.raw.read(path, layer=layer, where=where, **options)
        columns = dict(zip(about["fields"], values, strict=True))
        highways += [cell or "" for cell in columns["highway"]]
        tags += [cell or "" for cell in columns["other_tags"]]
        shapes += shapely.from_wkb(found, on_invalid="ignore").tolist()
    return highways, tags, shapes
