"""KML, KMZ and GPX, parsed without GDAL so that no link or entity in them is followed."""

import re
from collections.abc import Iterator
from dataclasses import replace
from html import unescape
from typing import Any
from xml.etree.ElementTree import Element, ParseError, tostring

import numpy as np
import shapely
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from spcp.model import InputError
from spcp.readers.archives import Archive
from spcp.readers.gis.features import Layer, as_cell, built, to_layer
from spcp.readers.gis.geometry import WGS84
from spcp.readers.source import Source
from spcp.readers.tables.decoding import decode
from spcp.text import msg

_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']((?!utf)[\w-]+)""", re.IGNORECASE)
_ROOT_TAG = re.compile(r"(?:\s|<\?.*?\?>|<!--.*?-->)*+<[\w:.-]+([^<>]*)>", re.DOTALL)
_PREFIX = re.compile(r"""<([A-Za-z_][\w.-]*+):|\s([A-Za-z_][\w.-]*+):[\w.-]++=["']""", re.ASCII)
_HTML_ROW = re.compile(r"<tr\b[^<>]*>", re.IGNORECASE)
_HTML_CELL = re.compile(r"<t[dh]\b[^<>]*>", re.IGNORECASE)
_HTML_ROW_END = re.compile(r"</tr|</?table", re.IGNORECASE)
_HTML_TAG = re.compile(r"</?[a-z][^<>]*>", re.IGNORECASE)
_ARCGIS_SERIAL = re.compile(r"ID_\d+")


def kml_files(source: Source) -> list[Source]:
    if not source.data.startswith(b"PK"):
        return [source]
    archive = Archive(source)
    archive.reserve(archive.ending(".kml"))
    return [Source(source.name, archive.read(member)) for member in archive.ending(".kml")]


def kml_layers(files: list[Source], encoding: str | None) -> list[Layer]:
    """One layer: folders often sort sites by kind, so a folder's name becomes a column."""
    roots = [_xml(file, encoding) for file in files]
    decimals = {
        each.get("name", "")
        for root in roots
        for each in root.iter("SimpleField")
        if each.get("type") in ("double", "float")
    }
    placemarks = list(_placemarks(roots))
    if not placemarks and any(root.find(".//NetworkLink") is not None for root in roots):
        raise InputError(
            msg("{file} only links to data elsewhere. Export the places themselves.", file=files[0].name)
        )
    features = [
        (_kml_values(each, decimals) | ({"folder": folder} if folder else {}), _kml_shape(each))
        for each, folder in placemarks
    ]
    folders = tuple(as_cell(folder) for _, folder in placemarks)
    return [replace(to_layer(files[0], None, features, WGS84), folders=folders if any(folders) else ())]


def gpx_layers(source: Source, encoding: str | None) -> list[Layer]:
    root = _xml(source, encoding)
    waypoints = [(_gpx_values(each), built(shapely.Point, *_gpx_xy(each))) for each in root.iter("wpt")]
    lines = [
        (_gpx_values(way), built(shapely.LineString, [_gpx_xy(each) for each in part.iter(point)]))
        for whole, piece, point in (("trk", "trkseg", "trkpt"), ("rte", "rte", "rtept"))
        for way in root.iter(whole)
        for part in way.iter(piece)
    ]
    layers = {"waypoints": waypoints, "tracks": lines}
    return [to_layer(source, name, features, WGS84) for name, features in layers.items() if features]


def _xml(source: Source, encoding: str | None) -> Element:
    declared = _DECLARED.search(source.data[:200])
    text = decode(source.data, source.name, encoding or (declared[1].decode() if declared else None)).text
    try:
        root: Element = fromstring(_with_prefixes_declared(text.lstrip()))
    except DefusedXmlException:
        raise InputError(
            msg("{file} defines XML entities, which are not read. Export it again.", file=source.name)
        ) from None
    except ParseError as error:
        raise InputError(
            msg("{file} is not valid XML ({reason}). Export it again.", file=source.name, reason=str(error))
        ) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _with_prefixes_declared(text: str) -> str:
    """ArcGIS writes xsi:schemaLocation and never declares xsi. Any namespace will do here."""
    if not (root := _ROOT_TAG.match(text)):
        return text
    used = {tag or attribute for tag, attribute in _PREFIX.findall(text)} - {"xml", "xmlns"}
    missing = used - set(re.findall(r"xmlns:([\w.-]+)", root[1]))
    declarations = "".join(f' xmlns:{prefix}="{prefix}"' for prefix in sorted(missing))
    return text[: root.start(1)] + declarations + text[root.start(1) :]


def _placemarks(roots: list[Element]) -> Iterator[tuple[Element, str]]:
    """Each with its innermost folder. Where several documents hold places, they count as folders too."""
    documents = sum(each.find("Placemark") is not None for root in roots for each in root.iter("Document"))
    containers = ("Folder", "Document") if documents > 1 else ("Folder",)
    pending = [(root, "") for root in reversed(roots)]
    while pending:
        element, folder = pending.pop()
        if element.tag == "Placemark":
            yield element, folder
        else:
            folder = element.findtext("name", "") if element.tag in containers else folder
            pending += [(child, folder) for child in reversed(element)]


def _kml_values(placemark: Element, decimals: set[str]) -> dict[str, Any]:
    values: dict[str, Any] = {
        tag: text for tag in ("name", "description") if (text := placemark.findtext(tag))
    }
    balloon = _balloon(placemark.find("description"))
    # Beside a table of attributes, ArcGIS's own count of placemarks would be taken for the sites' ID.
    if (key := placemark.get("id")) and not (balloon and _ARCGIS_SERIAL.fullmatch(key)):
        values["@id"] = key
    if balloon:
        values.pop("description", None)
    values |= balloon | {each.get("name", ""): each.findtext("value", "") for each in placemark.iter("Data")}
    for each in placemark.iter("SimpleData"):
        name, text = each.get("name", ""), each.text or ""
        number = built(float, text) if name in decimals else None
        values[name] = text if number is None else number
    return values


def _balloon(description: Element | None) -> dict[str, str]:
    """Google Earth's balloon as ArcGIS and QGIS fill it: an HTML table of names and values."""
    if description is None:
        return {}
    try:
        html = tostring(description, encoding="unicode") if len(description) else description.text or ""
    except RecursionError:
        return {}
    values = {}
    for row in _HTML_ROW.split(html)[1:]:
        cells = _HTML_CELL.split(_HTML_ROW_END.split(row)[0])[1:]
        texts = [unescape(_HTML_TAG.sub("", cell)).strip() for cell in cells]
        if len(texts) == 2 and texts[0] and row.lower().count("<th") < 2:
            values[texts[0].removesuffix(":")] = "" if texts[1] == "<Null>" else texts[1]
    return values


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

    return built(whole)


def _gpx_xy(point: Element) -> tuple[float, float]:
    return built(lambda: (float(point.attrib["lon"]), float(point.attrib["lat"]))) or (np.nan, np.nan)


def _gpx_values(element: Element) -> dict[str, Any]:
    values = {}
    for child in (*element, *element.iterfind("extensions//*")):
        if child.text and child.text.strip():
            values[child.tag] = child.text
    return values
