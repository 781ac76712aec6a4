"""Where trips come from."""

from spcp.travel.base import Travel
from spcp.travel.matrix import TravelMatrix
from spcp.travel.roads.network import Network
from spcp.travel.roads.rules import Closure, Mode, Rules
from spcp.travel.roads.states import Season
from spcp.travel.roads.travel import Roads
from spcp.travel.straight import StraightLine

TRAVEL_KINDS: dict[str, type[Travel]] = {
    source.kind: source for source in (StraightLine, TravelMatrix, Roads)
}

__all__ = [
    "TRAVEL_KINDS",
    "Closure",
    "Mode",
    "Network",
    "Roads",
    "Rules",
    "Season",
    "StraightLine",
    "Travel",
    "TravelMatrix",
]
