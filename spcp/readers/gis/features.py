"""The layers of a GIS file, and the formats that are plain text: GeoJSON, KML and GPX.

GDAL is kept away from these. It picks a driver by content and follows links, so a text file could
make it open another file or a URL.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import unescape
from typing import Any
from xml.etree.ElementTree import Element, ParseError

import numpy as np
import shapely
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring
from numpy.typing import NDArray
from shapely.geometry import shape

from spcp.model import InputError
from spcp.readers.archives import Archive, damaged
from spcp.readers.gis.geometry import WGS84, crs_code
from spcp.readers.source import MAX_FEATURES, Source, check_shape
from spcp.readers.tables.decoding import decode
from spcp.readers.tables.workbooks import as_text

Feature = tuple[dict[str, Any], Any]
_BAD_SHAPE = (ValueError, TypeError, LookupError, AttributeError, OverflowError, shapely.errors.ShapelyError)
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']((?!utf)[\w-]+)""", re.IGNORECASE)
_JSON_GAP = re.compile(r"[\s\x1e]*")
# Google Earth's balloons, as ArcGIS and QGIS fill them: a table of names and values.
_BALLOON_ROW = re.compile(r"<t[dh][^<>]*>([^<>]+)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>\s*</tr>", re.IGNORECASE)


@dataclass(frozen=True)
class Layer:
    """Text columns and a shapely geometry (or None) for each feature. `crs` is a code or WKT, if stated."""

    name: str | None
    columns: dict[str, tuple[str, ...]]
    shapes: NDArray[Any]
    crs: str | None


def geojson_layers(source: Source, encoding: str | None) -> list[Layer]:
    try:
        documents = list(_documents(decode(source.data, source.name, encoding).text))
        features = [feature for document in documents for feature in _json_features(document)]
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source.name} is not valid JSON at line {error.lineno}, column {error.colno}. Export it again."
        ) from None
    except RecursionError:
        raise damaged(source.name) from None
    except ValueError as error:
        raise (error if isinstance(error, InputError) else damaged(source.name)) from None
    return [_layer(source, None, features, _json_crs(documents[0], source))] if features else []


def kml_layers(source: Source, encoding: str | None) -> list[Layer]:
    """One layer: folders often sort sites by kind, so a folder's name becomes a column."""
    files = [source]
    if source.data.startswith(b"PK"):
        archive = Archive(source)
        files = [Source(source.name, archive.read(member)) for member in archive.ending(".kml")]
    roots = [_xml(file, encoding) for file in files]
    features = []
    pending = [(root, "") for root in reversed(roots)]
    while pending:
        element, folder = pending.pop()
        if element.tag == "Placemark":
            features.append(
                (_kml_values(element) | ({"folder": folder} if folder else {}), _kml_shape(element))
            )
        else:
            folder = element.findtext("name", "") if element.tag == "Folder" else folder
            pending += [(child, folder) for child in reversed(element)]
    if not features and any(root.find(".//NetworkLink") is not None for root in roots):
        raise InputError(f"{source.name} only links to data elsewhere. Export the places themselves.")
    return [_layer(source, None, features, WGS84)] if features else []


def gpx_layers(source: Source, encoding: str | None) -> list[Layer]:
    root = _xml(source, encoding)
    waypoints = [(_gpx_values(each), _built(shapely.Point, *_gpx_xy(each))) for each in root.iter("wpt")]
    lines = [
        (_gpx_values(way), _built(shapely.LineString, [_gpx_xy(each) for each in part.iter(point)]))
        for whole, piece, point in (("trk", "trkseg", "trkpt"), ("rte", "rte", "rtept"))
        for way in root.iter(whole)
        for part in way.iter(piece)
    ]
    layers = {"waypoints": waypoints, "tracks": lines}
    return [_layer(source, name, features, WGS84) for name, features in layers.items() if features]


def _layer(source: Source, name: str | None, features: list[Feature], crs: str | None) -> Layer:
    names = dict.fromkeys(key for values, _ in features for key in values)
    check_shape(source.name, len(features), len(names), MAX_FEATURES)
    columns = {key: tuple(_cell(values.get(key)) for values, _ in features) for key in names}
    shapes = np.empty(len(features), dtype=object)
    shapes[:] = [geometry for _, geometry in features]
    return Layer(name, {_cell(key): cells for key, cells in columns.items()}, shapes, crs)


def _cell(value: object) -> str:
    text = "; ".join(map(as_text, value)) if isinstance(value, list) else as_text(value)
    return text if text.isascii() else text.encode(errors="replace").decode()


