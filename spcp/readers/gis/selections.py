"""The features of a layer that can be chosen as sites, and those that are only their background."""

from dataclasses import dataclass

import numpy as np
import shapely

from spcp.model.arrays import Mask
from spcp.readers.gis.features import AREAS, LINES, POINTS, Layer
from spcp.readers.gis.geometry import WGS84

# Names to choose by, like a sheet's, in a layer that has none of its own.
EVERYTHING = "everything"
PLACES = "places"

_MOST_FOLDERS = 200  # Some programs give every place a folder of its own.
_BOUNDARY_SHARE = 0.05  # of the layer's extent, from corner to corner
_BOUNDARY_METRES = 2_000
_METRES_A_DEGREE = 111_000


@dataclass(frozen=True)
class Selections:
    """Masks over a layer's features, by name. `guess` is the name of the likely sites."""

    masks: dict[str | None, Mask]
    guess: str | None


def selections(layer: Layer) -> Selections:
    """The whole layer, each of its folders, and the layer without its background where it has any."""
    whole = np.ones(len(layer.shapes), dtype=bool)
    folders = np.array(layer.folders, dtype=object)
    names = [name for name in dict.fromkeys(layer.folders) if name]
    masks: dict[str | None, Mask] = {name: folders == name for name in names if len(names) <= _MOST_FOLDERS}
    places = ~_background(layer)
    if places.all() and len(masks) <= 1 and not route_lines(layer).any():
        return Selections({layer.name: whole} | masks, layer.name)
    guess = next((name for name, mask in masks.items() if np.array_equal(mask, places)), None)
    if guess is None and not places.all():
        guess = _unused(places_of(layer.name), masks)
        masks = {guess: places} | masks
    if guess is None or not places.all():
        everything = _unused(layer.name or EVERYTHING, masks)
        masks[everything], guess = whole, guess or everything
    return Selections(masks, guess)


def places_of(layer: str | None) -> str:
    return f"{layer} ({PLACES})" if layer else PLACES


def route_lines(layer: Layer) -> Mask:
    """Roads, rivers and tracks. Closed lines outline places, unless they are a few loops among roads."""
    lines: Mask = shapely.get_dimensions(layer.shapes) == LINES
    closed = lines & shapely.is_closed(layer.shapes)
    return lines if closed.sum() < lines.sum() / 2 else lines & ~closed


def _unused(name: str, taken: dict[str | None, Mask]) -> str:
    while name in {(each or "").casefold() for each in taken}:
        name += "*"
    return name


def _background(layer: Layer) -> Mask:
    """Lines, boundaries, and folders with no point beside folders of points. Never the whole layer."""
    dimensions = shapely.get_dimensions(layer.shapes)
    background = route_lines(layer) | _boundaries(layer)
    if layer.folders and (dimensions == POINTS).any():
        with_points = {
            folder for folder, each in zip(layer.folders, dimensions, strict=True) if each == POINTS
        }
        background |= np.array([folder not in with_points for folder in layer.folders]) & (
            dimensions > POINTS
        )
    return background if (dimensions[~background] >= POINTS).any() else np.zeros(len(dimensions), dtype=bool)


def _boundaries(layer: Layer) -> Mask:
    """Large areas that hold other features. A hospital's grounds around its pharmacy are too small."""
    shapes, found = layer.shapes, np.zeros(len(layer.shapes), dtype=bool)
    dimensions = shapely.get_dimensions(shapes)
    if not (dimensions == AREAS).any():
        return found
    bounds = shapely.bounds(shapes)
    usable = np.isfinite(bounds).all(axis=1) & (dimensions != LINES)
    if not usable.any():
        return found
    with np.errstate(all="ignore"):
        sizes = np.hypot(*(bounds[:, 2:] - bounds[:, :2]).T)
        extent = np.hypot(*(bounds[usable, 2:].max(axis=0) - bounds[usable, :2].min(axis=0)))
        large = usable & (dimensions == AREAS) & (sizes >= _BOUNDARY_SHARE * extent)
        try:
            outer, inner = shapely.STRtree(shapes[usable]).query(shapes[large], predicate="covers")
        except shapely.errors.GEOSException:
            return found
    outer, inner = np.flatnonzero(large)[outer], np.flatnonzero(usable)[inner]
    held = np.bincount(outer[sizes[inner] < sizes[outer]], minlength=len(shapes))
    in_degrees = layer.crs == WGS84 or np.abs(bounds[usable]).max() <= 360
    wide = sizes >= _BOUNDARY_METRES / (_METRES_A_DEGREE if in_degrees else 1)
    found = (wide & (held > 0)) | (held > max(2, usable.sum() / 2))
    # Beside points, a district that happens to hold none is a boundary like its neighbours.
    if found.any() and (dimensions == POINTS).any():
        found |= large & wide & (sizes >= sizes[found].min() / 4)
    return found
