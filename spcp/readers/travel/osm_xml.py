"""OpenStreetMap's XML, as its website, Overpass and JOSM write it. GDAL never sees a text file."""

import io
import math
import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any
from xml.etree.ElementTree import Element, ParseError

import shapely
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from spcp.model import InputError, Watch
from spcp.readers.source import Source
from spcp.readers.travel.road_states import OBSTACLE_TAGS
from spcp.text import msg

_START = re.compile(
    rb"\s*(?><\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>[]*(\[.*?\])?>\s*){0,4}<osm[\s>]", re.DOTALL
)
_MARKS = b"\0\xef\xbb\xbf\xfe\xff"
_ELEMENTS_PER_REPORT = 20_000

Position = tuple[float, float]


def is_osm_xml(source: Source) -> bool:
    return bool(_START.match(source.data[:8192].translate(None, _MARKS)))


def xml_features(source: Source, watch: Watch) -> tuple[list[str], list[str], list[Any]]:
    """Each road's or obstacle's `highway`, its other tags and its shape. Nodes may come after their ways."""
    positions: dict[str | None, Position | None] = {}
    ways, features = [], []
    for element in _elements(source, watch):
        tags = {tag.get("k", ""): tag.get("v", "") for tag in element.findall("tag")}
        if element.tag == "node":
            positions[element.get("id")] = position = _position(element, source)
            if position and (tags.keys() & OBSTACLE_TAGS or tags.get("highway") == "ford"):
                features.append((tags, shapely.Point(position)))
        elif "highway" in tags or tags.get("route") == "ferry":
            # Overpass can write each position on the way itself.
            ways.append((tags, [(nd.get("ref"), _position(nd, source)) for nd in element.findall("nd")]))
    for tags, nodes in ways:
        points = [position or positions.get(ref) for ref, position in nodes]
        # An extract may lack the nodes beyond its edge. A line across that gap would be an invented road.
        runs = [list(run) for is_known, run in groupby(points, bool) if is_known]
        features.append((tags, shapely.MultiLineString([run for run in runs if len(run) > 1])))
    highways = [tags.pop("highway", "") for tags, _ in features]
    return highways, [_packed(tags) for tags, _ in features], [shape for _, shape in features]


def _elements(source: Source, watch: Watch) -> Iterator[Element]:
    """The nodes and ways, one at a time so that memory stays small, less those that an editor deleted."""
    stream = io.BytesIO(source.data.lstrip())
    try:
        events = iterparse(stream, ("start", "end"))
        _, root = next(events)
        for count, (event, element) in enumerate(events):
            if not count % _ELEMENTS_PER_REPORT:
                watch.checkpoint(msg("Reading {file}", file=source.name), stream.tell() / len(source.data))
            if event == "end" and element.tag in ("node", "way", "relation"):
                is_gone = element.get("action") == "delete" or element.get("visible") == "false"
                if element.tag != "relation" and not is_gone:
                    yield element
                root.clear()
    except DefusedXmlException:
        problem = msg("{file} defines XML entities, which are not read. Export it again.", file=source.name)
        raise InputError(problem) from None
    except (ParseError, LookupError, ValueError) as error:
        problem = msg(
            "{file} is not valid XML ({fault}). Export it again.", file=source.name, fault=str(error)
        )
        raise InputError(problem) from None


def _position(element: Element, source: Source) -> Position | None:
    if "lat" not in element.attrib:
        return None
    try:
        lon, lat = float(element.get("lon", "")), float(element.get("lat", ""))
    except ValueError:
        lon = lat = math.nan
    if not (abs(lon) <= 180 and abs(lat) <= 90):
        raise InputError(
            msg(
                "Node {node} of {file} has no position on the globe. Export the file again.",
                node=element.get("id") or element.get("ref", ""),
                file=source.name,
            )
        )
    return lon, lat


def _packed(tags: dict[str, str]) -> str:
    return ",".join('"{}"=>"{}"'.format(*(text.replace('"', "'") for text in tag)) for tag in tags.items())
