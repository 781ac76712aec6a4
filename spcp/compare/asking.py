"""What the questions share: the shape of an answer, and solving as one step of longer work."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Protocol

from spcp.model import Problem, Progress, Update, Watch
from spcp.model.features import require_handled
from spcp.project import Inputs, Scenario
from spcp.project.origin import Origin
from spcp.solve import solve
from spcp.text import English, Gap, Shown, Text, msg, plural


class Answer(Protocol):
    """Numbers and plans. `report.answers` has the words."""

    @property
    def plans(self) -> Sequence[Scenario]:
        """Each can be kept and opened as a scenario."""


def require_classic(problem: Problem) -> None:
    """Every question reasons about radii and nearest centers, so it would ignore any other goal or limit."""
    require_handled(problem, msg("This question"))


def ready(inputs: Inputs, watch: Watch) -> Inputs:
    """Prepared, and set to the default method, which finds the same optimum as any other, sooner."""
    inputs = replace(inputs.prepared(watch), method="auto", options={})
    require_classic(inputs.problem)
    return inputs


def reporter(watch: Watch, doing: Text, fraction: float | None = None) -> Callable[[Progress], None]:
    def report(progress: Progress) -> None:
        closing_in = msg("{doing}: within {gap} of optimal", doing=doing, gap=Gap(progress.gap))
        watch.report(Update(closing_in if 0 < progress.gap < 1 else doing, fraction))

    watch.report(Update(doing, fraction))
    return report


def solved(inputs: Inputs, watch: Watch, doing: Text, fraction: float | None = None) -> Scenario:
    """For inputs that are `ready`. Stopping gives the best plan so far."""
    solution = solve(
        inputs.problem,
        time_limit=inputs.time_limit,
        on_progress=reporter(watch, doing, fraction),
        should_stop=watch.should_stop,
    )
    return Scenario.from_solution(inputs, solution)


def best_plan(inputs: Inputs, known: Scenario | None, watch: Watch) -> Scenario:
    """`known` if it is already proven the best for these inputs."""
    if known and known.is_proven and not known.inputs.differences(inputs):
        require_classic(known.inputs.problem)
        return known
    doing = plural(
        "Finding the best plan with {count} center", "Finding the best plan with {count} centers", inputs.p
    )
    return solved(ready(inputs, watch), watch, doing)


def placed(name: Shown, inputs: Inputs, centers: Iterable[int], note: Origin) -> Scenario:
    """Centers that were not solved for these inputs. Its p follows their number, as far as a p can."""
    rows = tuple(sorted(centers))
    p = max(len(rows), 1)
    return Scenario(English(name), inputs if inputs.p == p else replace(inputs, p=p), rows, note=note)
