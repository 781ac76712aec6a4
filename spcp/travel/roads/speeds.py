"""The speed on each line: its class's, changed by the rules for the states that the file gives it."""

from collections.abc import Iterable

import numpy as np

from spcp.model.arrays import Floats
from spcp.travel.roads.network import Network
from spcp.travel.roads.rules import Rules
from spcp.travel.roads.states import Marking


def applied(network: Network, rules: Rules) -> list[Marking]:
    return [marking for marking in network.marked if rules.applies(marking)]


def breaks(network: Network, rules: Rules) -> list[Marking]:
    """The markings that close their lines to everyone, as the planner's own closures do."""
    return [each for each in applied(network, rules) if each.stops_everyone and rules.ceiling(each) == 0]


def line_speeds(network: Network, rules: Rules, markings: Iterable[Marking] | None = None) -> Floats:
    """Km/h on each line, and 0 where it is not used. With `markings`, as if they alone applied."""
    speeds = np.array([rules.speed(name) for name in network.class_names])[network.classes]
    markings = applied(network, rules) if markings is None else markings
    # A line's own speed comes first, so that every ceiling also holds for it.
    for marking in sorted(markings, key=lambda each: not each.preset.replaces):
        before = speeds[marking.lines]
        kmh = rules.ceiling(marking) if marking.kmh is None else marking.kmh
        assert kmh is not None
        speeds[marking.lines] = kmh * (before > 0) if marking.preset.replaces else np.minimum(before, kmh)
    return speeds
