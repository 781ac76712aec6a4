"""What the loss of each center would cost."""

from collections.abc import Iterator

from spcp.compare.comparison import Compared, change
from spcp.compare.losses import Loss, Losses
from spcp.report.answers.shared import AVERAGE, STOPPED, radius_columns, radius_key
from spcp.report.differences import compared_text
from spcp.report.parts import Cell, Column, Section, Table
from spcp.report.worst_trip import average_worst_trip
from spcp.text import Names, Text, Trip, msg, plural


def section(answer: Losses) -> Section:
    columns = [
        Column("center", msg("Center closed"), is_figure=False),
        Column("moved", msg("Sites sent elsewhere")),
        AVERAGE,
        *radius_columns(answer.plan.evaluation),
    ]
    table = Table.of(columns, (_row(answer, loss) for loss in answer.losses))
    return Section("losses", None, table, tuple(_findings(answer)))


def _row(answer: Losses, loss: Loss) -> dict[str, Cell]:
    plan, label = answer.plan.evaluation, answer.plan.inputs.sites.labels[loss.center]

    def against(before: float, after: float) -> Text:
        return compared_text(Compared(after, plan.problem.unit, change(before, after)))

    cut_off = msg("{moved} ({cut_off} more cut off)", moved=loss.moved, cut_off=loss.cut_off)
    return {
        "center": label if loss.center in plan.centers else msg("{center}, existing", center=label),
        "moved": cut_off if loss.cut_off else loss.moved,
        "average": against(plan.average_worst_trip, loss.average_worst_trip),
        **{radius_key(name): against(plan.radii[name], loss.radii[name]) for name in plan.worst_sites},
    }


def _findings(answer: Losses) -> Iterator[Text]:
    plan, labels = answer.plan.evaluation, answer.plan.inputs.sites.labels
    spare = [labels[loss.center] for loss in answer.losses if loss.radii == plan.radii and not loss.cut_off]
    if len(spare) == len(answer.losses):
        yield msg("No stratum's worst trip grows if any one of these centers closes.")
    else:
        yield _gravest(answer)
        if spare:
            yield msg(
                "No stratum's worst trip grows if just one of these closes: {centers}.", centers=Names(spare)
            )
    yield msg("The other centers stay where they are, and each site goes to the nearest that is left.")
    if not answer.is_complete:
        yield STOPPED


def _gravest(answer: Losses) -> Text:
    plan, loss = answer.plan.evaluation, answer.losses[0]
    if loss.cut_off:
        harm = plural(
            "{count} site would have no way to any center",
            "{count} sites would have no way to any center",
            loss.cut_off,
        )
    else:
        harm = msg(
            "the weighted average worst trip would go from {before} to {after}",
            before=average_worst_trip(plan),
            after=Trip(loss.average_worst_trip, plan.problem.unit),
        )
    sentence = (
        msg("Losing {center} hurts most: {harm}.")
        if answer.is_complete
        else msg("Losing {center} hurts most so far: {harm}.")
    )
    return sentence.filled(center=answer.plan.inputs.sites.labels[loss.center], harm=harm)
