"""One run of HiGHS that reports as it goes, and stops when asked.

HiGHS hears no interrupt while it presolves or solves the root of a large model, which can take minutes.
Such a model goes to a process of its own, which is ended on Stop.
"""

import math
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, Any

import highspy
import numpy as np
from numpy.typing import NDArray

from spcp.model import InputError, Stopped
from spcp.model.arrays import Floats, Mask

_SECONDS_BETWEEN_REPORTS = 0.2


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise `costs @ x + offset` over `0 <= x <= upper`, with rows in compressed sparse form."""

    costs: Floats
    upper: Floats
    starts: NDArray[Any]
    columns: NDArray[Any]
    coefficients: Floats
    row_lower: Floats
    row_upper: Floats
    offset: float = 0.0
    integer: Mask | None = None
    start: Floats | None = None


@dataclass(frozen=True, eq=False)
class State:
    """How far HiGHS has come. Once `finished`, the `bound` of an infeasible program is `inf`."""

    bound: float = -math.inf
    solution: Floats | None = None
    nodes: int = 0
    finished: bool = False


Listener = Callable[[State], object]


def solve_here(
    program: Program, settings: Mapping[str, Any], listen: Listener, should_stop: Callable[[], bool]
) -> State:
    """The finished state, or `Stopped`. `listen` hears each better solution, and the bound now and then."""
    highs = _loaded(program, settings)
    due = 0.0
    errors: list[BaseException] = []

    def guarded(handle: Callable[[Any], None]) -> Callable[[Any], None]:
        # An exception must not pass through HiGHS, so it waits until HiGHS has stopped.
        def callback(event: Any) -> None:
            try:
                handle(event)
            except BaseException as error:
                errors.append(error)

        return callback

    def on_solution(event: Any) -> None:
        listen(State(solution=np.array(event.data_out.mip_solution), nodes=event.data_out.mip_node_count))

    def on_poll(event: Any) -> None:
        nonlocal due
        if errors:
            event.interrupt()
        elif time.monotonic() >= due:
            due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            if program.integer is not None:
                listen(State(event.data_out.mip_dual_bound, nodes=event.data_out.mip_node_count))
            if should_stop():
                raise Stopped

    highs.cbMipImprovingSolution.subscribe(guarded(on_solution))
    polls = highs.cbSimplexInterrupt if program.integer is None else highs.cbMipInterrupt
    polls.subscribe(guarded(on_poll))
    highs.run()
    if errors:
        raise errors[0]
    return _final_state(highs, program)


def _loaded(program: Program, settings: Mapping[str, Any]) -> Any:
    highs = highspy.Highs()
    highs.silent()
    for name, value in settings.items():
        highs.setOptionValue(name, value)
    variables = len(program.costs)
    status = highs.passModel(
        variables,
        len(program.row_lower),
        len(program.columns),
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        program.offset,
        program.costs,
        np.zeros(variables),
        program.upper,
        program.row_lower,
        program.row_upper,
        program.starts,
        program.columns,
        program.coefficients,
        np.zeros(variables, np.int32) if program.integer is None else program.integer.astype(np.int32),
    )
    if status == highspy.HighsStatus.kError:
        raise solver_failure("its numbers differ too widely")
    if program.start is not None:
        highs.setSolution(variables, np.arange(variables, dtype=np.int32), program.start)
    return highs


def _final_state(highs: Any, program: Program) -> State:
    status, info = highs.getModelStatus(), highs.getInfo()
    nodes = max(0, info.mip_node_count)
    if status == highspy.HighsModelStatus.kInfeasible:
        return State(math.inf, nodes=nodes, finished=True)
    if status != highspy.HighsModelStatus.kOptimal:
        raise solver_failure(highs.modelStatusToString(status).lower())
    bound = info.objective_function_value if program.integer is None else info.mip_dual_bound
    return State(bound, np.array(highs.getSolution().col_value), nodes, finished=True)


def solver_failure(cause: str) -> InputError:
    return InputError(f"HiGHS could not solve this model ({cause}). Use the method 'auto'.")


def solve_apart(
    program: Program, settings: Mapping[str, Any], listen: Listener, should_stop: Callable[[], bool]
) -> State:
    """`solve_here` in a process of its own. Unlike multiprocessing, it never re-runs the main script."""
    child = subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
    )
    messages: SimpleQueue[State | Exception] = SimpleQueue()
    courier = Thread(target=_exchange, args=(child.stdin, child.stdout, (program, settings), messages))
    courier.start()
    try:
        state = State()
        while not state.finished:
            if should_stop():
                raise Stopped
            try:
                message = messages.get(timeout=_SECONDS_BETWEEN_REPORTS)
            except Empty:
                message = replace(state, solution=None)
            if isinstance(message, Exception):
                raise message
            state = message
            if not state.finished:
                listen(state)
        return state
    finally:
        child.kill()
        courier.join()
        child.wait()


def _exchange(inlet: IO[bytes], outlet: IO[bytes], task: object, messages: SimpleQueue[Any]) -> None:
    with suppress(OSError, EOFError, pickle.UnpicklingError), inlet, outlet:
        pickle.dump(task, inlet, pickle.HIGHEST_PROTOCOL)
        inlet.flush()
        while True:
            messages.put(pickle.load(outlet))
    messages.put(solver_failure("its process ended, perhaps for lack of memory"))


def serve() -> None:
    """The other end of `solve_apart`."""
    outlet = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever HiGHS prints must stay out of the messages.
    program, settings = pickle.load(sys.stdin.buffer)

    def end_with_parent() -> None:
        os.read(0, 1)
        os._exit(1)

    def send(message: State | Exception) -> None:
        pickle.dump(message, outlet, pickle.HIGHEST_PROTOCOL)
        outlet.flush()

    Thread(target=end_with_parent, daemon=True).start()
    try:
        send(solve_here(program, settings, send, lambda: False))
    except InputError as error:
        send(error)


def solve(
    program: Program, settings: Mapping[str, Any], listen: Listener, should_stop: Callable[[], bool]
) -> State:
    """Small programs are spared the start of a process. The simplex method is the better listener."""
    most_here = 1_000_000 if program.integer is None else 5_000
    how = solve_here if len(program.columns) <= most_here else solve_apart
    return how(program, settings, listen, should_stop)
