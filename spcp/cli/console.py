"""Progress on standard error, and Ctrl+C as Stop."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from spcp.model import Progress, Update, Watch

_SECONDS_BETWEEN_LINES = 1.0


@contextmanager
def console_watch() -> Iterator[Watch]:
    """Progress about once a second. A first Ctrl+C asks the work to stop; a second ends it."""
    stop = threading.Event()
    last_printed, stage = time.monotonic(), ""

    def report(update: Update) -> None:
        nonlocal last_printed, stage
        due = time.monotonic() - last_printed >= _SECONDS_BETWEEN_LINES
        if isinstance(progress := update.partial, Progress):
            # A new stage, such as compiling, may be followed by a long silence. Each sample is a stage too.
            is_sampling = progress.evidence is not None and progress.evidence.sampling is not None
            due |= not progress.centers or (stage not in ("", progress.stage) and not is_sampling)
            stage = progress.stage
        if due:
            last_printed = time.monotonic()
            print(str(update.text), file=sys.stderr)

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, before)

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield Watch(report, stop.is_set)
    finally:
        signal.signal(signal.SIGINT, before)
