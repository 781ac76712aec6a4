"""What the states in a road file do to its roads: how many km are closed or slowed, and by which rule."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from spcp.model.arrays import Floats, Mask
from spcp.text import Joined, Message, Names, Shown, Trip, msg
from spcp.travel.roads.junctions import layout_of
from spcp.travel.roads.network import Network
from spcp.travel.roads.rules import Rules
from spcp.travel.roads.speeds import breaks, line_speeds
from spcp.travel.roads.states import Marking, State

_TAGS_SHOWN = 4


@dataclass(frozen=True, eq=False)
class RuleEffect:
    """`km` is the road whose speed this rule alone would change. `ceiling` is as `Rules.ceiling` gives it."""

    marking: Marking
    km: float
    ceiling: float | None
    overruled: bool
    in_season: bool

    @property
    def length(self) -> Trip:
        return Trip(self.km, "km")

    @property
    def tags(self) -> Names:
        return Names(self.marking.tags, _TAGS_SHOWN)

    @property
    def outcome(self) -> Message:
        if self.overruled:
            return msg("overruled")
        if not self.in_season:
            return msg("no change in this season")
        if self.ceiling is None:
            return msg("as the file gives it")
        if self.ceiling == math.inf:
            return msg("taken as open")
        return msg("at most {speed} km/h", speed=self.ceiling) if self.ceiling else msg("closed")


@dataclass(frozen=True, eq=False)
class Effects:
    """The masks mark the lines that all the rules together close, slow or speed up, each line once."""

    by_rule: list[RuleEffect]
    closed: Mask
    slowed: Mask
    faster: Mask
    line_km: Floats
    broken: list[Marking]

    @property
    def seasonal(self) -> list[RuleEffect]:
        return [each for each in self.by_rule if each.marking.preset.season and not each.overruled]

    def km(self, lines: Mask) -> Trip:
        return Trip(float(self.line_km[lines].sum()), "km")

    def summary(self) -> Shown:
        if any(each.overruled for each in self.by_rule):
            lengths = msg("After what you overruled, {closed} of road is closed and {slowed} is slowed.")
        else:
            lengths = msg("Going by the file, {closed} of road is closed and {slowed} is slowed.")
        return Joined(
            lengths.filled(closed=self.km(self.closed), slowed=self.km(self.slowed)),
            self.faster.any()
            and msg("Its own speeds make {faster} quicker than their class.", faster=self.km(self.faster)),
        )


@lru_cache(maxsize=4)
def effects(network: Network, rules: Rules) -> Effects:
    segments = layout_of(network, rules).segments
    line_km = np.bincount(segments.lines, segments.metres * ~segments.links, len(network.classes)) / 1000
    by_class, speeds = line_speeds(network, rules, ()), line_speeds(network, rules)
    by_rule = []
    for marking in network.marked:
        ceiling, lines = rules.ceiling(marking), marking.lines
        if ceiling == math.inf and marking.state is not State.UNKNOWN:
            continue
        if not (used := lines[by_class[lines] > 0]).size:
            continue
        if ceiling != math.inf:
            used = used[line_speeds(network, rules, [marking])[used] != by_class[used]]
        km = float(line_km[used].sum())
        by_rule.append(
            RuleEffect(marking, km, ceiling, marking.rule in rules.overruled, rules.in_season(marking))
        )
    closed = (speeds == 0) & (by_class > 0)
    return Effects(
        by_rule, closed, (speeds < by_class) & ~closed, speeds > by_class, line_km, breaks(network, rules)
    )


def state_warnings(network: Network, rules: Rules) -> list[Shown]:
    """What is still open to doubt, for showing beside any plan."""
    found, warnings = effects(network, rules), list[Shown]()
    if rules.season is None and (seasonal := [each for each in found.seasonal if each.km]):
        lines = np.unique(np.concatenate([each.marking.lines for each in seasonal]))
        warnings.append(
            msg(
                "No season is chosen, and {length} of road depends on it. The wet season is assumed, when "
                "fords and dry-season roads are closed to vehicles. Choose the season.",
                length=Trip(float(found.line_km[lines].sum()), "km"),
            )
        )
    if doubts := [each for each in found.by_rule if each.ceiling == math.inf and not each.overruled]:
        values = [msg("{tag} on {length}", tag=each.marking.rule, length=each.length) for each in doubts]
        warnings.append(
            msg(
                "These values seem to give a road's state and are not understood, so the roads are taken as "
                "open: {values}. Give each a top speed, or 0 to close it, or overrule it if it is open.",
                values=Names(values),
            )
        )
    if opened := [each for each in found.by_rule if each.overruled and each.in_season and each.ceiling == 0]:
        roads = [msg("{length} ({state})", length=each.length, state=each.marking.label) for each in opened]
        warnings.append(msg("Used although the road file closes them: {roads}.", roads=Names(roads)))
    return warnings
