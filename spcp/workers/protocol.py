"""What passes between a worker and its parent, as pickles over two pipes.

The parent sends a task, or `STOP`. The worker answers a task with any number of `Report`s, and then one
`Result` or `Failure`. Messages and errors cross as the objects that they are, so no language is chosen here.
"""

import pickle
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Any

import psutil

STOP = b""


@dataclass(frozen=True)
class Report:
    value: Any


@dataclass(frozen=True)
class Result:
    value: Any


@dataclass(frozen=True)
class Failure:
    error: Exception


Reply = Report | Result | Failure


class WorkerLost(Exception):
    """The process has ended: it was killed, it crashed, or it could not start."""


class NotTransferable(Exception):
    """A task or a reply cannot be pickled, or cannot be unpickled at the other end."""


def packed(value: object) -> bytes:
    try:
        return pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    except MemoryError:
        raise
    except Exception as error:
        raise NotTransferable(repr(error)) from error


def unpacked(data: bytes) -> Any:
    try:
        return pickle.loads(data)
    except MemoryError:
        raise
    except Exception as error:
        raise NotTransferable(repr(error)) from error


def write(pipe: IO[bytes], data: bytes) -> None:
    """With its length first, so that one which cannot be unpickled does not spoil those after it."""
    pipe.write(len(data).to_bytes(8))
    pipe.write(data)
    pipe.flush()


def read(pipe: IO[bytes]) -> bytes:
    return _exactly(int.from_bytes(_exactly(8, pipe)), pipe)


def _exactly(size: int, pipe: IO[bytes]) -> bytes:
    data = pipe.read(size)
    if len(data) < size:
        raise EOFError
    return data


def end_process_tree(process: psutil.Process) -> None:
    with suppress(psutil.Error):
        for member in (*process.children(recursive=True), process):
            with suppress(psutil.Error):
                member.kill()
