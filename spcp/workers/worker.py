"""A child process as its parent sees it."""

import os
import subprocess
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, Self

import psutil

from spcp.workers import protocol
from spcp.workers.protocol import Failure, NotTransferable, Reply, WorkerLost

_START = "import sys; sys.path[:] = sys.argv[1:]; from spcp.workers.child import serve; serve()"


class Worker:
    """A process that does one task at a time, can be ended in mid-task, and never outlives its parent.

    Only `receive` waits for the process, so the caller stays free to hear of Stop.
    """

    def __init__(self, environment: Mapping[str, str] | None = None) -> None:
        self._process = psutil.Popen(
            [sys.executable, "-c", _START, *_import_path()],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **(environment or {})},
            # Ctrl+C is for the parent. In a session of its own, Linux would ignore a worker's low priority.
            process_group=0,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._outgoing: SimpleQueue[bytes | None] = SimpleQueue()
        self._replies: SimpleQueue[Reply] = SimpleQueue()
        self._lost = Failure(WorkerLost())
        for loop in (self._write, self._read):
            Thread(target=loop, daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.end()

    @property
    def pid(self) -> int:
        return self._process.pid

    def start(self, function: Callable[..., Any], *args: Any) -> None:
        """Have the process call `function(*args, report, should_stop)`. Raises `NotTransferable`."""
        self._outgoing.put(protocol.packed((function, args)))

    def ask_to_stop(self) -> None:
        """Make `should_stop()` true for the latest task."""
        self._outgoing.put(protocol.STOP)

    def receive(self, timeout: float | None = None) -> Reply | None:
        """The next reply, or None after `timeout` seconds. A lost process gives `WorkerLost` from then on."""
        try:
            reply = self._replies.get(timeout=timeout)
        except Empty:
            return None
        if reply is self._lost:
            self._replies.put(reply)
        return reply

    def end(self) -> None:
        """Kill the process and any that it started, busy or not. Any thread may call this."""
        protocol.end_process_tree(self._process)
        self._outgoing.put(None)
        self._process.wait()

    def _write(self) -> None:
        # A lost process is noticed by `_read`.
        with suppress(OSError), self._process.stdin as pipe:
            while (data := self._outgoing.get()) is not None:
                protocol.write(pipe, data)
                del data

    def _read(self) -> None:
        try:
            with suppress(OSError, EOFError, MemoryError), self._process.stdout as pipe:
                while True:
                    self._replies.put(_reply_in(protocol.read(pipe)))
        finally:
            self._replies.put(self._lost)


def _reply_in(data: bytes) -> Reply:
    try:
        return protocol.unpacked(data)
    except NotTransferable as error:
        return Failure(error)


def _import_path() -> list[str]:
    """The parent's own, so that both run the same code even from a checkout that is not installed."""
    folders = [str(Path(folder).resolve()) for folder in sys.path]
    ours = str(Path(__file__).resolve().parents[2])
    return folders if ours in folders else [ours, *folders]
