"""What about our own plan? Centers chosen by hand, scored against the best plan."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from spcp.compare.asking import best_plan, placed
from spcp.compare.matching import matching_rows
from spcp.model import UNWATCHED, InputError, Watch
from spcp.project import Inputs, Scenario
from spcp.project.origin import Origin
from spcp.text import English, Names, msg, plural


@dataclass(frozen=True, eq=False)
class OwnPlan:
    own: Scenario
    best: Scenario

    @property
    def plans(self) -> tuple[Scenario, ...]:
        return self.own, self.best

    @property
    def is_fair(self) -> bool:
        """Whether both plans open as many centers."""
        return len(self.own.centers) == len(self.best.centers)

    def with_centers(self, centers: Iterable[int]) -> "OwnPlan":
        return replace(self, own=_by_hand(self.best.inputs, centers))


def against_best(
    inputs: Inputs,
    centers: Iterable[int] | None = None,
    known: Scenario | None = None,
    watch: Watch = UNWATCHED,
) -> OwnPlan:
    """Against the best plan with as many centers. With none given, start from that plan's own."""
    rows = tuple(centers or ())
    best = best_plan(replace(inputs, p=len(rows) or inputs.p), known, watch)
    best = replace(
        best, name=English(plural("Solved, {count} center", "Solved, {count} centers", len(best.centers)))
    )
    return OwnPlan(_by_hand(best.inputs, rows or best.centers), best)


def carried_over(scenario: Scenario, ground: Scenario) -> Scenario:
    """The scenario's new centers on the sites, strata, weights and travel of `ground`.

    A center that already exists there is not opened again.
    """
    sites, problem = scenario.inputs.sites, ground.inputs.problem
    rows = matching_rows(sites, ground.inputs.sites)
    refused = {-1, *problem.forbidden}
    if lost := [sites.labels[center] for center in scenario.centers if rows[center] in refused]:
        raise InputError(
            plural(
                "“{plan}” cannot be scored on the sites of “{ground}”, where {centers} is missing, moved or "
                "closed to centers.",
                "“{plan}” cannot be scored on the sites of “{ground}”, where {centers} are missing, moved or "
                "closed to centers.",
                len(lost),
                plan=scenario.name,
                ground=ground.name,
                centers=Names(lost, 4),
            )
        )
    centers = set(rows[list(scenario.centers)].tolist()) - set(problem.existing)
    note = Origin("carried_over", {"plan": scenario.name, "ground": ground.name})
    return placed(scenario.name, ground.inputs.on_strata, centers, note)


def _by_hand(inputs: Inputs, centers: Iterable[int]) -> Scenario:
    return placed(msg("Our own plan"), inputs, centers, Origin("by_hand"))
