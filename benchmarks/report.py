"""What every benchmark prints: the machine, and a Markdown table."""

import os
import platform
import time
from collections.abc import Callable, Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

import psutil

_Result = TypeVar("_Result")


def hardware() -> str:
    memory = psutil.virtual_memory().total / 2**30
    return (
        f"{_processor()}, {os.cpu_count()} cores, {memory:.0f} GB, {platform.system()}, "
        f"Python {platform.python_version()}, HiGHS {version('highspy')}, Numba {version('numba')}"
    )


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Each row is printed as it comes, so `rows` may be a generator that does the measuring."""
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()


def timed(work: Callable[..., _Result], *arguments: Any, **options: Any) -> tuple[_Result, float, float]:
    """The result, the seconds on the clock, and the processor seconds of all threads."""
    clock, processor = time.perf_counter(), time.process_time()
    result = work(*arguments, **options)
    return result, time.perf_counter() - clock, time.process_time() - processor


def _processor() -> str:
    linux = Path("/proc/cpuinfo")
    lines = linux.read_text().splitlines() if linux.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.processor()
