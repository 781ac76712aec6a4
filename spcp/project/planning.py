"""From a planner's inputs to a scenario."""

import time
from dataclasses import replace

from spcp.model import UNWATCHED, InputError, Problem, Progress, Status, Update, Watch
from spcp.model.errors import counted
from spcp.project.inputs import Inputs
from spcp.project.phrases import progress_line
from spcp.project.scenario import Alone, Scenario
from spcp.solve import load_solver, solve

# The best of each stratum alone is a side note, and must not keep the plan waiting.
_SECONDS_FOR_STRATA_ALONE = 4.0


def make_plan(
    inputs: Inputs, watch: Watch = UNWATCHED, *, gap: float = 0.0, seed: int = 0, alone: bool = True
) -> Scenario:
    """Solve, reporting each `Progress` as an update's `partial`. Stopping keeps the best plan."""
    inputs = inputs.prepared(watch)

    def report(progress: Progress) -> None:
        watch.report(Update(progress_line(progress, inputs.problem), partial=progress))

    solution = solve(
        inputs.problem,
        inputs.method,
        inputs.time_limit,
        gap,
        seed,
        report,
        should_stop=watch.should_stop,
        options=inputs.options,
    )
    scenario = Scenario.from_solution(counted(inputs.p, "center"), inputs, solution)
    if not alone or solution.status == Status.CANCELLED:
        return scenario
    if len(steering := inputs.problem.steering) == 1:
        radius = solution.radii[steering[0]]
        floor = radius * (1 - solution.gap)
        return replace(scenario, alone={steering[0]: Alone(radius, floor)})
    return replace(scenario, alone=_strata_alone(inputs.problem, dict(solution.radii), watch))


def announce_solver(watch: Watch) -> None:
    """Wait for the solver, saying so if it must be compiled. For work whose own reports name no stage."""
    load_solver(watch.should_stop, lambda progress: watch.report(Update(progress.stage, partial=progress)))


def _strata_alone(problem: Problem, radii: dict[str, float], watch: Watch) -> dict[str, Alone]:
    deadline = time.monotonic() + _SECONDS_FOR_STRATA_ALONE
    found = {}
    names = [name for name, mask in problem.strata.items() if mask.any()]
    for done, name in enumerate(names):
        if watch.should_stop() or (left := deadline - time.monotonic()) <= 0:
            break
        watch.report(Update("Finding the best that each stratum could have alone", done / len(names)))
        single = replace(problem, strata={name: problem.strata[name]}, weights={})
        try:
            best = solve(single, time_limit=left / (len(names) - done), should_stop=watch.should_stop)
        except InputError:
            # A stratum of weight 0 may hold sites that no center reaches: it has no best.
            continue
        found[name] = Alone(min(best.objective, radii[name]), best.bound)
    return found
