"""Where samples are solved. They always come back in order, so where makes no difference to the result."""

import os
import time
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import suppress

from spcp.uncertain.samples import Sampler
from spcp.uncertain.solution import Sample

_POLL_SECONDS = 0.05
# A process takes a second or two to load the solver, which a short run would never win back.
_SECONDS_BEFORE_SHARING = 1.5
_SECONDS_WORTH_SHARING = 4.0
_MOST_PROCESSES = 8
_QUEUED_PER_WORKER = 4
_ASSUMED_WORKERS = 16


def solved_samples(
    sampler: Sampler,
    count: int,
    should_stop: Callable[[], bool],
    workers: int | None = None,
    executor: Executor | None = None,
) -> Generator[Sample, None, None]:
    """Samples 0 to `count` - 1, or those before a stop. Close it to end whatever is still being solved."""
    left = deque(range(count))
    if executor is not None:
        yield from _shared(sampler, left, should_stop, executor, workers or _ASSUMED_WORKERS)
        return
    if workers is None:
        started = time.monotonic()
        for sample in _here(sampler, left, should_stop):
            yield sample
            spent = time.monotonic() - started
            ahead = spent / (count - len(left)) * len(left)
            if spent > _SECONDS_BEFORE_SHARING and ahead > _SECONDS_WORTH_SHARING:
                break
    if left and not should_stop() and (processes := min(workers or _room(), len(left))) > 1:
        from spcp.workers.executor import LocalProcesses

        # If a process cannot start or is lost, this one carries on alone.
        with suppress(BrokenExecutor, OSError), LocalProcesses(processes) as local:
            yield from _shared(sampler, left, should_stop, local, processes)
    yield from _here(sampler, left, should_stop)


def _here(
    sampler: Sampler, left: deque[int], should_stop: Callable[[], bool]
) -> Generator[Sample, None, None]:
    while left and not should_stop():
        sample = sampler(left[0], should_stop)
        if not should_stop():
            left.popleft()
            yield sample


def _shared(
    sampler: Sampler, left: deque[int], should_stop: Callable[[], bool], executor: Executor, workers: int
) -> Generator[Sample, None, None]:
    futures: deque[Future[Sample]] = deque()
    try:
        while left and not should_stop():
            while len(futures) < min(len(left), workers * _QUEUED_PER_WORKER):
                futures.append(executor.submit(sampler, left[len(futures)]))
            if wait([futures[0]], _POLL_SECONDS).done:
                sample = futures.popleft().result()
                left.popleft()
                yield sample
    finally:
        for future in futures:
            future.cancel()


def _room() -> int:
    """How many more processes like this one the cores and the free memory allow."""
    import psutil

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    copies = psutil.virtual_memory().available // (2 * psutil.Process().memory_info().rss)
    return min(cores, copies, _MOST_PROCESSES)
