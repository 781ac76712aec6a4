"""How many centers do we need? The fewest that bring each stratum within a target."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from spcp.compare.asking import placed, ready
from spcp.model import UNWATCHED, Progress, Status, Update, Watch
from spcp.model.errors import counted, listed
from spcp.project import Inputs, Scenario
from spcp.project.phrases import trip
from spcp.solve import fewest_centers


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

    @property
    def findings(self) -> list[str]:
        count = len(self.plan.centers)
        if not count:
            return ["No new center is needed: every target is met already."]
        lines = [
            f"{counted(count, 'new center')} {'is' if count == 1 else 'are'} enough to meet every target."
        ]
        if self.status == Status.OPTIMAL:
            lines.append("It is proven that no fewer will do.")
        else:
            lines.append(
                f"Fewer may do: the search ended early. It is proven that it takes {self.at_least:,} or more."
            )
        if free := [name for name in self.plan.evaluation.worst_sites if name not in self.targets]:
            lines.append(f"With no target, so not considered in placing them: {listed(free)}.")
        return lines

    @property
    def rows(self) -> list[dict[str, str]]:
        plan = self.plan.evaluation
        unit = plan.problem.unit
        return [
            {
                "Stratum": name,
                "Target": f"{self.targets[name]:,g} {unit}" if name in self.targets else "none",
                "Worst trip": trip(plan.radii[name], unit),
                "From": plan.problem.site_label(site),
            }
            for name, site in plan.worst_sites.items()
        ]


def fewest_within(inputs: Inputs, targets: Mapping[str, float], watch: Watch = UNWATCHED) -> Sufficient:
    inputs = ready(replace(inputs, p=1), watch)

    def report(progress: Progress) -> None:
        known = (
            f": it takes from {progress.bound:,.0f} to {progress.objective:,.0f}" if progress.centers else ""
        )
        watch.report(Update(f"Looking for the fewest centers{known}"))

    found = fewest_centers(
        inputs.problem, targets, inputs.time_limit, on_progress=report, should_stop=watch.should_stop
    )
    aims = listed(f"{name} within {target:,g} {inputs.problem.unit}" for name, target in targets.items())
    what = "The fewest new centers that bring" if found.status == Status.OPTIMAL else "Centers that bring"
    note = f"{what} {aims}. They were placed for these targets, not for the weights."
    plan = placed(f"Targets met with {counted(found.count, 'center')}", inputs, found.centers, note)
    return Sufficient(plan, dict(targets), found.bound, found.status)
