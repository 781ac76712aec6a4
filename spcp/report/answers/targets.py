"""The fewest centers that meet the targets."""

from collections.abc import Iterator

from spcp.compare.targets import Sufficient
from spcp.model import Status
from spcp.report.parts import Cell, Column, Section, Table
from spcp.report.tables import STRATUM
from spcp.text import Exact, Names, Text, Trip, msg, plural

_COLUMNS = (
    STRATUM,
    Column("target", msg("Target")),
    Column("radius", msg("Worst trip")),
    Column("worst_site", msg("From"), is_figure=False),
)


def section(answer: Sufficient) -> Section:
    plan, unit = answer.plan.evaluation, answer.plan.evaluation.problem.unit
    rows: list[dict[str, Cell]] = [
        {
            "stratum": name,
            "target": Exact(answer.targets[name], unit) if name in answer.targets else msg("none"),
            "radius": Trip(plan.radii[name], unit),
            "worst_site": plan.problem.site_label(site),
        }
        for name, site in plan.worst_sites.items()
    ]
    return Section("targets", None, Table.of(_COLUMNS, rows), tuple(_findings(answer)))


def _findings(answer: Sufficient) -> Iterator[Text]:
    if not (count := len(answer.plan.centers)):
        yield msg("No new center is needed: every target is met already.")
        return
    yield plural(
        "{count} new center is enough to meet every target.",
        "{count} new centers are enough to meet every target.",
        count,
    )
    if answer.status == Status.OPTIMAL:
        yield msg("It is proven that no fewer will do.")
    else:
        yield msg(
            "Fewer may do: the search ended early. It is proven that it takes {least} or more.",
            least=answer.at_least,
        )
    if free := [name for name in answer.plan.evaluation.worst_sites if name not in answer.targets]:
        yield msg("With no target, so not considered in placing them: {strata}.", strata=Names(free))
