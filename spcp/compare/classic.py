"""What did stratifying buy? The classic p-center plan, scored on the strata that it ignores."""

from dataclasses import dataclass, replace

import numpy as np

from spcp.compare.asking import best_plan, placed, radius_cells, reporter
from spcp.compare.tables import percent
from spcp.model import UNWATCHED, Status, Watch
from spcp.model.errors import listed
from spcp.project import Inputs, Scenario
from spcp.project.phrases import trip
from spcp.solve import solve

_NOTE = "The classic p-center plan: it shortens the longest trip of all, and ignores strata and weights."


@dataclass(frozen=True, eq=False)
class Stratifying:
    classic: Scenario
    stratified: Scenario
    proven: bool

    @property
    def plans(self) -> tuple[Scenario, ...]:
        return self.classic, self.stratified

    @property
    def findings(self) -> list[str]:
        classic, ours = self.classic.evaluation, self.stratified.evaluation
        unit = ours.problem.unit
        before, after = trip(classic.average_worst_trip, unit), trip(ours.average_worst_trip, unit)
        if ours.objective < classic.objective:
            saved = percent(1 - ours.objective / classic.objective)
            shorter = [name for name in ours.problem.steering if ours.radii[name] < classic.radii[name]]
            lines = [
                f"Stratifying shortens the weighted average worst trip from {before} to {after}, by {saved}.",
                f"The worst trip is shorter for {listed(shorter)}.",
            ]
        elif ours.objective == classic.objective:
            lines = [
                f"Stratifying buys nothing here: both plans have a weighted average worst trip of {after}."
            ]
        else:
            lines = [
                f"The classic plan ({before}) beats the best found with strata ({after}) in the time given."
            ]
        if (longest := _longest(self.stratified)) > (least := _longest(self.classic)):
            lines.append(
                f"The price: the longest trip of all goes from {trip(least, unit)} to {trip(longest, unit)}."
            )
        if ours.objective < classic.objective:
            lines.append(
                "Other classic plans may have the same longest trip, and serve a stratum better or worse."
            )
        if not self.proven:
            lines.append(
                "The search ended before both plans were proven optimal, so the figures may yet change."
            )
        return lines

    @property
    def rows(self) -> list[dict[str, str]]:
        unit = self.classic.evaluation.problem.unit
        return [
            {
                "Plan": plan.name,
                "Weighted average worst trip": trip(plan.evaluation.average_worst_trip, unit),
                "Longest trip of all": trip(_longest(plan), unit),
            }
            | radius_cells(plan.evaluation)
            for plan in self.plans
        ]


def against_classic(inputs: Inputs, known: Scenario | None = None, watch: Watch = UNWATCHED) -> Stratifying:
    """Both plans serve the same sites: those of the strata that have a weight."""
    ours = best_plan(inputs, known, watch)
    problem = ours.inputs.problem
    everyone = np.isin(np.arange(problem.site_count), problem.demand)
    watch.checkpoint("Finding the classic plan")
    classic = solve(
        replace(problem, strata={"everyone": everyone}, weights={}),
        time_limit=inputs.time_limit,
        on_progress=reporter(watch, "Finding the classic plan"),
        should_stop=watch.should_stop,
    )
    note = _NOTE if classic.status == Status.OPTIMAL else f"{_NOTE} Its search ended before a proof."
    return Stratifying(
        placed("Without strata", ours.inputs, classic.centers, note),
        replace(ours, name="With strata"),
        classic.status == ours.status == Status.OPTIMAL,
    )


def _longest(plan: Scenario) -> float:
    return float(plan.evaluation.trips[plan.evaluation.problem.demand].max())