def _built(make: Any, *parts: Any) -> Any:
    """None for a faulty shape, so that it is reported with its row and spoils no other."""
    try:
        with np.errstate(all="ignore"):
            return make(*parts)
    except _BAD_SHAPE:
        return None


def _documents(text: str) -> Iterator[Any]:
    """One, or one a line."""
    decoder, at = json.JSONDecoder(strict=False), 0
    while (gap := _JSON_GAP.match(text, at)) and gap.end() < len(text):
        document, at = decoder.raw_decode(text, gap.end())
        yield document


def _json_features(document: Any) -> Iterator[Feature]:
    """GeoJSON, or the plain list of records that survey servers give."""
    if isinstance(document, list):
        for item in document:
            yield from _json_features(item)
    elif not isinstance(document, dict):
        return
    elif "spatialReference" in document or document.get("type") == "Topology":
        raise InputError("This is Esri JSON or TopoJSON. Export it as GeoJSON.")
    elif key := next((k for k in ("features", "results", "data") if isinstance(document.get(k), list)), None):
        yield from _json_features(document[key])
    elif "geometry" in document or document.get("type") == "Feature":
        properties = document.get("properties")
        values = dict(properties) if isinstance(properties, dict) else {}
        if "id" in document and "id" not in values:
            values["@id"] = document["id"]
        yield values, _built(shape, document.get("geometry"))
    elif "type" in document and ("coordinates" in document or "geometries" in document):
        yield {}, _built(shape, document)
    else:
        yield document, None


def _json_crs(document: Any, source: Source) -> str:
    stated = document.get("crs") if isinstance(document, dict) else None
    if not stated:
        return WGS84
    about = stated.get("properties") if isinstance(stated, dict) else {"name": stated}
    if not isinstance(about, dict) or not (name := about.get("name") or about.get("code")):
        raise InputError(f"{source.name} does not name its coordinate system. Save it in EPSG:4326.")
    return crs_code(str(name))


def _xml(source: Source, encoding: str | None) -> Element:
    declared = _DECLARED.search(source.data[:200])
    text = decode(source.data, source.name, encoding or (declared[1].decode() if declared else None)).text
    try:
        root: Element = fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError(
            f"{source.name} defines XML entities, which are not read. Export it again."
        ) from None
    except ParseError as error:
        raise InputError(f"{source.name} is not valid XML ({error}). Export it again.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _kml_values(placemark: Element) -> dict[str, Any]:
    values = {tag: text for tag in ("name", "description") if (text := placemark.findtext(tag))}
    if "id" in placemark.attrib:
        values["@id"] = placemark.attrib["id"]
    if balloon := _BALLOON_ROW.findall(values.get("description", "")):
        del values["description"]
        values |= {unescape(name).strip(): unescape(value) for name, value in balloon}
    values |= {each.get("name", ""): each.findtext("value", "") for each in placemark.iter("Data")}
    return values | {each.get("name", ""): each.text or "" for each in placemark.iter("SimpleData")}


def _kml_shape(placemark: Element) -> Any:
    def corners(element: Element) -> list[tuple[float, float]]:
        text = ",".join(part.strip() for part in element.findtext(".//coordinates", "").split(","))
        return [(float(each.split(",")[0]), float(each.split(",")[1])) for each in text.split()]

    def whole() -> Any:
        parts = [shapely.Point(corners(each)[0]) for each in placemark.iter("Point")]
        parts += [shapely.LineString(corners(each)) for each in placemark.iter("LineString")]
        for polygon in placemark.iter("Polygon"):
            holes = [corners(ring) for ring in polygon.findall("innerBoundaryIs/LinearRing")]
            parts.append(shapely.Polygon(corners(polygon.findall("outerBoundaryIs")[0]), holes))
        multiple = {"Point": shapely.MultiPoint, "LineString": shapely.MultiLineString}
        if len({part.geom_type for part in parts}) > 1:
            return shapely.GeometryCollection(parts)
        return parts[0] if len(parts) == 1 else multiple.get(parts[0].geom_type, shapely.MultiPolygon)(parts)

    return _built(whole)


def _gpx_xy(point: Element) -> tuple[float, float]:
    return _built(lambda: (float(point.attrib["lon"]), float(point.attrib["lat"]))) or (np.nan, np.nan)


def _gpx_values(element: Element) -> dict[str, Any]:
    values = {}
    for child in (*element, *element.iterfind("extensions//*")):
        if child.text and child.text.strip():
            values[child.tag] = child.text
    return values
