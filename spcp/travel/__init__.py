"""Where trips come from."""

from spcp.travel.base import Travel
from spcp.travel.straight import StraightLine

TRAVEL_KINDS: dict[str, type[Travel]] = {source.kind: source for source in (StraightLine,)}

__all__ = ["TRAVEL_KINDS", "StraightLine", "Travel"]
