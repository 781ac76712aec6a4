"""What did stratifying buy? The classic p-center plan, scored on the strata that it ignores."""

from dataclasses import dataclass, replace

import numpy as np

from spcp.compare.asking import best_plan, placed, reporter
from spcp.model import UNWATCHED, Status, Watch
from spcp.project import Inputs, Scenario
from spcp.project.origin import Origin
from spcp.solve import solve
from spcp.text import English, msg


@dataclass(frozen=True, eq=False)
class Stratifying:
    classic: Scenario
    stratified: Scenario
    proven: bool

    @property
    def plans(self) -> tuple[Scenario, ...]:
        return self.classic, self.stratified


def against_classic(inputs: Inputs, known: Scenario | None = None, watch: Watch = UNWATCHED) -> Stratifying:
    """Both plans serve the same sites: those of the strata that have a weight."""
    ours = best_plan(inputs, known, watch)
    problem = ours.inputs.problem
    everyone = np.isin(np.arange(problem.site_count), problem.demand)
    watch.checkpoint(doing := msg("Finding the classic plan"))
    classic = solve(
        replace(problem, strata={"everyone": everyone}, weights={}),
        time_limit=inputs.time_limit,
        on_progress=reporter(watch, doing),
        should_stop=watch.should_stop,
    )
    note = Origin("classic" if classic.status == Status.OPTIMAL else "classic_unproven")
    return Stratifying(
        placed(msg("Without strata"), ours.inputs, classic.centers, note),
        replace(ours, name=English(msg("With strata"))),
        classic.status == ours.status == Status.OPTIMAL,
    )
