"""A plan picked by hand, against the best one."""

import math

import numpy as np

from spcp.compare.own import OwnPlan
from spcp.project import Scenario
from spcp.report.answers.shared import AVERAGE, PLAN, new_centers, radius_cells, radius_columns
from spcp.report.parts import Cell, Column, Section, Table
from spcp.report.worst_trip import average_worst_trip
from spcp.text import Names, Share, Text, msg, plural


def section(answer: OwnPlan) -> Section:
    columns = [PLAN, Column("centers", msg("New centers")), AVERAGE, *radius_columns(answer.own.evaluation)]
    return Section("own", None, Table.of(columns, map(_row, answer.plans)), (_finding(answer),))


def _row(plan: Scenario) -> dict[str, Cell]:
    average = average_worst_trip(plan.evaluation)
    return {
        "plan": plan.name,
        "centers": len(plan.centers),
        "average": average,
        **radius_cells(plan.evaluation),
    }


def _finding(answer: OwnPlan) -> Text:
    own, best = answer.own.evaluation, answer.best.evaluation
    if math.isinf(own.objective):
        lost = own.problem.demand[np.isinf(own.trips[own.problem.demand])]
        return plural(
            "Your plan leaves {count} site with no way to a center: {sites}.",
            "Your plan leaves {count} sites with no way to a center: {sites}.",
            len(lost),
            sites=Names(map(own.problem.site_label, lost.tolist()), 4),
        )
    if not answer.is_fair:
        sentence = msg(
            "Your plan's weighted average worst trip is {yours} with {centers}; {rival} is {theirs}."
        )
    elif math.isclose(own.objective, best.objective, rel_tol=1e-12):
        sentence = msg("Your plan's weighted average worst trip is {yours}, as good as {rival}.")
    elif own.objective < best.objective:
        sentence = msg(
            "Your plan's weighted average worst trip is {yours}, which beats {rival} ({theirs}): that search "
            "ended before a proof."
        )
    elif best.objective:
        sentence = msg(
            "Your plan's weighted average worst trip is {yours}: {excess} longer than {rival} ({theirs}).",
            excess=Share(max(own.objective / best.objective - 1, 0.001), 1),
        )
    else:
        sentence = msg("Your plan's weighted average worst trip is {yours}: longer than {rival} ({theirs}).")
    rival = (
        msg("the best possible with {centers}")
        if answer.best.is_proven
        else msg("the best found with {centers}")
    )
    return sentence.filled(
        yours=average_worst_trip(own),
        theirs=average_worst_trip(best),
        centers=new_centers(len(own.centers)),
        rival=rival.filled(centers=new_centers(len(best.centers))),
    )
