"""One coordinate, or a whole position, from the text of a cell."""

import math
import re

import numpy as np

from spcp.model.arrays import Floats
from spcp.readers.gis.geometry import points_inside
from spcp.readers.numbers import decimal_mark, is_missing, parse_number, parse_numbers, plain

NOWHERE = (math.nan, math.nan)
_LONGEST = 200
_NUMBER = r"\d+(?:[.,]\d+)?"
# O is ouest, oeste; L is leste.
_SIDE = r"(?:[NSEWOL]|north|south|east|west|nord|sud|est|ouest|norte|sur|sul|este|oeste|leste)"
_ANGLE = re.compile(
    rf"(?P<before>{_SIDE})?\s*(?P<sign>[+-])?\s*(?P<degrees>{_NUMBER})"
    rf"(?:(?:\s*(?:[°º˚:*]|deg|d)\s*|\s+)(?:(?P<minutes>{_NUMBER})"
    rf"(?:(?:\s*['′’‘´`:m]\s*|\s+)(?:(?P<seconds>{_NUMBER})\s*(?:[\"″”“]|['′’´]{{1,2}})?)?)?)?)?"
    rf"\s*(?P<after>{_SIDE})?",
    re.IGNORECASE,
)
_DECIMAL = r"[+-]?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?"
_POINT = re.compile(rf"POINT\s*Z?M?\s*\(\s*({_DECIMAL})\s+({_DECIMAL})[^()]*\)", re.IGNORECASE)
_WKT = re.compile(r"(?:SRID=(\d{1,7});)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)\s*Z?M?\s*\(.*)", re.I | re.S)
_LINK = re.compile(rf"(?:geo:|[?&](?:q|ll|query)=|/@)({_DECIMAL})(?:,|%2C)\s*({_DECIMAL})")
_PAIR = re.compile(rf"({_DECIMAL})(?:\s*[,;/]\s*|\s+)({_DECIMAL})(?:[,;\s]+{_DECIMAL}){{0,2}}")
_COMMA_PAIR = re.compile(r"([+-]?\d+,\d+)(?:\s*[;/]\s*|,?\s+|,)([+-]?\d+,\d+)(?:[;\s]+[\d,.+-]+){0,2}")
_R_VECTOR = re.compile(r"(?:list\()*c\(([^()]*)\).*", re.DOTALL)
# An ODK geotrace or geoshape: geopoints parted by semicolons. In '14 48.5; 0 37.1' the degrees are whole.
_GEOPOINT = rf"({_DECIMAL}) +({_DECIMAL})(?: +{_DECIMAL}){{0,2}}"
_TRACE = re.compile(rf"(?=(?:[^;]*+; *+)*?[+-]?\d+\.){_GEOPOINT}(?: *; *{_GEOPOINT})++ *;?")
_BY_HABIT = re.compile(r"\(?[^\s,\[]+,\s+[^\s,]+|(?:[^\s,]+ +){3}[^\s,]+|.*[°º].*")
_LABEL = re.compile(r"\b(lat|lon|lng)[a-z]*\s*[:=]?\s*", re.IGNORECASE)


