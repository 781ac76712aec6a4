"""Tasks for a worker, which must be able to import them."""

import os
import sys
import time

from spcp import InputError
from spcp.text import msg
from spcp.workers import Worker


def echo(value, report, should_stop):
    print("a library prints", flush=True)
    os.write(1, b"and so does its C code")
    assert sys.stdin.read() == ""
    return value


def until_stopped(report, should_stop):
    report(msg("Solving {name}", name="Gao"))
    while not should_stop():
        time.sleep(0.01)
    return "best so far"


def is_stopped(report, should_stop):
    return should_stop()


def deaf_with_a_worker_of_its_own(report, should_stop):
    report([os.getpid(), Worker().pid])
    time.sleep(600)


def refused(report, should_stop):
    raise InputError(msg("{name} has no position.", name="Gao"))


class Awkward(Exception):
    """It pickles, but cannot be made again from its `args`."""

    def __init__(self, first, second):
        super().__init__(first + second)


def awkward(report, should_stop):
    raise Awkward("two", " parts")


def unpicklable(report, should_stop):
    return lambda: None


class Counted:
    """Says how many times it has been unpickled in this process."""

    arrivals = 0

    def __reduce__(self):
        return _arrive, ()

    def __call__(self):
        return Counted.arrivals


def _arrive():
    Counted.arrivals += 1
    return Counted()
