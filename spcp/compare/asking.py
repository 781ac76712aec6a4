"""What the questions share: the shape of an answer, and solving as one step of longer work."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Protocol

from spcp.model import Evaluation, Progress, Status, Update, Watch
from spcp.model.errors import counted
from spcp.project import Inputs, Scenario
from spcp.project.phrases import gap_percent, trip
from spcp.solve import solve

STOPPED = "Stopped early: this is what was done by then."


class Answer(Protocol):
    @property
    def plans(self) -> Sequence[Scenario]:
        """Each can be kept and opened as a scenario."""

    @property
    def findings(self) -> list[str]:
        """Sentences for the planner, the answer itself first."""

    @property
    def rows(self) -> list[dict[str, str]]: ...


def ready(inputs: Inputs, watch: Watch) -> Inputs:
    """Prepared, and set to the default method, which finds the same optimum as any other, sooner."""
    return replace(inputs.prepared(watch), method="auto", options={})


def reporter(watch: Watch, doing: str, fraction: float | None = None) -> Callable[[Progress], None]:
    def report(progress: Progress) -> None:
        gap = f": within {gap_percent(progress.gap)} of optimal" if 0 < progress.gap < 1 else ""
        watch.report(Update(doing + gap, fraction))

    watch.report(Update(doing, fraction))
    return report


def solved(inputs: Inputs, watch: Watch, doing: str, fraction: float | None = None) -> Scenario:
    """For inputs that are `ready`. Stopping gives the best plan so far."""
    solution = solve(
        inputs.problem,
        time_limit=inputs.time_limit,
        on_progress=reporter(watch, doing, fraction),
        should_stop=watch.should_stop,
    )
    return Scenario.from_solution(counted(inputs.p, "center"), inputs, solution)


def best_plan(inputs: Inputs, known: Scenario | None, watch: Watch) -> Scenario:
    """`known` if it is already proven the best for these inputs."""
    if known and known.status == Status.OPTIMAL and not known.inputs.differences(inputs):
        return known
    return solved(ready(inputs, watch), watch, f"Finding the best plan with {counted(inputs.p, 'center')}")


def placed(name: str, inputs: Inputs, centers: Iterable[int], note: str) -> Scenario:
    """Centers that were not solved for these inputs. Its p follows their number, as far as a p can."""
    rows = tuple(sorted(centers))
    p = max(len(rows), 1)
    return Scenario(name, inputs if inputs.p == p else replace(inputs, p=p), rows, note=note)


def stratum_column(name: str) -> str:
    """Never the bare name, which could be that of another column."""
    return f"Worst trip: {name}"


def radius_cells(plan: Evaluation) -> dict[str, str]:
    return {stratum_column(name): trip(plan.radii[name], plan.problem.unit) for name in plan.worst_sites}
