import operator
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor

import psutil
import pytest

from spcp import InputError
from spcp.model import Sites
from spcp.text import msg
from spcp.workers import NotTransferable, Report, Result, Worker, WorkerLost
from spcp.workers.executor import LocalProcesses
from tests.support.app import wait_until
from tests.support.files import ROOT
from tests.workers import tasks


@pytest.fixture(scope="module")
def worker():
    with Worker() as started:
        yield started


def reply(worker, function, *args):
    worker.start(function, *args)
    return worker.receive(120)


def have_ended(pids):
    def is_alive(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return not any(map(is_alive, pids))


def test_what_a_task_prints_or_reads_stays_out_of_the_messages(worker, capfd):
    large = os.urandom(3_000_000)
    assert reply(worker, tasks.echo, large) == Result(large)
    assert capfd.readouterr().out == ""


def test_stop_reaches_the_task_in_hand_and_not_the_next(worker):
    assert reply(worker, tasks.until_stopped) == Report(msg("Solving {name}", name="Gao"))
    assert worker.receive(0) is None
    worker.ask_to_stop()
    assert worker.receive(120) == Result("best so far")
    assert reply(worker, tasks.is_stopped) == Result(False)


def test_an_error_arrives_as_a_message_that_can_still_be_translated(worker):
    error = reply(worker, tasks.refused).error
    assert (type(error), error.message) == (InputError, msg("{name} has no position.", name="Gao"))


def test_what_cannot_be_pickled_fails_its_task_and_not_the_worker(worker):
    with pytest.raises(NotTransferable):
        worker.start(lambda: None)
    assert isinstance(reply(worker, tasks.unpicklable).error, NotTransferable)
    assert isinstance(reply(worker, tasks.echo, tasks.Awkward("a", "b")).error, NotTransferable)
    assert "Awkward('two parts')" in str(reply(worker, tasks.awkward).error)
    assert reply(worker, tasks.echo, 1) == Result(1)


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
def test_ctrl_c_is_for_the_parent_alone(worker):
    assert reply(worker, tasks.echo, 1) == Result(1)
    assert os.getpgid(worker.pid) != os.getpgid(0)
    os.kill(worker.pid, signal.SIGINT)
    assert reply(worker, tasks.echo, 2) == Result(2)


def test_ending_a_busy_worker_ends_those_it_started():
    with Worker() as busy:
        pids = reply(busy, tasks.deaf_with_a_worker_of_its_own).value
    wait_until(lambda: have_ended(pids))
    assert [type(busy.receive(120).error) for _ in range(2)] == [WorkerLost] * 2


def test_an_unguarded_script_runs_once_and_its_workers_end_when_it_is_killed(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import time\n"
        "from spcp.workers import Worker\n"
        "from tests.workers import tasks\n"
        f"open({str(tmp_path / 'runs')!r}, 'a').write('run')\n"
        "worker = Worker()\n"
        "worker.start(tasks.deaf_with_a_worker_of_its_own)\n"
        "print(*worker.receive().value, flush=True)\n"
        "time.sleep(600)\n"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE, env=environment) as parent:
        pids = list(map(int, parent.stdout.readline().split()))
        parent.kill()
    assert len(pids) == 2
    wait_until(lambda: have_ended(pids))
    assert (tmp_path / "runs").read_text() == "run"


def test_the_executor_hands_back_errors_sends_a_function_once_and_is_ended_in_mid_task():
    with LocalProcesses(1) as pool:
        with pytest.raises(InputError, match="one value for each"):
            pool.submit(Sites, ids=("a",)).result()
        # So that the caller does the work itself, as for a class that only its own script defines.
        with pytest.raises(BrokenExecutor):
            pool.submit(repr, tasks.Awkward("a", "b")).result()
        assert pool.submit(operator.add, 1, 2).result() == 3
        counted = tasks.Counted()
        assert [pool.submit(counted).result() for _ in range(3)] == [1, 1, 1]
        pid = pool.submit(os.getpid).result()
        wait_until(pool.submit(time.sleep, 600).running)
    assert have_ended([pid])
