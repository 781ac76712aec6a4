"""Progress and Stop for loops of many small steps."""

import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

from spcp.model import Problem, Run, Stopped, Update, Watch
from spcp.text import Message, Share

_Item = TypeVar("_Item")
_SECONDS_BETWEEN_CHECKS = 0.1


def checkpoint(run: Run, stage: Message) -> None:
    if run.interrupted():
        raise Stopped
    run.report(stage=stage)


def watched_run(problem: Problem, watch: Watch, time_limit: float | None = None) -> Run:
    """A run that tells `watch` its stages, and stops when `watch` says so."""
    return Run(
        problem,
        time_limit,
        on_progress=lambda progress: watch.report(Update(progress.stage)),
        should_stop=watch.should_stop,
    )


class Pace:
    """One stage of a run, which takes `steps` steps in all. Its message has the field `{done}`."""

    def __init__(self, run: Run, stage: Message, steps: int) -> None:
        self._run, self._stage, self._steps = run, stage, max(steps, 1)
        self._done = 0
        self._due = 0.0

    def over(self, items: Iterable[_Item]) -> Iterator[_Item]:
        for item in items:
            if time.monotonic() >= self._due:
                checkpoint(self._run, self._stage.filled(done=Share(min(self._done / self._steps, 1))))
                self._due = time.monotonic() + _SECONDS_BETWEEN_CHECKS
            self._done += 1
            yield item
