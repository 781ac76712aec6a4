"""Coordinate systems, and a point that stands for a shape. PROJ and GEOS load only when needed."""

import re
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spcp.model import InputError
from spcp.model.arrays import Floats
from spcp.text import Joined, msg

WGS84 = "EPSG:4326"
_CODE = re.compile(r"(?:.*\b(EPSG|ESRI)\b.*?[:/\s#])?(\d{4,6})", re.IGNORECASE)
_UTM = re.compile(r"(?:WGS\s*84\W*)?UTM\W*(?:zone\s*)?(\d{1,2})\s*(N|S|north|south)", re.IGNORECASE)


def crs_code(text: str) -> str:
    """'32630', 'UTM 30N' or a URN as 'EPSG:32630'. Nothing else passes: a PROJ string can name files."""
    text = text.strip()[:200]
    if re.search(r"(CRS:?84|^WGS\s*84)$", text, re.IGNORECASE):
        return WGS84
    if (utm := _UTM.fullmatch(text)) and 1 <= int(utm[1]) <= 60:
        return f"EPSG:{(32600 if utm[2][0] in 'Nn' else 32700) + int(utm[1])}"
    if code := _CODE.fullmatch(text):
        return f"{(code[1] or 'EPSG').upper()}:{code[2]}"
    raise InputError(
        msg(
            "The coordinate system '{name}' is not known. Give its EPSG code, such as EPSG:32630, "
            "or a UTM zone with N or S for the hemisphere, such as UTM 30N.",
            name=text,
        )
    )


def simplest(crs: str) -> str:
    """The code that stands for the WKT of a GIS file, if there is one."""
    if crs == WGS84 or _CODE.fullmatch(crs[:200]):
        return crs
    authority = transformer(crs).source_crs.to_authority()
    return crs if not authority else WGS84 if authority[1] == "CRS84" else ":".join(authority)


@lru_cache(maxsize=8)
def transformer(crs: str) -> Any:
    """From `crs`, a code or the WKT of a GIS file, to WGS84 longitude and latitude."""
    import pyproj

    pyproj.network.set_network_enabled(False)
    if re.search(r"PARAMETERFILE|grids\s*=|init\s*=|file\s*=|PROJ4_GRIDS", crs, re.IGNORECASE):
        raise InputError(msg("The coordinate system refers to another file. Save the layer in EPSG:4326."))
    try:
        system = pyproj.CRS.from_user_input(crs)
        if system.is_projected or system.is_geographic:
            return pyproj.Transformer.from_crs(system, WGS84, always_xy=True)
    except pyproj.exceptions.ProjError:
        pass
    raise InputError(
        Joined(
            msg("The coordinate system {code} is not known as one for maps.", code=crs)
            if len(crs) < 30
            else msg("The coordinate system that the file states is not known as one for maps."),
            msg("Give its EPSG code, such as EPSG:32630 for UTM zone 30 north."),
        )
    )


def points_inside(shapes: NDArray[Any]) -> tuple[Floats, Floats]:
    """x and y of a point on each shape, where a centroid could fall outside; NaN where there is none."""
    import shapely

    x, y = np.full(len(shapes), np.nan), np.full(len(shapes), np.nan)
    with np.errstate(all="ignore"):
        usable = np.isfinite(shapely.bounds(shapes)).all(axis=1)
        try:
            points = shapely.point_on_surface(shapes[usable])
        except shapely.errors.GEOSException:
            points = shapely.centroid(shapes[usable])
    x[usable], y[usable] = shapely.bounds(points)[:, :2].T
    return x, y
