"""A queue of long work, shared by every visitor, and the warm worker processes that do it."""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, Literal

import psutil

import spcp
from spcp.model import Update
from spcp.model.errors import counted
from spcp.ui.worker import STOP, end_process_tree

_POLL_SECONDS = 0.05
_PREPARING = "Starting the solver. The first time on a computer this takes about a minute"
_WORKER_LOST = (
    "The solver ended unexpectedly, most likely because the computer ran out of memory. "
    "Your project is unchanged. Try again, with fewer sites or the 'auto' method if it recurs."
)


class Job:
    """`work(watch=...)` runs in a worker, so it and its result must pickle."""

    def __init__(self, work: Callable[..., Any], is_wanted: Callable[[], bool] = lambda: True) -> None:
        self.work = work
        self.is_wanted = is_wanted
        self.state: Literal["waiting", "running", "done", "stopped", "failed"] = "waiting"
        self.update = Update("Starting")
        self.partial: Any = None
        self.result: Any = None
        self.started = self.last_wanted = time.monotonic()
        self.stopped_at: float | None = None

    @property
    def finished(self) -> bool:
        return self.state not in ("waiting", "running")

    def stop(self) -> None:
        self.stopped_at = self.stopped_at or time.monotonic()

    def finish(self, state: Any, result: Any = None) -> None:
        """The result of a failed job is its message."""
        self.result = result
        self.state = state


class _Worker:
    def __init__(self) -> None:
        # The app may run from a checkout that is not installed.
        paths = [str(Path(spcp.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
        self.process = psutil.Popen(
            [sys.executable, "-P", "-m", "spcp.ui.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))},
            # Ctrl+C is for the app; the worker ends when its pipe closes. In a session of its own,
            # Linux would ignore its low priority.
            process_group=0,
        )
        self.ready = False
        self.job: Job | None = None
        self.told_to_stop = False
        self.messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, message: object) -> None:
        # A dead worker is noticed by `_listen`.
        with suppress(OSError):
            pickle.dump(message, self.process.stdin)
            self.process.stdin.flush()

    def _listen(self) -> None:
        try:
            with suppress(EOFError, pickle.UnpicklingError):
                while True:
                    self.messages.put(pickle.load(self.process.stdout))
        finally:
            self.messages.put(("lost", None))


class Pool:
    """Jobs run first come, first served. One that nobody wants for `patience` seconds is stopped, and
    one that goes on for `patience` seconds after that loses its worker.
    """

    def __init__(self, size: int, patience: float = 10.0) -> None:
        self._size = size
        self._patience = patience
        self._waiting: list[Job] = []
        self._workers = [_Worker()]
        self._lock = threading.Lock()
        self._open = True
        threading.Thread(target=self._supervise, daemon=True).start()

    @property
    def process_ids(self) -> list[int]:
        return [worker.process.pid for worker in self._workers]

    @property
    def job_count(self) -> int:
        """Those that are running or waiting."""
        return len(self._waiting) + sum(worker.job is not None for worker in self._workers)

    def submit(self, job: Job) -> Job:
        with self._lock:
            self._waiting.append(job)
        return job

    def close(self) -> None:
        with self._lock:
            self._open = False
            for worker in list(self._workers):
                self._retire(worker)

    def _supervise(self) -> None:
        while self._open:
            with self._lock:
                for worker in list(self._workers):
                    self._receive(worker)
                self._stop_unwanted()
                self._dispatch()
            time.sleep(_POLL_SECONDS)

    def _receive(self, worker: _Worker) -> None:
        while not worker.messages.empty():
            kind, value = worker.messages.get()
            if kind == "ready":
                worker.ready = True
            elif kind == "lost":
                # A worker that cannot even start must fail a job, or the queue would wait for ever.
                victim = worker.job or (self._waiting.pop(0) if self._waiting and not worker.ready else None)
                self._retire(worker)
                if victim:
                    victim.finish("failed", _WORKER_LOST)
            elif worker.job and kind == "update":
                worker.job.update = value
                worker.job.partial = worker.job.partial if value.partial is None else value.partial
            elif worker.job:
                worker.job.finish(kind, value)
                worker.job = None

    def _stop_unwanted(self) -> None:
        now = time.monotonic()
        for job in filter(None, [*self._waiting, *(worker.job for worker in self._workers)]):
            if job.is_wanted():
                job.last_wanted = now
            elif now - job.last_wanted > self._patience:
                job.stop()
        for job in [job for job in self._waiting if job.stopped_at]:
            self._waiting.remove(job)
            job.finish("stopped")
        for worker in list(self._workers):
            if not worker.job or not worker.job.stopped_at:
                continue
            if not worker.told_to_stop:
                worker.told_to_stop = True
                worker.send(STOP)
            elif now - worker.job.stopped_at > self._patience:
                self._retire(worker)
                worker.job.finish("stopped")

    def _dispatch(self) -> None:
        for worker in self._workers:
            if self._waiting and worker.ready and not worker.job:
                self._hand_over(self._waiting.pop(0), worker)
        starting = sum(not worker.ready for worker in self._workers)
        # One at a time, so that the second loads what the first compiled.
        if self._waiting and not starting and len(self._workers) < self._size:
            self._workers.append(_Worker())
            starting = 1
        running = sum(worker.job is not None for worker in self._workers)
        for place, job in enumerate(self._waiting):
            ahead = f"Waiting in line, behind {counted(running + place, 'other task')}"
            job.update = Update(_PREPARING if place < starting else ahead)

    def _hand_over(self, job: Job, worker: _Worker) -> None:
        try:
            worker.send(pickle.dumps(job.work))
        except Exception as error:
            job.finish("failed", f"This work could not be started ({error!r}). Your project is unchanged.")
        else:
            worker.job, worker.told_to_stop = job, False
            job.state, job.update, job.started = "running", Update("Starting"), time.monotonic()

    def _retire(self, worker: _Worker) -> None:
        self._workers.remove(worker)
        end_process_tree(worker.process)
        worker.process.wait()


@cache
def shared_pool() -> Pool:
    """The first call starts a worker, which compiles the solver while the planner chooses a file."""
    return Pool(size=min(os.cpu_count() or 1, 4))
