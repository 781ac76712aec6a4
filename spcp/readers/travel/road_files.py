"""Finding the roads in a file: an OpenStreetMap extract, or one layer of a GIS file."""

import numpy as np

from spcp.model import InputError, Watch
from spcp.readers.findings import Findings, quoted
from spcp.readers.gis.layers import layer_names, read_features
from spcp.readers.source import Source
from spcp.readers.travel import road_speeds, road_words
from spcp.readers.travel.osm import is_osm, osm_layer
from spcp.readers.travel.road_columns import Columns
from spcp.readers.travel.road_states import ACCESS
from spcp.readers.travel.road_tags import has_osm_ids
from spcp.readers.words import tokens
from spcp.text import msg
from spcp.travel.roads.states import State

_LINES = (1,)
_ROAD_WORDS = {
    *("road", "roads", "highway", "highways", "street", "streets", "routes", "routier", "rues", "voirie"),
    *("vias", "vial", "carreteras", "calles", "estradas", "rodovias", "طرق"),
}
_ROUTING_TAGS = {
    *("highway", "oneway", "junction", "bridge", "tunnel", "layer", "route", "ford", "barrier"),
    *("waterway", "railway", "foot", "foot:conditional", "ferry"),
    *(name + ending for name in ACCESS[State.NO_VEHICLES] for ending in ("", ":conditional")),
}
# Overpass begins its GeoJSON with this.
_OSM_NOTICE = b"is from www.openstreetmap.org"


def road_layers(source: Source) -> list[str]:
    """The layers of lines to choose from, without reading them."""
    return [] if is_osm(source) else sorted(layer_names(source, _LINES))


def likely_layer(names: list[str]) -> str | None:
    """The only layer, or the only one whose name says that it holds roads."""
    named = [name for name in names if _ROAD_WORDS & set(tokens(name))] or names
    return named[0] if len(named) == 1 else None


def road_features(
    source: Source, layer: str | None, findings: Findings, watch: Watch
) -> tuple[np.ndarray, Columns, bool]:
    """The shapes, their columns, and whether they are from OpenStreetMap."""
    names = road_layers(source)
    if layer is not None and not names:
        raise InputError(
            msg("{file} has no layers of lines to choose from. Leave the layer out.", file=source.name)
        )
    if is_osm(source):
        found = osm_layer(source, watch)
        return found.shapes, Columns(found.columns, len(found.shapes), bears_on_routing), True
    if layer is None and len(names) > 1:
        layer = _only_road_layer(source, names, findings)
    features = read_features(source, layer, dimensions=_LINES)
    cells = {name: features[name].tolist() for name in features.columns.drop("geometry")}
    columns = Columns(cells, len(features), bears_on_routing)
    from_osm = has_osm_ids(columns) or "other_tags" in cells or _OSM_NOTICE in source.data[:1000]
    return features.geometry.to_numpy(), columns, from_osm


def _only_road_layer(source: Source, names: list[str], findings: Findings) -> str:
    if (layer := likely_layer(names)) is None:
        raise InputError(
            msg(
                "{file} has several layers of lines: {layers}. Choose the one that holds the roads "
                "(on the command line, with --road-layer).",
                file=source.name,
                layers=quoted(names, 20),
            )
        )
    others = quoted(name for name in names if name != layer)
    findings.note(
        "layer", msg("The roads are the layer '{layer}'. Not used: {others}.", layer=layer, others=others)
    )
    return layer


def bears_on_routing(tag: str) -> bool:
    return (
        tag in _ROUTING_TAGS
        or road_speeds.is_about_speed(tag)
        or road_words.is_surface(tag)
        or road_words.is_status(tag)
    )
