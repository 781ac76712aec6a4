import threading

import numba
import pytest

from spcp import Problem, Status, solve
from spcp.search import compilation, kernel

STAGE = str(compilation.STAGE)
PROBLEM = Problem.from_matrix([[0, 1, 5], [1, 0, 4], [5, 4, 0]], p=1)


@pytest.fixture
def compiling(monkeypatch):
    """A compilation that is really under way, and ends when the event is set."""
    finish = threading.Event()

    def load(_):
        numba.njit(lambda: 1)()
        finish.wait(60)

    monkeypatch.setattr(compilation, "_LOADER", compilation._Loader())
    monkeypatch.setattr(compilation, "KERNELS", [None])
    monkeypatch.setattr(compilation, "load", load)
    yield finish
    finish.set()


def test_a_solve_that_must_compile_shows_a_plan_and_says_why_it_waits(compiling):
    reports = []

    def record(progress):
        reports.append(progress)
        if progress.stage == STAGE:
            compiling.set()

    assert solve(PROBLEM, on_progress=record).status == Status.OPTIMAL
    assert [len(report.centers) for report in reports if report.stage == STAGE] == [1]
    assert reports[-1].stage != STAGE


def test_the_time_limit_does_not_wait_for_the_compiler(compiling):
    solution = solve(PROBLEM, time_limit=0.05)
    assert (solution.status, len(solution.centers), solution.bound) == (Status.TIME_LIMIT, 1, 0)


def test_a_kernel_works_where_no_cache_can_be_kept(monkeypatch):
    monkeypatch.setattr(kernel, "KERNELS", [])
    names = {}
    exec("def double(value: int): return 2 * value", names)  # With no file, Numba finds no folder for it.
    double = kernel.kernel(names["double"])
    kernel.load(double)
    assert double(4) == 8
