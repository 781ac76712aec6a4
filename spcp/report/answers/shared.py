"""What the answers' sentences and tables have in common."""

from spcp.model import Evaluation
from spcp.report.parts import Cell, Column
from spcp.report.worst_trip import AVERAGE_WORST_TRIP
from spcp.text import Text, Trip, msg, plural

STOPPED = msg("Stopped early: this is what was done by then.")
PLAN = Column("plan", msg("Plan"), is_figure=False)
AVERAGE = Column("average", AVERAGE_WORST_TRIP)


def radius_key(stratum: str) -> str:
    """Never the bare name, which could be the key of another column."""
    return f"radius-{stratum}"


def radius_columns(plan: Evaluation) -> list[Column]:
    return [Column(radius_key(name), msg("Worst trip: {stratum}", stratum=name)) for name in plan.worst_sites]


def radius_cells(plan: Evaluation) -> dict[str, Cell]:
    return {radius_key(name): Trip(plan.radii[name], plan.problem.unit) for name in plan.worst_sites}


def new_centers(count: int) -> Text:
    return plural("{count} new center", "{count} new centers", count)
