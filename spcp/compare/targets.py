"""How many centers do we need? The fewest that bring each stratum within a target."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from spcp.compare.asking import placed, ready
from spcp.model import UNWATCHED, Progress, Status, Update, Watch
from spcp.project import Inputs, Scenario
from spcp.project.origin import Origin
from spcp.solve import fewest_centers
from spcp.text import Exact, msg, plural


@dataclass(frozen=True, eq=False)
class Sufficient:
    """`plan` meets the targets, and no plan with fewer than `at_least` new centers does."""

    plan: Scenario
    targets: Mapping[str, float]
    at_least: int
    status: Status

    @property
    def plans(self) -> tuple[Scenario, ...]:
        return (self.plan,)


def fewest_within(inputs: Inputs, targets: Mapping[str, float], watch: Watch = UNWATCHED) -> Sufficient:
    inputs = ready(replace(inputs, p=1), watch)

    def report(progress: Progress) -> None:
        known = msg(
            "Looking for the fewest centers: it takes from {least} to {most}",
            least=progress.bound,
            most=progress.objective,
        )
        watch.report(Update(known if progress.centers else msg("Looking for the fewest centers")))

    found = fewest_centers(
        inputs.problem, targets, inputs.time_limit, on_progress=report, should_stop=watch.should_stop
    )
    aims = ", ".join(f"{name} {Exact(target, inputs.problem.unit)}" for name, target in targets.items())
    note = Origin("fewest" if found.status == Status.OPTIMAL else "enough", {"targets": aims})
    name = plural("Targets met with {count} center", "Targets met with {count} centers", found.count)
    plan = placed(name, inputs, found.centers, note)
    return Sufficient(plan, dict(targets), found.bound, found.status)
