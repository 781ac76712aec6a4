"""A file as bytes, and the limits on what is read. No reader opens anything but these bytes."""

import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from spcp.model import InputError
from spcp.text import Joined, Message, Names, msg

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 200 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_PACKED_FILES = 2_000
MAX_ROWS = 500_000
MAX_FEATURES = 2_000_000  # a country's roads
MAX_COLUMNS = 5_000
MAX_CELLS = 30_000_000

NEEDED_PARTS = (".shp", ".shx", ".dbf")
SHAPEFILE_PARTS = (*NEEDED_PARTS, ".prj", ".cpg")
# A geodatabase's tables and their row offsets. Its indexes are not needed.
GEODATABASE_PART = re.compile(r"a[0-9a-f]{8}\.gdbtabl(e|x|e\.cdf)", re.IGNORECASE)
_UNUSED_PARTS = (".sbn", ".sbx", ".qix", ".qpj", ".qmd", ".qml", ".xml", ".fix", ".ain", ".aih", ".atx")


@dataclass(frozen=True)
class Source:
    """`name` is for messages only: the content decides how a file is read."""

    name: str
    data: bytes = field(repr=False)

    def __post_init__(self) -> None:
        _check_size(self.name, len(self.data))

    @classmethod
    def from_path(cls, path: str | Path) -> "Source":
        """A file, a .shp with the parts that lie beside it, or the folder of a file geodatabase."""
        path = Path(path)
        try:
            paths = _parts(path)
            _check_size(path.name, sum(each.stat().st_size for each in paths))
            parts = [cls(each.name, _bytes(each)) for each in paths]
        except FileNotFoundError:
            raise InputError(msg("There is no file {path}. Check its name and folder.", path=path)) from None
        except OSError as error:
            raise InputError(
                msg(
                    "{path} cannot be opened ({reason}). Close it in other programs and try again.",
                    path=path,
                    reason=error.strerror,
                )
            ) from None
        return parts[0] if paths == [path] else _zipped(path.name, parts)


def bundled(sources: Sequence[Source]) -> Source:
    """Files that were given together as one source: a single file, or the parts of a shapefile."""
    suffixes = [PurePosixPath(each.name).suffix.lower() for each in sources]
    if len(sources) == 1 and suffixes[0] not in SHAPEFILE_PARTS:
        return sources[0]
    parts = [each for each, suffix in zip(sources, suffixes, strict=True) if suffix in SHAPEFILE_PARTS]
    if not parts or not set(suffixes) <= {*SHAPEFILE_PARTS, *_UNUSED_PARTS}:
        raise InputError(
            msg(
                "{files} cannot be read together. Give one file, or all the parts of a shapefile.",
                files=Names(each.name for each in sources),
            )
        )
    by_name = {each.name.lower(): each for each in parts}
    stems = list({each.name[:-4].lower(): each.name[:-4] for each in parts}.values())
    needed = [stem + suffix for stem in stems for suffix in NEEDED_PARTS]
    if missing := [name for name in needed if name.lower() not in by_name]:
        raise missing_parts(missing)
    return _zipped(f"{stems[0]}.shp", list(by_name.values()))


def missing_parts(names: Sequence[str]) -> InputError:
    return InputError(
        msg(
            "The shapefile lacks {parts}. Give its .shp, .shx, .dbf and .prj files together, or in one zip.",
            parts=Names(names),
        )
    )


def check_shape(name: str, rows: int, columns: int, most_rows: int = MAX_ROWS) -> None:
    if rows > most_rows:
        raise _too_large(
            msg("{file} has more than {most} rows, which is the limit.", file=name, most=most_rows)
        )
    if columns > MAX_COLUMNS:
        raise _too_large(
            msg("{file} has more than {most} columns, which is the limit.", file=name, most=MAX_COLUMNS)
        )
    check_cells(name, rows * columns)


def check_cells(name: str, cells: int) -> None:
    if cells > MAX_CELLS:
        raise _too_large(
            msg("{file} has more than {most} cells, which is the limit.", file=name, most=MAX_CELLS)
        )


def check_unpacked(name: str, size: int, files: int = 1) -> None:
    if size > MAX_UNPACKED_BYTES or files > MAX_PACKED_FILES:
        raise InputError(
            msg(
                "{file} unpacks to more than {size} MB or {files} files, which is the limit. "
                "Keep only the data that you need.",
                file=name,
                size=MAX_UNPACKED_BYTES // MEGABYTE,
                files=MAX_PACKED_FILES,
            )
        )


def _check_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        most = MAX_FILE_BYTES // MEGABYTE
        raise _too_large(msg("{file} is larger than {most} MB, which is the limit.", file=name, most=most))


def _too_large(fault: Message) -> InputError:
    return InputError(Joined(fault, msg("Keep only the area and the columns that you need.")))


def _parts(path: Path) -> list[Path]:
    """The files that make up what was named. Only their names decide, never anything that they hold."""
    if path.is_dir():
        found = [each for each in path.iterdir() if GEODATABASE_PART.fullmatch(each.name)]
        if not (found := [each for each in found if each.is_file() and not each.is_symlink()]):
            raise InputError(msg("{path} is a folder. Give a file.", path=path))
        check_unpacked(path.name, 0, len(found))
        return sorted(found)
    if path.suffix.lower() != ".shp":
        return [path]
    beside = [
        each
        for each in path.parent.iterdir()
        if each.stem == path.stem and each.suffix.lower() in SHAPEFILE_PARTS[1:] and each.is_file()
    ]
    return [path, *sorted(each for each in beside if path.is_symlink() or not each.is_symlink())]


def _bytes(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(MAX_FILE_BYTES + 1)


def _zipped(name: str, parts: Sequence[Source]) -> Source:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for part in parts:
            # A bare ZipInfo has a fixed date, so that the same parts give an equal source.
            archive.writestr(zipfile.ZipInfo(part.name), part.data)
    return Source(name, data.getvalue())
