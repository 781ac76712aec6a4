"""What kind of file a source is, and zip archives opened in memory within the limits."""

import io
import re
import zipfile
import zlib
from enum import StrEnum
from pathlib import PurePosixPath

from spcp.model import InputError
from spcp.readers.findings import quoted
from spcp.readers.source import MAX_PACKED_FILES, MAX_UNPACKED_BYTES, MEGABYTE, Source

_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError)
_PACKED = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".geojson", ".json", ".gpkg", ".gpx")
_XML_ROOT = re.compile(r"<(?![?!])(?:\w+:)?(\w+)")
_JSON_START = re.compile(r'(?:(?:```|//).*\s+)?(?:\x1e?\{\s*["}/]|\[\s*[\[{\]])')


class Kind(StrEnum):
    TEXT = "text"
    WORKBOOK = "workbook"
    GEOJSON = "GeoJSON"
    GEOPACKAGE = "GeoPackage"
    SHAPEFILE = "shapefile"
    KML = "KML"
    GPX = "GPX"

    @property
    def is_table(self) -> bool:
        return self in (Kind.TEXT, Kind.WORKBOOK)


class Archive:
    def __init__(self, source: Source) -> None:
        self.name = source.name
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(source.data))
        except _ZIP_ERRORS:
            raise damaged(self.name) from None
        members = self._zip.infolist()
        if len(members) > MAX_PACKED_FILES or sum(each.file_size for each in members) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{self.name} unpacks to more than {MAX_UNPACKED_BYTES // MEGABYTE} MB or "
                f"{MAX_PACKED_FILES:,} files, which is the limit. Keep only the data that you need."
            )
        if any(each.flag_bits & 1 for each in members):
            raise InputError(f"{self.name} is locked with a password. Save a copy without one.")
        # Only these two methods can be unpacked a bounded piece at a time.
        if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in members):
            raise InputError(f"{self.name} is packed in an unusual way. Unpack it, and zip it again.")
        self.members = [
            each.filename
            for each in members
            if not each.filename.endswith("/") and not PurePosixPath(each.filename).name.startswith("._")
        ]

    def ending(self, *suffixes: str) -> list[str]:
        return [member for member in self.members if member.lower().endswith(suffixes)]

    def read(self, member: str) -> bytes:
        """Never more than the size that the archive declares, which is what the limit was checked on."""
        try:
            with self._zip.open(member) as file:
                return file.read(self._zip.getinfo(member).file_size + 1)
        except _ZIP_ERRORS:
            raise damaged(self.name) from None


def identify(source: Source) -> tuple[Kind, Source]:
    """The kind, by content alone, and the source to read: a single file in a zip is unpacked."""
    if not source.data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _plain_kind(source), source
    archive = Archive(source)
    if _is_workbook(archive):
        return Kind.WORKBOOK, source
    if archive.ending(".shp"):
        return Kind.SHAPEFILE, source
    if archive.ending(".kml"):
        return Kind.KML, source
    inside = archive.ending(*_PACKED) or archive.ending(".txt")
    if len(inside) != 1:
        holds = f"several files ({quoted(inside)})" if inside else "no table, shapefile or KML"
        raise InputError(f"{source.name} holds {holds}. Unpack it, and give the one file to read.")
    inner = Source(source.name, archive.read(inside[0]))
    if not inner.data.startswith(b"PK\x03\x04"):
        return _plain_kind(inner), inner
    if _is_workbook(Archive(inner)):
        return Kind.WORKBOOK, inner
    raise InputError(f"{source.name} holds another archive. Unpack it, and give the one file to read.")


def damaged(name: str) -> InputError:
    return InputError(f"{name} is damaged or incomplete. Download or save it again.")


def _is_workbook(archive: Archive) -> bool:
    return bool({"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(archive.members))


def _plain_kind(source: Source) -> Kind:
    data, name = source.data, source.name
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return Kind.WORKBOOK
    if data.startswith(b"SQLite format 3\0"):
        return Kind.GEOPACKAGE
    if data.startswith(b"\0\0\x27\x0a"):
        raise InputError(
            f"{name} is one part of a shapefile. Zip it together with its .shx, .dbf and .prj files."
        )
    if data.startswith(b"%PDF"):
        raise InputError(f"{name} is a PDF. Give the table that it was made from, as CSV or Excel.")
    start = data[:8192].replace(b"\0", b"").decode("ascii", "ignore").lstrip()
    if _JSON_START.match(start):
        return Kind.GEOJSON
    root = _XML_ROOT.search(re.sub(r"<!--.*?-->", "", start, flags=re.DOTALL)) if start[:1] == "<" else None
    if not root:
        return Kind.TEXT
    if root[1] in ("kml", "Document", "Folder", "gpx"):
        return Kind.GPX if root[1] == "gpx" else Kind.KML
    raise InputError(
        f"{name} is a web page or an XML file ({root[1]}) that cannot be read. "
        "If a spreadsheet program opens it, save it from there as xlsx or CSV."
    )
