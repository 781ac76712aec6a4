"""The log of faults, which a planner can send to a developer without giving away a site.

An exception's message, its arguments, local variables and file names may all hold names or positions. So an
entry has only the exception's type, the places in the code that it passed through, and version numbers.
"""

import logging
import platform
import sys
import traceback
from collections.abc import Iterator
from datetime import UTC, datetime
from importlib import metadata
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import FrameType

from spcp.resources import APP_FOLDER, user_folder
from spcp.text import Message, msg

_MOST_BYTES, _OLDER_FILES = 200_000, 2
_MOST_FRAMES = 60
_LIBRARIES = ("streamlit", "numpy", "numba", "pandas", "highspy", "pyomo", "shapely", "pyogrio")
_WORKER_STACK = "spcp_worker_stack"


def version(package: str = "spcp") -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "(not installed)"


def log_fault(error: BaseException, place: str) -> Message:
    """Log an error that spcp did not expect, and say where the planner can find the entry.

    `place` is ours, such as "a page". The entry also goes to standard error.
    """
    if path := _log(f"Fault in {place}", *_stack(error, set())):
        return msg("To report it, send the file {path}. It holds no site data.", path=str(path))
    return msg("To report it, copy its entry from the window where spcp runs. The entry holds no site data.")


def log_warning(text: str) -> None:
    """`text` must hold nothing that came from the planner."""
    _log(f"Warning: {text}")


def keep_stack(error: BaseException) -> None:
    """Pickling drops a traceback, so an error that leaves a worker carries its places in the code as text."""
    setattr(error, _WORKER_STACK, list(_stack(error, set())))


def _stack(error: BaseException, seen: set[int]) -> Iterator[str]:
    seen.add(id(error))
    yield f"{type(error).__module__}.{type(error).__qualname__}"
    for frame, line in list(traceback.walk_tb(error.__traceback__))[-_MOST_FRAMES:]:
        yield f"  {_code_place(frame, line)}"
    if in_worker := getattr(error, _WORKER_STACK, None):
        yield "  raised in a worker process:"
        yield from (f"    {line}" for line in in_worker)
    members = error.exceptions if isinstance(error, BaseExceptionGroup) else ()
    for earlier in (error.__cause__ or error.__context__, *members):
        if earlier is not None and id(earlier) not in seen:
            yield "  caused by:"
            yield from (f"    {line}" for line in _stack(earlier, seen))


def _code_place(frame: FrameType, line: int) -> str:
    """By module and not by path, since a path holds the names of the user's account and folders."""
    module, file = frame.f_globals.get("__name__"), Path(frame.f_code.co_filename)
    if module == "__main__" or module not in sys.modules:
        if not file.is_relative_to(APP_FOLDER):
            return "(other code)"
        module = file.name
    return f"{module}:{line} in {frame.f_code.co_qualname}"


def _log(title: str, *lines: str) -> Path | None:
    """The file that the entry went to, if any."""
    versions = [
        f"spcp {version()}",
        f"Python {platform.python_version()} on {platform.system()} {platform.machine()}",
        *(f"{name} {version(name)}" for name in _LIBRARIES),
    ]
    entry = "\n".join([f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC {title}", ", ".join(versions), *lines, ""])
    print(entry, file=sys.stderr)
    try:
        return _append(entry)
    except OSError:
        return None


def _append(entry: str) -> Path | None:
    from filelock import FileLock

    folder = user_folder()
    # Whoever turns autosave off wants no record of their work on the disk, not even of when they worked.
    if (folder / "projects" / "autosave-off").exists():
        return None
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    path = folder / "faults.log"
    # The app and a command may both log, and Windows cannot rotate a file that another has open.
    with FileLock(folder / "faults.lock", timeout=5):
        file = _LogFile(path, maxBytes=_MOST_BYTES, backupCount=_OLDER_FILES, encoding="utf-8")
        try:
            file.emit(logging.makeLogRecord({"msg": entry}))
        finally:
            file.close()
    return path


class _LogFile(RotatingFileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """A full disk must not pass for a written entry."""
        raise
