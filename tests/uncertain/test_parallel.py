from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import psutil
import pytest

from spcp.uncertain import schedule, solve_probabilistic
from spcp.workers import worker
from tests.uncertain.outcomes import scattered


def solved(**where):
    found = solve_probabilistic(*scattered(8), 2, sample_size=2, tolerance=0.5, **where)
    return replace(found, seconds=0)


@pytest.fixture(scope="module")
def alone():
    found = solved(workers=1)
    assert (found.status, len(found.trace)) == ("settled", 13)
    return found


@pytest.fixture
def children():
    """The processes started since the test began that still exist."""
    before = set(psutil.Process().children(recursive=True))
    return lambda: set(psutil.Process().children(recursive=True)) - before


def test_processes_that_join_in_midway_change_nothing_and_are_gone_afterwards(alone, children, monkeypatch):
    monkeypatch.setattr(schedule, "_SECONDS_BEFORE_SHARING", 0)
    monkeypatch.setattr(schedule, "_SECONDS_WORTH_SHARING", 0)
    monkeypatch.setattr(schedule, "_room", lambda: 2)
    counts = set()
    assert solved(on_progress=lambda _: counts.add(len(children()))) == alone
    assert max(counts) >= 2 and not children()


def test_any_executor_gives_the_same_result(alone):
    with ThreadPoolExecutor(3) as threads:
        assert solved(executor=threads) == alone


def test_a_local_dask_cluster_gives_the_same_result(alone):
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=1, **loopback) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert solved(executor=client.get_executor(), workers=1) == alone


def test_the_work_carries_on_when_the_workers_are_lost(alone, monkeypatch):
    monkeypatch.setattr(worker, "_START", "raise SystemExit")
    assert solved(workers=2) == alone


def test_a_stop_ends_the_workers(children):
    found = solved(workers=2, should_stop=lambda: bool(children()))
    assert found.status == "cancelled" and not children()
