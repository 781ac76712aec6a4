"""The two tasks that the app gives its workers. Nothing here imports Streamlit."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import psutil

from spcp.model import Update, Watch


def prepare(*_: object) -> None:
    # Pages and the browser come first when every core is solving.
    with suppress(psutil.Error):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10))

    from spcp.search import warm_up

    warm_up()


def do(work: Callable[..., Any], report: Callable[[Update], None], should_stop: Callable[[], bool]) -> Any:
    return work(watch=Watch(report, should_stop))
