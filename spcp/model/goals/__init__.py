"""What "best" means for a plan. docs/architecture.md says how to add a goal."""

from spcp.model.goals.base import Goal, Service
from spcp.model.goals.expected_worst import Disasters, ExpectedWorst, Footprint, SiteChances
from spcp.model.goals.worst_trip import WorstTrip

# By the name under which a project file stores them.
GOAL_KINDS: dict[str, type[Goal]] = {goal.kind: goal for goal in (WorstTrip, SiteChances, Disasters)}

__all__ = [
    "GOAL_KINDS",
    "Disasters",
    "ExpectedWorst",
    "Footprint",
    "Goal",
    "Service",
    "SiteChances",
    "WorstTrip",
]
