"""Each row's position in WGS84 degrees, or the reason why it has none."""

import re
from dataclasses import dataclass

import numpy as np

from spcp.model.arrays import Floats, Mask
from spcp.model.distances import EARTH_RADIUS_KM, unit_vectors
from spcp.readers import words
from spcp.readers.findings import Answer, Findings, quoted
from spcp.readers.gis.geometry import WGS84, crs_code, simplest, transformer
from spcp.readers.sites.angles import parse_angle, stated_crs
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.evidence import close_call
from spcp.readers.sites.position_columns import PositionColumns, choose_position_columns
from spcp.readers.tables.table import Table
from spcp.text import Message, Number, msg

SWAP = Answer(msg("Swap latitude and longitude"), {"swap": True})
_KEEP_ORDER = Answer(msg("Keep them as they are"), {"swap": False})
_SMALLEST_GAP_KM = 5
_ZONE = frozenset(["zone", "zona", "fuseau", "huso", "fuso"])


@dataclass(frozen=True)
class Positions:
    """`lat` and `lon` may still be NaN, 0/0 or off the globe. `unsettled` ones await an answer."""

    lat: Floats
    lon: Floats
    columns: PositionColumns | None
    crs: str = WGS84
    unsettled: bool = False

    @property
    def zero(self) -> Mask:
        return (self.lat == 0) & (self.lon == 0)

    @property
    def valid(self) -> Mask:
        return on_globe(self.lat, self.lon) & ~self.zero


def read_positions(table: Table, choices: Choices, findings: Findings) -> Positions | None:
    """None for a table that has no positions at all."""
    columns = choose_position_columns(table, choices, findings)
    if columns:
        north, east, ordered = columns.read(choices.decimal)
        stated = next(filter(None, map(stated_crs, columns.columns[0].sample[:5])), None)
        north, east = _signed(columns, north, east, findings)
    elif table.shapes:
        north, east, ordered, stated = table.shapes.y, table.shapes.x, True, table.shapes.crs
    else:
        return None
    crs = simplest(crs_code(choices.crs) if choices.crs else stated or WGS84)
    if not ordered and crs != WGS84:
        north, east = east, north
    swapped = np.isin(table.rows, choices.swap_rows) ^ bool(choices.swap)
    north, east = np.where(swapped, east, north), np.where(swapped, north, east)
    if columns and not ordered:
        _tell_order(Positions(north, east, columns, crs), columns, choices.swap, findings)

    given = ~np.isnan(north + east) & ((north != 0) | (east != 0))
    beyond_degrees = (np.maximum(np.abs(north), np.abs(east)) > 360)[given].sum() > given.sum() / 2
    if crs != WGS84 and (not beyond_degrees or transformer(crs).source_crs.is_projected):
        written = Positions(north, east, columns, crs)
        return _converted(written, _zones(table, crs, findings), given, beyond_degrees, findings)
    if beyond_degrees:
        row = np.flatnonzero(given)[0]
        findings.ask(
            "unknown_crs",
            msg(
                "The coordinates are not degrees: row {row} has x {x} and y {y}. If they are metres, give "
                "their coordinate system, such as EPSG:32630 or UTM 30N; whoever made the file will know it. "
                "If they lost a decimal mark, export them again.",
                row=str(table.rows[row]),
                x=f"{east[row]:.10g}",
                y=f"{north[row]:.10g}",
            ),
            choice="crs",
        )
        return Positions(north, east, columns, unsettled=True)
    if table.shapes and not columns and not stated and not choices.crs:
        message = msg("The file states no coordinate system. Its numbers fit degrees and were read as WGS84.")
        findings.warn("assumed_crs", message, choice="crs")
    if choices.swap is None and (reason := _why_swapped(north[given], east[given], columns)):
        findings.ask("swapped", reason, SWAP, _KEEP_ORDER)
        return Positions(north, east, columns, unsettled=True)
    if given.sum() >= 5 and not (north[given] % 1).any() and not (east[given] % 1).any():
        message = msg(
            "Every coordinate is a whole number. As degrees, they may be some 50 km off. "
            "If they were rounded, export them again with decimals."
        )
        findings.warn("whole_degrees", message)
    return Positions(north, _within_180(east, given, findings), columns)


