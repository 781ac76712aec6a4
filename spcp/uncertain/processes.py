"""An executor over local processes that can be ended in mid-task and never outlive their parent.

The standard library's pool runs the caller's script again in each process unless it has a `__main__`
guard. Both it and loky keep tracker processes after a shutdown, and strand their workers if the
parent is killed. These processes share nothing but two pipes, and end when the pipes close.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import suppress
from typing import IO, Any

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class LocalProcesses(ThreadPoolExecutor):
    """Each thread hands its tasks to a process. `shutdown` ends them all at once, busy or not."""

    def __init__(self, count: int) -> None:
        super().__init__(count)
        self._all: list[_Process] = []
        self._idle: queue.SimpleQueue[_Process] = queue.SimpleQueue()
        try:
            for _ in range(count):
                self._all.append(_Process())
                self._idle.put(self._all[-1])
        except BaseException:
            self.shutdown()
            raise

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return super().submit(self._call, fn, args, kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        super().shutdown(wait=False, cancel_futures=True)
        for process in self._all:
            process.popen.kill()
        super().shutdown()
        for process in self._all:
            process.close()

    def _call(self, *task: Any) -> Any:
        process = self._idle.get()
        try:
            return process.call(*task)
        finally:
            self._idle.put(process)


class _Process:
    def __init__(self) -> None:
        self.popen: Any = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD,
            # Ctrl+C is for the parent, and Windows must open no console.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._function: object = None

    def call(self, function: Callable[..., Any], args: Any, kwargs: Any) -> Any:
        """A function may carry a large matrix, so it is sent only when it changes."""
        try:
            pickle.dump((None if function is self._function else function, args, kwargs), self.popen.stdin)
            self.popen.stdin.flush()
            self._function = function
            result, error = pickle.load(self.popen.stdout)
        except (OSError, EOFError, pickle.PickleError) as lost:
            self.popen.kill()
            raise BrokenExecutor("A worker process was lost.") from lost
        if error:
            raise error
        return result

    def close(self) -> None:
        for pipe in (self.popen.stdin, self.popen.stdout):
            with suppress(OSError):
                pipe.close()
        self.popen.wait()


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Whatever a solver prints must not get among the answers.
    questions, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(questions, tasks), daemon=True).start()
    function: Any = None
    while True:
        sent, args, kwargs = tasks.get()
        function = sent or function
        try:
            answer: tuple[Any, Exception | None] = function(*args, **kwargs), None
        except Exception as error:
            answer = None, error
        pickle.dump(answer, answers)
        answers.flush()


def _receive(questions: IO[bytes], tasks: queue.SimpleQueue[Any]) -> None:
    try:
        while True:
            tasks.put(pickle.load(questions))
    finally:
        os._exit(0)
