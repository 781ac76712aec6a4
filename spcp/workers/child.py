"""What runs inside a worker."""

import os
import signal
from collections.abc import Callable
from queue import SimpleQueue
from threading import Event, Lock, Thread
from typing import IO

import psutil

from spcp.faults import keep_stack
from spcp.workers import protocol
from spcp.workers.protocol import Failure, NotTransferable, Reply, Report, Result

_Tasks = SimpleQueue[tuple[bytes, Event]]


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    inbox, outbox = _take_standard_streams()
    tasks: _Tasks = SimpleQueue()
    Thread(target=_listen, args=(inbox, tasks), daemon=True).start()
    sending = Lock()

    def send(reply: Reply) -> None:
        data = protocol.packed(reply)
        with sending:
            try:
                protocol.write(outbox, data)
            except OSError:
                _end()

    while True:
        try:
            send(_do_next(tasks, lambda value: send(Report(value))))
        except Exception as error:
            send(Failure(_transferable(error)))


def _do_next(tasks: _Tasks, report: Callable[[object], None]) -> Result:
    data, stop = tasks.get()
    function, args = protocol.unpacked(data)
    # It may hold a large matrix, which need not be in memory twice.
    del data
    return Result(function(*args, report, stop.is_set))


def _transferable(error: Exception) -> Exception:
    keep_stack(error)
    try:
        return protocol.unpacked(protocol.packed(error))
    except NotTransferable:
        stand_in = RuntimeError(repr(error))
        stand_in.__cause__ = error
        keep_stack(stand_in)
        return stand_in


def _take_standard_streams() -> tuple[IO[bytes], IO[bytes]]:
    """Private copies, so that a library that prints or reads cannot corrupt the messages."""
    inbox, outbox = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1):
        os.dup2(nowhere, stream)
    return inbox, outbox


def _listen(inbox: IO[bytes], tasks: _Tasks) -> None:
    stop = Event()
    try:
        while True:
            data = protocol.read(inbox)
            if data == protocol.STOP:
                stop.set()
            else:
                stop = Event()
                tasks.put((data, stop))
            del data
    finally:
        _end()


def _end() -> None:
    """The pipes close when the parent ends, however it ends: leave nothing running."""
    protocol.end_process_tree(psutil.Process())
    os._exit(1)
