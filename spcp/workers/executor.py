"""Workers behind the standard `Executor` interface."""

from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from queue import SimpleQueue
from typing import Any

from spcp.workers.protocol import Failure, NotTransferable, Result, WorkerLost
from spcp.workers.worker import Worker

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class LocalProcesses(ThreadPoolExecutor):
    """Each thread hands its tasks to a worker. `shutdown` ends them all at once, busy or not."""

    def __init__(self, count: int) -> None:
        super().__init__(count)
        self._workers: list[Worker] = []
        # Each with the function that it was last sent.
        self._idle: SimpleQueue[tuple[Worker, object]] = SimpleQueue()
        try:
            for _ in range(count):
                self._workers.append(Worker(_ONE_THREAD))
                self._idle.put((self._workers[-1], None))
        except BaseException:
            self.shutdown()
            raise

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return super().submit(self._call, fn, args, kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        super().shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.end()
        super().shutdown()

    def _call(self, function: Callable[..., Any], args: Any, kwargs: Any) -> Any:
        worker, known = self._idle.get()
        reply = None
        try:
            # A function may carry a large matrix, so it is sent only when it changes.
            worker.start(_apply, None if function is known else function, args, kwargs)
            reply = worker.receive()
            if isinstance(reply, Failure):
                raise reply.error
            return reply and reply.value
        except (WorkerLost, NotTransferable) as error:
            raise BrokenExecutor("A worker process could not do its task.") from error
        finally:
            self._idle.put((worker, function if isinstance(reply, Result) else None))


_last_function: Any = None


def _apply(function: Callable[..., Any] | None, args: Any, kwargs: Any, *_: object) -> Any:
    """Runs in the worker."""
    global _last_function
    if function is not None:
        _last_function = function
    return _last_function(*args, **kwargs)
