"""What kind of file a source is, and zip archives opened in memory within the limits."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable
from enum import StrEnum
from pathlib import PurePosixPath

from spcp.model import InputError
from spcp.readers.findings import quoted
from spcp.readers.source import GEODATABASE_PART, Source, check_unpacked
from spcp.text import Message, msg

SHAPEFILE_START = b"\0\0\x27\x0a"
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError)
_PACKED = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".geojson", ".json", ".gpkg", ".gpx", "parquet")
_XML_ROOT = re.compile(r"<(?![?!])(?:\w+:)?(\w+)")
_JSON_START = re.compile(r'(?:(?:```|//).*\s+)?(?:\x1e?\{\s*["}/]|\[\s*[\[{\]])')
# A compound file, or the bare stream of records that Excel 2 to 4 and some export tools write.
_XLS_START = re.compile(
    rb"\xd0\xcf\x11\xe0|\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0..[\x05\x10]\0", re.DOTALL
)
_PROJECT_MANIFEST = "project.json"


class Kind(StrEnum):
    TEXT = "text"
    WORKBOOK = "workbook"
    GEOJSON = "GeoJSON"  # and Esri JSON, and a JSON list of records
    GEOPACKAGE = "GeoPackage"
    GEODATABASE = "geodatabase"
    SHAPEFILE = "shapefile"
    PARQUET = "Parquet"
    KML = "KML"
    GPX = "GPX"

    @property
    def is_table(self) -> bool:
        """Whether it is read as a grid of cells. The other kinds are read as layers."""
        return self in (Kind.TEXT, Kind.WORKBOOK)

    @property
    def label(self) -> Message | str:
        """A format's own name is not translated."""
        return _LABELS.get(self, self.value)


_LABELS = {
    Kind.TEXT: msg("text"),
    Kind.WORKBOOK: msg("workbook"),
    Kind.GEODATABASE: msg("geodatabase"),
    Kind.SHAPEFILE: msg("shapefile"),
}


class Archive:
    """Only the members that are read count toward the limit on unpacked size."""

    def __init__(self, source: Source) -> None:
        self.name = source.name
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(source.data))
        except _ZIP_ERRORS:
            raise damaged(self.name) from None
        members = self._zip.infolist()
        check_unpacked(self.name, 0, len(members))
        if any(each.flag_bits & 1 for each in members):
            raise locked(self.name)
        # Only these two methods can be unpacked a bounded piece at a time.
        if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in members):
            raise InputError(
                msg("{file} is packed in an unusual way. Unpack it, and zip it again.", file=self.name)
            )
        self.members = [
            each.filename
            for each in members
            if not each.filename.endswith("/") and not PurePosixPath(each.filename).name.startswith("._")
        ]
        self._unpacked: dict[str, int] = {}

    def ending(self, *suffixes: str) -> list[str]:
        return [member for member in self.members if member.lower().endswith(suffixes)]

    def size(self, member: str) -> int:
        return self._zip.getinfo(member).file_size

    def check_whole(self) -> None:
        """For an archive that another library will unpack."""
        check_unpacked(self.name, sum(each.file_size for each in self._zip.infolist()))

    def reserve(self, members: Iterable[str]) -> None:
        """Counts members toward the limit before any of them is unpacked."""
        self._unpacked |= {member: self.size(member) for member in members}
        check_unpacked(self.name, sum(self._unpacked.values()))

    def read(self, member: str) -> bytes:
        """Never more than the size that the archive declares, which is what the limit is checked on."""
        self.reserve([member])
        return self.start(member, self.size(member) + 1)

    def start(self, member: str, length: int) -> bytes:
        try:
            with self._zip.open(member) as file:
                return file.read(length)
        except _ZIP_ERRORS:
            raise damaged(self.name) from None


def is_project(data: bytes) -> bool:
    """Whether this is a saved project. Only the zip's list of members is read."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _PROJECT_MANIFEST in archive.namelist()
    except _ZIP_ERRORS:
        return False


def identify(source: Source) -> tuple[Kind, Source]:
    """The kind, by content alone, and the source to read: a single file in a zip is unpacked."""
    name = source.name
    if not source.data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _plain_kind(source), source
    archive = Archive(source)
    if _is_workbook(archive):
        return Kind.WORKBOOK, source
    if archive.ending(".shp"):
        return Kind.SHAPEFILE, source
    if any(GEODATABASE_PART.fullmatch(PurePosixPath(member).name) for member in archive.members):
        return Kind.GEODATABASE, source
    if archive.ending(".kml"):
        return Kind.KML, source
    if _PROJECT_MANIFEST in archive.members:
        raise InputError(msg("{file} is a saved project. Open it as a project instead.", file=name))
    inner = Source(name, archive.read(_only_file(archive)))
    if not inner.data.startswith(b"PK\x03\x04"):
        return _plain_kind(inner), inner
    if _is_workbook(Archive(inner)):
        return Kind.WORKBOOK, inner
    raise InputError(
        msg("{file} holds another archive. Unpack it, and give the one file to read.", file=name)
    )


def damaged(name: str) -> InputError:
    return InputError(msg("{file} is damaged or incomplete. Download or save it again.", file=name))


def locked(name: str) -> InputError:
    return InputError(msg("{file} is locked with a password. Save a copy without one.", file=name))


def _only_file(archive: Archive) -> str:
    inside = archive.ending(*_PACKED) or archive.ending(".txt")
    if len(inside) == 1:
        return inside[0]
    refusal = (
        msg("{file} holds several files ({files}). Unpack it, and give the one file to read.")
        if inside
        else msg("{file} holds no table, shapefile or KML. Unpack it, and give the one file to read.")
    )
    raise InputError(refusal.filled(file=archive.name, files=quoted(inside)))


def _is_workbook(archive: Archive) -> bool:
    return bool({"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(archive.members))


def _plain_kind(source: Source) -> Kind:
    data, name = source.data, source.name
    if _XLS_START.match(data):
        return Kind.WORKBOOK
    if data.startswith(b"SQLite format 3\0"):
        return Kind.GEOPACKAGE
    if data.startswith(b"PAR1\x15") or data[:4] == data[-4:] == b"PAR1":
        return Kind.PARQUET
    if data.startswith(SHAPEFILE_START):
        raise InputError(
            msg(
                "{file} is one part of a shapefile. Give its .shp, .shx, .dbf and .prj files together, "
                "or in one zip.",
                file=name,
            )
        )
    if data.startswith(b"%PDF"):
        raise InputError(
            msg("{file} is a PDF. Give the table that it was made from, as CSV or Excel.", file=name)
        )
    start = data[:8192].replace(b"\0", b"").decode("ascii", "ignore").lstrip()
    if _JSON_START.match(start):
        return Kind.GEOJSON
    root = _XML_ROOT.search(re.sub(r"<!--.*?-->", "", start, flags=re.DOTALL)) if start[:1] == "<" else None
    if not root:
        return Kind.TEXT
    if root[1] in ("kml", "Document", "Folder", "gpx"):
        return Kind.GPX if root[1] == "gpx" else Kind.KML
    raise InputError(
        msg(
            "{file} is a web page or an XML file ({root}) that cannot be read. "
            "If a spreadsheet program opens it, save it from there as xlsx or CSV.",
            file=name,
            root=root[1],
        )
    )