def parse_angle(cell: str) -> tuple[float, str]:
    """Degrees, or NaN; and 'lat' or 'lon' where a compass letter tells which it is."""
    match = _ANGLE.fullmatch(" ".join(plain(cell).split())) if len(cell) < _LONGEST else None
    if not match or (match["before"] and match["after"]):
        return math.nan, ""
    parts = [
        float(match[part].replace(",", ".")) for part in ("degrees", "minutes", "seconds") if match[part]
    ]
    side = (match["before"] or match["after"] or "").lower()[:1]
    if any(part > 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        return math.nan, ""
    if match["sign"] == "-" and side in ("n", "e", "l"):
        return math.nan, ""
    value = sum(part / 60**place for place, part in enumerate(parts))
    negative = match["sign"] == "-" or side in ("s", "w", "o")
    return -value if negative else value, "" if not side else "lat" if side in "ns" else "lon"


def parse_coordinates(cells: tuple[str, ...], decimal: str | None) -> Floats:
    """No angle is a thousand or more, so in a column of them 14,812 is never fourteen thousand."""
    mark = decimal or decimal_mark(cells) or ("," if any("," in cell for cell in cells) else ".")
    values = parse_numbers(cells, mark)
    for index in np.flatnonzero(~(np.abs(values) < 1000)):
        if not is_missing(cell := cells[index]):
            angle = parse_angle(cell)[0] if math.isnan(values[index]) or not decimal else math.nan
            if not math.isnan(angle):
                values[index] = angle
    return values


def parse_position(cell: str) -> tuple[float, float, bool]:
    """Two coordinates, and whether the cell itself tells that they are latitude then longitude."""
    if is_trace(cell):
        return *_on_shape([(float(lon), float(lat)) for lat, lon in re.findall(_GEOPOINT, cell)]), True
    if vector := _R_VECTOR.fullmatch(cell):
        return *_from_r([parse_number(part.strip()) for part in vector[1].split(",")]), True
    if "." in cell and len(cell) < _LONGEST and (pair := _PAIR.fullmatch(cell)):
        return float(pair[1]), float(pair[2]), False
    if wkt := _WKT.fullmatch(cell):
        return *_inside(wkt[2]), True
    if link := _LINK.search(cell):
        return float(link[1]), float(link[2]), True
    if len(cell) >= _LONGEST:
        return *NOWHERE, False
    labels = [label.lower() for label in _LABEL.findall(cell)]
    text = _LABEL.sub("", plain(cell)).strip("()[] ")
    if pair := _COMMA_PAIR.fullmatch(text) or _PAIR.fullmatch(text):
        first, second = (parse_number(part.replace(",", ".")) for part in pair.groups())
        # '14,8125' is one number, and '14 48 45 0' is no geopoint.
        if not re.search(r"[.]|,.*,", text) and (abs(first) < 1000 or not re.search(r"[\s;]", text)):
            return *NOWHERE, False
        if len(labels) == 2 and labels[1] == "lat":
            return second, first, True
        return first, second, len(labels) == 2
    return _two_angles(text)


def is_latitude_first_by_habit(cell: str) -> bool:
    """As a web map, a GPS or ODK writes it. KML's '0.6,14.8' and GeoJSON's '[0.6, 14.8]' are the reverse."""
    return len(cell) < _LONGEST and bool(_BY_HABIT.fullmatch(cell))


def is_trace(cell: str) -> bool:
    return ";" in cell and bool(_TRACE.fullmatch(cell))


def is_wkt_line(cell: str) -> bool:
    return bool((wkt := _WKT.fullmatch(cell)) and "LINESTRING" in wkt[2][:15].upper())


def stated_crs(cell: str) -> str | None:
    wkt = _WKT.fullmatch(cell)
    return f"EPSG:{wkt[1]}" if wkt and wkt[1] else None


def _two_angles(text: str) -> tuple[float, float, bool]:
    if text.count("°") + text.count("º") != 2 and len(re.findall(r"[NSEWO]", text)) != 2:
        return *NOWHERE, False
    cuts = [*re.finditer(r"\s*[;/]\s*|,\s+", text), *re.finditer(r",|\s+|(?<=[NSEWO])(?=\d)", text)]
    for cut in cuts:
        first, first_axis = parse_angle(text[: cut.start()])
        second, second_axis = parse_angle(text[cut.end() :])
        if math.isnan(first + second):
            continue
        if {first_axis, second_axis} == {"lat", "lon"}:
            return (first, second, True) if first_axis == "lat" else (second, first, True)
        if not first_axis and not second_axis and re.match(r"[+-]?[\d.,]+\s*[°º]", text[cut.end() :]):
            return first, second, False
    return *NOWHERE, False


def _from_r(numbers: list[float]) -> tuple[float, float]:
    """R writes a point as x, y and perhaps z, and a ring or a line as every x and then every y."""
    if len(numbers) in (2, 3):
        return numbers[1], numbers[0]
    half = len(numbers) // 2
    if len(numbers) % 2 or not all(map(math.isfinite, numbers)):
        return NOWHERE
    return _on_shape(list(zip(numbers[:half], numbers[half:], strict=True)))


def _on_shape(corners: list[tuple[float, float]]) -> tuple[float, float]:
    import shapely

    closed = len(corners) > 3 and corners[0] == corners[-1]
    return _point_of(shapely.Polygon(corners) if closed else shapely.LineString(corners))


def _inside(wkt: str) -> tuple[float, float]:
    if point := _POINT.fullmatch(wkt):
        return float(point[2]), float(point[1])

    import shapely

    return _point_of(shapely.from_wkt(wkt, on_invalid="ignore"))


def _point_of(shape: object) -> tuple[float, float]:
    x, y = points_inside(np.array([shape], dtype=object))
    return float(y[0]), float(x[0])