def on_globe(lat: Floats, lon: Floats) -> Mask:
    return (np.abs(lat) <= 90) & (np.abs(lon) <= 180)


def from_middle(lat: Floats, lon: Floats, among_lat: Floats, among_lon: Floats) -> Floats:
    """Kilometres to each position from the middle of some others; `inf` for one that is off the globe."""
    middle = np.median(unit_vectors(among_lat, among_lon), axis=0)
    middle /= np.linalg.norm(middle) or 1
    distances = np.full(len(lat), np.inf)
    if (valid := on_globe(lat, lon)).any():
        cosines = (unit_vectors(lat[valid], lon[valid]) * middle).sum(axis=1)
        distances[valid] = EARTH_RADIUS_KM * np.arccos(np.clip(cosines, -1, 1))
    return distances


def far_from_others(lat: Floats, lon: Floats) -> tuple[Mask, float]:
    """The few positions more than twice as far from the middle as all the rest, and the gap in km."""
    count = len(lat)
    if count < 4:
        return np.zeros(count, dtype=bool), 0.0
    distances = from_middle(lat, lon, lat, lon)
    outer = np.sort(distances)[-(count // 5 + 1 if count > 4 else 2) :]
    # Among a handful of sites, a wide gap is often chance.
    factor = 2 if count >= 30 else 4
    gaps = np.flatnonzero((outer[1:] > factor * outer[:-1]) & (np.diff(outer) > _SMALLEST_GAP_KM))
    if not len(gaps):
        return np.zeros(count, dtype=bool), 0.0
    return distances > outer[gaps[0]], float(outer[gaps[0] + 1] - outer[gaps[0]])


def among_if_swapped(lat: Floats, lon: Floats, among_lat: Floats, among_lon: Floats) -> Mask:
    if not len(among_lat):
        return np.zeros(len(lat), dtype=bool)
    reach = from_middle(among_lat, among_lon, among_lat, among_lon).max()
    return from_middle(lon, lat, among_lat, among_lon) <= 2 * reach + _SMALLEST_GAP_KM


def _tell_order(read: Positions, columns: PositionColumns, swap: bool | None, findings: Findings) -> None:
    """Both orders give a likely map, with different distances, so only a known habit spares the question."""
    column = quoted(columns.names)
    either = read.valid & on_globe(read.lon, read.lat)
    fits_both_ways = read.crs == WGS84 and either.sum() > 0.9 * (~np.isnan(read.lat) & ~read.zero).sum()
    if swap is None and fits_both_ways and not columns.follows_habit:
        first = np.flatnonzero(either)[0]
        message = msg(
            "Nothing says which number in {column} is the latitude. The first was taken, which puts a site "
            "at latitude {lat}, longitude {lon}. Are the sites in the right place on the map?",
            column=column,
            lat=Number(float(read.lat[first]), 2),
            lon=Number(float(read.lon[first]), 2),
        )
        close_call(findings, "coordinate_order", message, _KEEP_ORDER, SWAP)
        return
    message = (
        msg("{column} was read with the longitude first. Check this on the map.")
        if bool(swap) ^ (read.crs != WGS84)
        else msg("{column} was read with the latitude first. Check this on the map.")
    )
    answer = Answer(SWAP.label, {"swap": not swap})
    findings.note("coordinate_order", message.filled(column=column), (), answer)


def _why_swapped(north: Floats, east: Floats, columns: PositionColumns | None) -> Message | None:
    if columns and len(columns.columns) == 2:
        axes = [{parse_angle(cell)[1] for cell in column.sample} - {""} for column in columns.columns]
        if axes == [{"lon"}, {"lat"}]:
            return msg(
                "Latitude and longitude are probably swapped: {column} holds east and west.",
                column=quoted(columns.names[:1]),
            )
    as_written, swapped = on_globe(north, east), on_globe(east, north)
    mended = swapped & ~as_written
    # Swapped, a region that lies across 90° east or west is partly off the globe and partly at a pole.
    polar = as_written & (np.abs(north) > 70)
    if mended.any() and (mended | polar).sum() > len(north) / 2:
        return msg(
            "Latitude and longitude are probably swapped: latitudes go up to {highest}, "
            "and none can be above 90.",
            highest=f"{np.abs(north[mended]).max():.10g}",
        )
    return None


def _signed(
    columns: PositionColumns, north: Floats, east: Floats, findings: Findings
) -> tuple[Floats, Floats]:
    """Under 'Latitude (S)' or 'Longitude W', numbers are often written without their minus sign."""
    if len(columns.columns) != 2:
        return north, east
    sides = ({"s", "south", "sud", "sur", "sul"}, {"w", "o", "west", "ouest", "oeste"})
    result = []
    for column, values, side in zip(columns.columns, (north, east), sides, strict=True):
        rest = column.words - words.LATITUDE - words.LONGITUDE - words.COORDINATE_DETAIL
        flip = len(rest) == 1 and rest <= side and column.numeric and not (values < 0).any()
        if flip:
            message = msg(
                "By its name, {column} was read as negative. Check this on the map.",
                column=quoted([column.name]),
            )
            findings.warn("hemisphere", message)
        result.append(-values if flip else values)
    return result[0], result[1]


def _within_180(east: Floats, given: Mask, findings: Findings) -> Floats:
    """Pacific data often runs from 0 to 360. A lone 214.5 among 14.5s is a typing slip, and stays."""
    past = given & (east > 180) & (east <= 360)
    rest = east[given & ~past]
    if not past.any() or (rest < 0).any() or (len(rest) > past.sum() and np.median(rest) < 150):
        return east
    findings.note("longitude_360", msg("Longitudes from 180 to 360 were read as west of Greenwich."))
    return np.where(past, east - 360, east)


def _zones(table: Table, crs: str, findings: Findings) -> dict[str, Mask]:
    """The rows of other UTM zones, where a column gives each row's own."""
    utm = re.fullmatch(r"(EPSG:32[67])(\d\d)", crs)
    for column in table.columns if utm else ():
        if utm and column.words & _ZONE and column.words <= _ZONE | {"utm", "number", "no"}:
            zones = np.array([int(re.sub(r"\D", "", cell)[:3] or utm[2]) for cell in column.cells])
            others = [zone for zone in np.unique(zones) if zone != int(utm[2])]
            if others and all(1 <= zone <= 60 and abs(zone - int(utm[2])) <= 4 for zone in others):
                findings.note(
                    "utm_zones",
                    msg("Each row's UTM zone was taken from {column}.", column=quoted([column.name])),
                )
                return {f"{utm[1]}{zone:02}": zones == zone for zone in others}
    return {}


def _converted(
    written: Positions, zones: dict[str, Mask], given: Mask, beyond_degrees: bool, findings: Findings
) -> Positions:
    convert = transformer(written.crs)
    system = convert.source_crs
    lon, lat = (np.array(each) for each in convert.transform(written.lon.tolist(), written.lat.tolist()))
    for zone, rows in zones.items():
        lon[rows], lat[rows] = transformer(zone).transform(
            written.lon[rows].tolist(), written.lat[rows].tolist()
        )
    lat, lon = np.where(given, lat, written.lat), np.where(given, lon, written.lon)
    code = written.crs if len(written.crs) < 30 else system.name
    if system.is_projected and given.any() and not beyond_degrees:
        findings.ask(
            "wrong_crs",
            msg("The coordinates look like degrees, but {system} is not in degrees.", system=system.name),
            Answer(msg("Read them as degrees"), {"crs": WGS84}),
        )
        return Positions(lat, lon, written.columns, code, unsettled=True)
    message = msg("Positions were converted from {system} to WGS84 degrees.", system=system.name)
    findings.note("converted", message, choice="crs")
    if (area := system.area_of_use) and area.west < area.east:
        inside = (
            (lon > area.west - 6) & (lon < area.east + 6) & (lat > area.south - 10) & (lat < area.north + 6)
        )
        if inside[given].sum() < given.sum() / 2:
            message = msg(
                "The sites fall outside the area that {system} is made for. Check it, and x and y.",
                system=system.name,
            )
            findings.warn("outside_crs", message, (), SWAP, choice="crs")
    return Positions(lat, lon, written.columns, code)
