"""Centers as GPX 1.1 waypoints, for a GPS unit."""

from xml.etree.ElementTree import Element

from spcp.exports.markup import add, document
from spcp.exports.table import NOTICE, Table, as_text

_HEAD = {
    "xmlns": "http://www.topografix.com/GPX/1/1",
    "xmlns:spcp": "urn:spcp:gpx:1",
    "version": "1.1",
    "creator": "spcp",
}


def write(table: Table) -> bytes:
    root = Element("gpx", _HEAD)
    for row in table.rows():
        # GPX longitudes stop short of 180.
        lon = -180 if row["longitude"] == 180 else row["longitude"]
        point = add(root, "wpt", lat=as_text(row["latitude"]), lon=as_text(lon))
        add(point, "name", as_text(row["name"] or row["id"]))
        # GPS units ignore extensions, and QGIS reads 012 in one as 12.
        add(point, "cmt", as_text(row["id"]))
        about = f"{as_text(row['status']).capitalize()} center. {row.get(NOTICE, '')}"
        add(point, "desc", about.strip())
        extensions = add(point, "extensions")
        for name in ("id", "status"):
            add(extensions, f"spcp:{name}", as_text(row[name]))
    return document(root)
