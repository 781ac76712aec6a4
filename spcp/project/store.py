"""Autosaved projects in the user's data folder."""

import hashlib
import os
import re
import secrets
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Self

from filelock import FileLock

from spcp.model import InputError
from spcp.project.file import SUFFIX, read_project, read_project_name, write_project
from spcp.project.project import Project
from spcp.resources import user_folder
from spcp.text import Shown, msg

Revision = tuple[int, int, int]


class Conflict(Exception):
    """The saved project is no longer the one that was opened."""


@dataclass(frozen=True)
class Entry:
    key: str
    name: Shown
    saved: datetime


def new_key() -> str:
    return secrets.token_hex(8)


@dataclass(frozen=True)
class Store:
    """One person's projects, a file each."""

    folder: Path

    @classmethod
    def of(cls, visitor: str | None = None) -> Self:
        """The machine's own user's store, or that of the visitor who holds this secret."""
        root = user_folder()
        if visitor is None:
            return cls(root / "projects")
        return cls(root / "visitors" / hashlib.sha256(visitor.encode()).hexdigest()[:32])

    @property
    def autosave(self) -> bool:
        return not (self.folder / "autosave-off").exists()

    def set_autosave(self, on: bool) -> None:
        if on:
            (self.folder / "autosave-off").unlink(missing_ok=True)
        else:
            with self._lock():
                (self.folder / "autosave-off").touch()

    def path(self, key: str) -> Path:
        if not re.fullmatch(r"[0-9a-f]{16}", key):
            raise InputError(msg("That link does not name a saved project. Choose one on the start page."))
        return self.folder / f"{key}{SUFFIX}"

    def recent(self) -> list[Entry]:
        entries = []
        for path in self.folder.glob("[0-9a-f]" * 16 + SUFFIX):
            with path.open("rb") as file:
                name = read_project_name(file) or msg("A project that cannot be opened")
            entries.append(Entry(path.stem, name, datetime.fromtimestamp(path.stat().st_mtime)))
        return sorted(entries, key=lambda entry: entry.saved, reverse=True)

    def load(self, key: str) -> tuple[Project, Revision | None]:
        path = self.path(key)
        if not path.exists():
            raise InputError(
                msg("That project is not saved here. Choose one on the start page, or open its file.")
            )
        with self._lock(), path.open("rb") as file:
            return read_project(file), _revision(path)

    def save(self, key: str, project: Project, replacing: Revision | None) -> Revision | None:
        """Write whole or not at all, and only over the revision that the caller last saw."""
        path = self.path(key)
        draft = path.with_suffix(".draft")
        with self._lock():
            if _revision(path) not in (replacing, None):
                raise Conflict
            try:
                with draft.open("wb") as file:
                    write_project(project, file, compress=False)
                    file.flush()
                    os.fsync(file.fileno())
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)
            return _revision(path)

    def delete(self, key: str) -> None:
        with self._lock():
            self.path(key).unlink(missing_ok=True)
            self.path(key).with_suffix(".draft").unlink(missing_ok=True)

    def _lock(self) -> FileLock:
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return FileLock(self.folder / "lock")


def _revision(path: Path) -> Revision | None:
    if not path.exists():
        return None
    status = path.stat()
    return status.st_ino, status.st_mtime_ns, status.st_size
