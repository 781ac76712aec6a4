"""The process that long work runs in, so that the app keeps answering and the work can be ended.

It talks to jobs.py in pickles over its standard streams: tasks and STOP come in, and
`(kind, value)` pairs go out.
"""

import os
import pickle
import queue
import sys
import threading
import traceback
from contextlib import suppress
from typing import IO, Any

import psutil

from spcp.model import InputError, Stopped, Watch

STOP = "stop"
OUT_OF_MEMORY = (
    "The computer ran out of memory. Your project is unchanged. Try fewer sites or the 'auto' method."
)


def end_process_tree(process: psutil.Process) -> None:
    with suppress(psutil.Error):
        for member in (*process.children(recursive=True), process):
            with suppress(psutil.Error):
                member.kill()


def main() -> None:
    # Pages and the browser come first when every core is solving.
    with suppress(psutil.Error):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10))
    inbox, outbox = _take_standard_streams()
    tasks: queue.SimpleQueue[tuple[bytes, threading.Event]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(inbox, tasks), daemon=True).start()
    sending = threading.Lock()

    def send(kind: str, value: Any = None) -> None:
        data = pickle.dumps((kind, value))
        with sending:
            outbox.write(data)
            outbox.flush()

    from spcp.search import warm_up

    warm_up()
    send("ready")
    while True:
        task, stop = tasks.get()
        send(*_outcome(task, Watch(lambda update: send("update", update), stop.is_set)))


def _outcome(task: bytes, watch: Watch) -> tuple[str, Any]:
    try:
        work = pickle.loads(task)
        return "done", work(watch=watch)
    except Stopped:
        return "stopped", None
    except InputError as error:
        return "failed", str(error)
    except MemoryError:
        return "failed", OUT_OF_MEMORY
    except Exception as error:
        traceback.print_exc()
        return "failed", f"A fault in spcp ended this work ({error!r}). Your project is unchanged."


def _take_standard_streams() -> tuple[IO[bytes], IO[bytes]]:
    """Private copies, so that a library that prints or reads cannot corrupt the messages."""
    inbox, outbox = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(sys.stderr.fileno(), 1)
    return inbox, outbox


def _listen(inbox: IO[bytes], tasks: queue.SimpleQueue[tuple[bytes, threading.Event]]) -> None:
    stop = threading.Event()
    try:
        while True:
            message = pickle.load(inbox)
            if message == STOP:
                stop.set()
            else:
                stop = threading.Event()
                tasks.put((message, stop))
    finally:
        # The pipe closes when the app ends, however it ends: leave nothing running.
        end_process_tree(psutil.Process())


if __name__ == "__main__":
    main()
