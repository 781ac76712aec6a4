"""How the worst trips fall as centers are added."""

import math
from collections.abc import Iterator

from spcp.compare.counts import SMALL_GAIN, Curve
from spcp.report.answers.shared import AVERAGE, STOPPED, new_centers, radius_cells, radius_columns
from spcp.report.differences import change_text
from spcp.report.parts import Cell, Column, Section, Table
from spcp.report.plan import verdict
from spcp.report.worst_trip import average_worst_trip
from spcp.text import Names, Share, Text, Trip, msg, plural


def section(curve: Curve) -> Section:
    columns = [
        Column("centers", msg("New centers")),
        AVERAGE,
        Column("change", msg("Change")),
        *radius_columns(curve.plans[0].evaluation),
        Column("proof", msg("Proof"), is_figure=False),
    ]
    return Section("counts", None, Table.of(columns, _rows(curve)), tuple(_findings(curve)))


def _rows(curve: Curve) -> Iterator[dict[str, Cell]]:
    before = None
    for plan in curve.plans:
        average = average_worst_trip(plan.evaluation)
        change = "" if before is None else change_text(average.value - before, average.unit, average.value)
        row = {
            "centers": plan.inputs.p,
            "average": average,
            "change": change,
            **radius_cells(plan.evaluation),
        }
        yield row | {"proof": verdict(plan)} if curve.unproven else row
        before = average.value


def _findings(curve: Curve) -> Iterator[Text]:
    first, last = curve.plans[0], curve.plans[-1]
    summary = (
        msg("The weighted average worst trip is {trip} with {centers}.")
        if last is first
        else msg("The weighted average worst trip is {trip} with {centers}, and {last_trip} with {most}.")
    )
    yield summary.filled(
        trip=average_worst_trip(first.evaluation),
        centers=new_centers(first.inputs.p),
        last_trip=average_worst_trip(last.evaluation),
        most=last.inputs.p,
    )
    yield from _what_more_would_bring(curve)
    if idle := [p for p in curve.idle if p <= (curve.enough or math.inf)]:
        yield msg(
            "With {numbers} centers the score is no better than in the row before.", numbers=Names(idle)
        )
    if curve.too_few:
        yield msg("No plan with {number} or fewer reaches every site.", number=curve.too_few[-1])
    if curve.too_many:
        candidates = len(last.evaluation.problem.allowed)
        yield plural("There is only {count} candidate.", "There are only {count} candidates.", candidates)
    if curve.unproven:
        yield msg(
            "A better plan may exist where the search ended before a proof: for {numbers}.",
            numbers=Names(curve.unproven),
        )
    else:
        yield msg("Each plan is proven optimal.")
    if curve.stopped:
        yield STOPPED


def _what_more_would_bring(curve: Curve) -> Iterator[Text]:
    last = curve.plans[-1]
    if curve.enough is not None:
        yield msg(
            "Beyond {centers}, more add nothing: with a center at every candidate, the worst trip of each "
            "stratum that counts would be the same.",
            centers=new_centers(curve.enough),
        )
        return
    if curve.slows_at is not None:
        yield msg(
            "From {first} up to {last}, each step shortens it by less than {share}.",
            first=curve.slows_at,
            last=last.inputs.p,
            share=Share(SMALL_GAIN),
        )
    if curve.floors and last.is_proven:
        yield msg("More than {number} could shorten it further.", number=last.inputs.p)
    plan = last.evaluation
    strata = [
        msg("{stratum} ({trip})", stratum=name, trip=Trip(plan.radii[name], plan.problem.unit))
        for name in plan.problem.steering
        if curve.is_at_floor(last, [name])
    ]
    if strata:
        yield msg(
            "No number of centers can shorten the worst trip further for {strata}.", strata=Names(strata)
        )
