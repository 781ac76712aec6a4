from contextlib import closing
from functools import partial

import psutil
import pytest

from spcp.text import msg
from spcp.ui.jobs import Job, Pool
from spcp.workers import worker
from tests.support import work
from tests.support.app import wait_until


@pytest.fixture(scope="module")
def pool():
    pool = Pool(size=1, patience=1.0)
    yield pool
    pool.close()


def ended(job):
    wait_until(lambda: job.finished)
    return job.state, job.result


def running(pool, task):
    job = pool.submit(Job(task))
    wait_until(lambda: job.partial)
    return job


def test_stopping_keeps_what_the_work_returns(pool):
    job = running(pool, work.until_stopped)
    job.stop()
    assert ended(job) == ("done", "best so far")


def test_jobs_queue_and_say_so(pool):
    first = running(pool, work.until_stopped)
    queued = [pool.submit(Job(partial(work.noisy, number))) for number in range(5)]
    wait_until(lambda: "behind 5 other tasks" in str(queued[-1].update.text))
    queued[0].stop()
    first.stop()
    assert [ended(job) for job in queued] == [("stopped", None), *(("done", n) for n in range(1, 5))]


def test_work_that_nobody_waits_for_is_stopped(pool):
    job = running(pool, work.until_stopped)
    job.is_wanted = lambda: False
    assert ended(job) == ("done", "best so far")


def test_bad_input_and_a_lack_of_memory_become_messages(pool):
    assert ended(pool.submit(Job(work.refused))) == ("failed", msg("Row {row} is wrong.", row="4"))
    assert "ran out of memory" in str(ended(pool.submit(Job(work.too_large)))[1])


def test_a_fault_is_logged_with_its_place_in_the_worker_and_without_its_message(pool, fault_log, capfd):
    state, message = ended(pool.submit(Job(partial(work.faulty, "Tébarkouré"))))
    assert state == "failed" and "Tébarkouré" in str(message) and str(fault_log) in str(message)
    logged = fault_log.read_text(encoding="utf-8")
    assert "builtins.KeyError" in logged and "in faulty" in logged
    assert "barkour" not in logged + capfd.readouterr().err


def test_work_that_cannot_be_sent_fails_alone(pool):
    assert ended(pool.submit(Job(lambda watch: None)))[0] == "failed"
    assert ended(pool.submit(Job(partial(work.noisy, 7)))) == ("done", 7)


def test_a_worker_that_cannot_start_fails_the_job_that_waits(monkeypatch):
    monkeypatch.setattr(worker, "_START", "raise SystemExit")
    with closing(Pool(size=1)) as broken:
        assert ended(broken.submit(Job(work.refused)))[0] == "failed"


def test_the_pages_come_before_a_worker(pool):
    assert ended(pool.submit(Job(partial(work.noisy, 7)))) == ("done", 7)
    assert psutil.Process(pool.process_ids[0]).nice() == getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10)


def test_work_that_will_not_stop_loses_its_worker(pool):
    job = running(pool, work.deaf)
    (pid,) = pool.process_ids
    job.stop()
    assert (ended(job), job.partial) == (("stopped", None), "half")
    assert not psutil.pid_exists(pid)


def test_a_killed_worker_gives_a_message_and_is_replaced(pool):
    job = running(pool, work.deaf)
    psutil.Process(pool.process_ids[0]).kill()
    assert "ended unexpectedly" in str(ended(job)[1])
    assert ended(pool.submit(Job(partial(work.noisy, 7)))) == ("done", 7)
