"""What the strata gain over the classic plan."""

from collections.abc import Iterator

from spcp.compare.classic import Stratifying
from spcp.project import Scenario
from spcp.report.answers.shared import AVERAGE, PLAN, radius_cells, radius_columns
from spcp.report.differences import honest_share
from spcp.report.parts import Cell, Column, Section, Table
from spcp.report.worst_trip import average_worst_trip
from spcp.text import Names, Text, Trip, msg


def section(answer: Stratifying) -> Section:
    longest = Column("longest", msg("Longest trip of all"))
    columns = [PLAN, AVERAGE, longest, *radius_columns(answer.classic.evaluation)]
    return Section("classic", None, Table.of(columns, map(_row, answer.plans)), tuple(_findings(answer)))


def _row(plan: Scenario) -> dict[str, Cell]:
    average = average_worst_trip(plan.evaluation)
    return {"plan": plan.name, "average": average, "longest": _longest(plan), **radius_cells(plan.evaluation)}


def _findings(answer: Stratifying) -> Iterator[Text]:
    classic, ours = answer.classic.evaluation, answer.stratified.evaluation
    before, after = average_worst_trip(classic), average_worst_trip(ours)
    if ours.objective < classic.objective:
        yield msg(
            "Stratifying shortens the weighted average worst trip from {before} to {after}, by {share}.",
            before=before,
            after=after,
            share=honest_share(1 - ours.objective / classic.objective),
        )
        shorter = Names(name for name in ours.problem.steering if ours.radii[name] < classic.radii[name])
        yield msg("The worst trip is shorter for {strata}.", strata=shorter)
    elif ours.objective == classic.objective:
        yield msg(
            "Stratifying buys nothing here: both plans have a weighted average worst trip of {trip}.",
            trip=after,
        )
    else:
        yield msg(
            "The classic plan ({classic}) beats the best found with strata ({stratified}) in the time given.",
            classic=before,
            stratified=after,
        )
    if (longest := _longest(answer.stratified)).value > (least := _longest(answer.classic)).value:
        yield msg(
            "The price: the longest trip of all goes from {before} to {after}.", before=least, after=longest
        )
    if ours.objective < classic.objective:
        yield msg("Other classic plans may have the same longest trip, and serve a stratum better or worse.")
    if not answer.proven:
        yield msg("The search ended before both plans were proven optimal, so the figures may yet change.")


def _longest(scenario: Scenario) -> Trip:
    plan = scenario.evaluation
    return Trip(float(plan.trips[plan.problem.demand].max()), plan.problem.unit)
