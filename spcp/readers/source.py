"""A file as bytes, and the limits on what is read. No reader opens anything but these bytes."""

from dataclasses import dataclass, field
from pathlib import Path

from spcp.model import InputError

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 200 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_PACKED_FILES = 2_000
MAX_ROWS = 500_000
MAX_FEATURES = 2_000_000  # a country's roads
MAX_COLUMNS = 5_000
MAX_CELLS = 30_000_000


@dataclass(frozen=True)
class Source:
    """`name` is for messages only: the content decides how a file is read."""

    name: str
    data: bytes = field(repr=False)

    def __post_init__(self) -> None:
        _check_size(self.name, len(self.data))

    @classmethod
    def from_path(cls, path: str | Path) -> "Source":
        path = Path(path)
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give a file.")
        try:
            _check_size(path.name, path.stat().st_size)
            with path.open("rb") as file:
                return cls(path.name, file.read(MAX_FILE_BYTES + 1))
        except FileNotFoundError:
            raise InputError(f"There is no file {path}. Check its name and folder.") from None
        except OSError as error:
            raise InputError(
                f"{path} cannot be opened ({error.strerror}). Close it in other programs and try again."
            ) from None


def check_shape(name: str, rows: int, columns: int, most_rows: int = MAX_ROWS) -> None:
    for count, most, what in (
        (rows, most_rows, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > most:
            raise InputError(
                f"{name} has more than {most:,} {what}, which is the limit. "
                "Keep only the area and the columns that you need."
            )


def _check_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{name} is larger than {MAX_FILE_BYTES // MEGABYTE} MB, which is the limit. "
            "Keep only the area and the columns that you need."
        )
