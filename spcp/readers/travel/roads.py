"""A road network from a file of lines, or from an OpenStreetMap extract."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import shapely

from spcp.model import UNWATCHED, InputError, Sites, Watch
from spcp.model.arrays import Mask
from spcp.model.errors import counted
from spcp.readers.findings import Finding, Findings, quoted
from spcp.readers.gis.layers import read_features
from spcp.readers.source import Source
from spcp.readers.travel.osm import is_pbf, osm_ways
from spcp.readers.travel.road_tags import MOST_CLASSES, Tags
from spcp.travel.geodesy import unwrapped
from spcp.travel.roads import network as limits
from spcp.travel.roads.network import Network
from spcp.travel.roads.rules import without_preset

_MARGIN_DEGREES = 0.25


@dataclass(frozen=True)
class RoadReading:
    """`class_columns` are those that could have given the classes, in place of `class_column`."""

    network: Network
    class_column: str | None
    class_columns: list[str]
    findings: tuple[Finding, ...]


def read_roads(
    source: Source, class_column: str | None = None, near: Sites | None = None, watch: Watch = UNWATCHED
) -> RoadReading:
    """A network over the size limit is cut down to the surroundings of the sites `near`."""
    watch.checkpoint(f"Reading {source.name}")
    shapes, tags = _features(source)
    watch.checkpoint("Sorting out the roads")
    findings = Findings()
    lines, owners = _lines(source, shapes, tags, findings)
    if near is not None and near.located.any() and _segment_count(lines) > limits.MAX_SEGMENTS:
        kept = _around(lines, near)
        findings.warn(
            "cut-down",
            f"{source.name} is too large to use whole. Only the lines within {_MARGIN_DEGREES:g}° of the box "
            f"around the sites are kept: {kept.sum():,} of {len(lines):,}.",
        )
        lines, owners = lines[kept], owners[kept]
    if not len(lines):
        raise InputError(f"{source.name} holds no roads. Give a file of lines that covers the sites.")

    if class_column is not None and class_column not in tags.class_columns():
        raise InputError(
            f"{source.name} has no column '{class_column}' with up to {MOST_CLASSES} classes of road. "
            + (
                f"Choose from {quoted(tags.class_columns(), 20)}."
                if tags.class_columns()
                else "Leave it out."
            )
        )
    column = class_column or tags.likely_class_column()
    classes = np.array(tags.classes(column), dtype=object)[owners].tolist()
    numbers = {name: number for number, (name, _) in enumerate(Counter(classes).most_common())}
    network = Network(
        source.name,
        shapely.get_coordinates(lines),
        shapely.get_num_coordinates(lines),
        tuple(numbers),
        np.array([numbers[name] for name in classes], dtype=np.int32),
        tags.directions(findings)[owners],
        tags.levels()[owners],
        tags.allowed("access", "foot")[owners]
        if tags.from_openstreetmap
        else np.ones(len(lines), dtype=bool),
        tags.allowed("access", "vehicle", "motorvehicle", "motorcar")[owners],
        tags.from_openstreetmap,
    )
    _summarise(network, column, findings)
    choices = [name for name in tags.class_columns() if name not in ("osm_id", "other_tags")]
    return RoadReading(network, column, choices, findings.gravest_first())


def _features(source: Source) -> tuple[np.ndarray, Tags]:
    if is_pbf(source):
        layer = osm_ways(source)
        return layer.shapes, Tags(layer.columns, len(layer.shapes))
    features = read_features(source, dimensions=(1,))
    columns = {name: features[name].tolist() for name in features.columns.drop("geometry")}
    return features.geometry.to_numpy(), Tags(columns, len(features))


def _lines(
    source: Source, shapes: np.ndarray, tags: Tags, findings: Findings
) -> tuple[np.ndarray, np.ndarray]:
    """Each line, and the feature that it is part of."""
    parts, outer = shapely.get_parts(shapes, return_index=True)
    parts, inner = shapely.get_parts(parts, return_index=True)
    kept = (
        (shapely.get_dimensions(parts) == 1) & (shapely.length(parts) > 0) & ~tags.not_roads()[outer[inner]]
    )
    owners = outer[inner][kept]
    if len(unused := np.setdiff1d(np.arange(len(shapes)), owners)):
        findings.warn(
            "not-roads",
            f"Not used, being no line of road: {len(unused):,} of the {len(shapes):,} features of "
            f"{source.name}.",
            unused + 1,
        )
    return parts[kept], owners


def _segment_count(lines: np.ndarray) -> int:
    return int(shapely.get_num_coordinates(lines).sum()) - len(lines)


def _around(lines: np.ndarray, sites: Sites) -> Mask:
    lon, lat = unwrapped(sites.lon[sites.located]), sites.lat[sites.located]
    west, south, east, north = (shapely.bounds(lines) + np.array([-1, -1, 1, 1]) * _MARGIN_DEGREES).T
    across = np.any([(west + turn <= lon.max()) & (east + turn >= lon.min()) for turn in (0, 360)], axis=0)
    return across & (south <= lat.max()) & (north >= lat.min())


def _summarise(network: Network, column: str | None, findings: Findings) -> None:
    classes = f"classed by '{column}'" if column else "all of one class"
    findings.note(
        "roads",
        f"{counted(len(network.classes), 'line')} of road, {classes}: "
        f"{np.count_nonzero(network.directions):,} one-way, {np.count_nonzero(network.levels):,} on bridges, "
        f"in tunnels or on ferries, and {np.count_nonzero(~network.drivable):,} barred to vehicles.",
    )
    if unknown := without_preset(network.class_names):
        findings.warn("speeds", f"No preset knows {quoted(unknown)}. Check the speed of each.")
