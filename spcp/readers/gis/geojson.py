"""GeoJSON, Esri JSON, and the plain list of records that survey servers give.

GDAL is kept away from text formats. It picks a driver by content and follows links, so a text file
could make it open another file or a URL.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import shapely
from shapely.geometry import shape

from spcp.model import InputError
from spcp.readers.archives import damaged
from spcp.readers.findings import Finding, Level
from spcp.readers.gis.features import Feature, Layer, as_cell, built, to_layer
from spcp.readers.gis.geometry import WGS84, crs_code
from spcp.readers.gis.topojson import topojson_layers
from spcp.readers.source import Source
from spcp.readers.tables.decoding import decode
from spcp.readers.tables.table import distinct
from spcp.text import msg, plural

_JSON_GAP = re.compile(r"[\s\x1e]*")
_CUT_SHORT = re.compile(r'"exceededTransferLimit"\s*:\s*true')
_ESRI_WEB_MERCATOR = (102100, 102113)
_EPOCH = datetime(1970, 1, 1)


def geojson_layers(source: Source, encoding: str | None) -> list[Layer]:
    text = decode(source.data, source.name, encoding).text
    try:
        documents = list(_documents(text))
        if len(documents) == 1 and (layers := _named_layers(documents[0], source)):
            return layers
        features = [feature for document in documents for feature in _json_features(document)]
    except json.JSONDecodeError as error:
        raise InputError(
            msg(
                "{file} is not valid JSON at line {line}, column {column}. Export it again.",
                file=source.name,
                line=str(error.lineno),
                column=str(error.colno),
            )
        ) from None
    except RecursionError:
        raise damaged(source.name) from None
    except ValueError as error:
        raise (error if isinstance(error, InputError) else damaged(source.name)) from None
    if not features:
        return []
    crs = _esri_crs(documents[0]) if _is_esri(documents[0]) else _json_crs(documents[0], source)
    layer = to_layer(source, None, features, crs)
    if _CUT_SHORT.search(text):
        message = plural(
            "The server that made this file stopped after {count} feature, and has more. "
            "Download the whole layer.",
            "The server that made this file stopped after {count} features, and has more. "
            "Download the whole layer.",
            len(features),
        )
        layer = replace(layer, findings=(Finding("cut_short", Level.WARNING, message),))
    return [layer]


def _documents(text: str) -> Iterator[Any]:
    """One, or one a line."""
    decoder, at = json.JSONDecoder(strict=False), 0
    while (gap := _JSON_GAP.match(text, at)) and gap.end() < len(text):
        document, at = decoder.raw_decode(text, gap.end())
        yield document


def _named_layers(document: Any, source: Source) -> list[Layer]:
    if not isinstance(document, dict):
        return []
    if document.get("type") != "Topology":
        return _web_map_layers(document, source)
    if not (layers := topojson_layers(document, source, _json_crs(document, source))):
        raise damaged(source.name)
    return layers


def _json_features(document: Any) -> Iterator[Feature]:
    if isinstance(document, list):
        for item in document:
            yield from _json_features(item)
    elif not isinstance(document, dict):
        return
    elif _is_esri(document):
        yield from _esri_features(document)
    elif key := next((k for k in ("features", "results", "data") if isinstance(document.get(k), list)), None):
        yield from _json_features(document[key])
    elif "geometry" in document or document.get("type") == "Feature":
        properties = document.get("properties")
        values = dict(properties) if isinstance(properties, dict) else {}
        if "id" in document and "id" not in values:
            values["@id"] = document["id"]
        yield values, built(shape, document.get("geometry"))
    elif "type" in document and ("coordinates" in document or "geometries" in document):
        yield {}, built(shape, document)
    else:
        yield document, None


def _json_crs(document: Any, source: Source) -> str:
    stated = document.get("crs") if isinstance(document, dict) else None
    if not stated:
        return WGS84
    about = stated.get("properties") if isinstance(stated, dict) else {"name": stated}
    if not isinstance(about, dict) or not (name := about.get("name") or about.get("code")):
        raise InputError(
            msg("{file} does not name its coordinate system. Save it in EPSG:4326.", file=source.name)
        )
    return crs_code(str(name))


def _is_esri(document: Any) -> bool:
    if not isinstance(document, dict) or not isinstance(features := document.get("features"), list):
        return False
    return any(isinstance(each, dict) and "attributes" in each for each in features[:1])


def _web_map_layers(document: dict[str, Any], source: Source) -> list[Layer]:
    """The features that an ArcGIS web map or feature collection holds itself. Its links are not followed."""
    found = []
    for group in _listed(document, "operationalLayers") or [{"featureCollection": document}]:
        for layer in _listed(group.get("featureCollection"), "layers"):
            if _is_esri(features := layer.get("featureSet", {})):
                about = layer.get("layerDefinition")
                about = about if isinstance(about, dict) else {}
                name = as_cell(group.get("title") or about.get("name") or "layer")
                found.append((name, {"fields": about.get("fields"), **features}))
    if not found and "operationalLayers" in document:
        raise InputError(
            msg(
                "{file} is an ArcGIS map that only links to its layers. Export the sites as GeoJSON.",
                file=source.name,
            )
        )
    return [
        to_layer(source, name, list(_esri_features(features)), _esri_crs(features))
        for name, (_, features) in zip(distinct([name for name, _ in found]), found, strict=True)
    ]


def _listed(holder: Any, key: str) -> list[dict[str, Any]]:
    items = holder.get(key) if isinstance(holder, dict) else None
    return [each for each in items if isinstance(each, dict)] if isinstance(items, list) else []


def _esri_features(document: dict[str, Any]) -> Iterator[Feature]:
    fields = document.get("fields")
    dates = [
        str(each.get("name"))
        for each in (fields if isinstance(fields, list) else ())
        if isinstance(each, dict) and each.get("type") == "esriFieldTypeDate"
    ]
    for feature in document["features"]:
        values = built(lambda each: dict(each["attributes"]), feature) or {}
        for name in dates:
            values[name] = built(_esri_date, values.get(name)) or values.get(name)
        yield values, built(_esri_shape, feature)


def _esri_date(milliseconds: int) -> datetime:
    return _EPOCH + timedelta(milliseconds=milliseconds)


def _esri_shape(feature: dict[str, Any]) -> Any:
    geometry = feature["geometry"]
    if "x" in geometry:
        return shapely.Point(float(geometry["x"]), float(geometry["y"]))
    if "points" in geometry:
        return shapely.MultiPoint([point[:2] for point in geometry["points"]])
    parts = [[point[:2] for point in part] for part in geometry.get("paths") or geometry["rings"]]
    if "paths" in geometry:
        return shapely.MultiLineString(parts) if len(parts) > 1 else shapely.LineString(parts[0])
    # Shells and holes come in one list. Making it valid keeps what lies inside an odd number of rings.
    return shapely.make_valid(shapely.Polygon(parts[0], parts[1:]))


def _esri_crs(document: dict[str, Any]) -> str | None:
    geometry = document["features"][0].get("geometry")
    stated = document.get("spatialReference") or built(lambda: geometry["spatialReference"])
    if not isinstance(stated, dict):
        return None
    code = stated.get("latestWkid") or stated.get("wkid")
    if not isinstance(code, int):
        return str(stated["wkt"]) if stated.get("wkt") else None
    # Codes above EPSG's range are Esri's own.
    return "EPSG:3857" if code in _ESRI_WEB_MERCATOR else f"{'ESRI' if code > 32767 else 'EPSG'}:{code}"
