"""Where each place joins the roads."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.sparse.csgraph import connected_components

from spcp.model.arrays import Floats, Indices, Mask
from spcp.travel.roads.arcs import arcs_of, segment_minutes, usable_segments
from spcp.travel.roads.junctions import layout_of
from spcp.travel.roads.network import Network
from spcp.travel.roads.rules import Rules
from spcp.travel.roads.speeds import applied, breaks, line_speeds

# A piece is a strongly connected component: roads that all have a way to each other and back.
# It is loose if it is shorter than both the longest piece and the larger of these two limits.
_LOOSE_M, _LOOSE_SHARE = 5_000.0, 0.1
_SCRAP_M = 500.0
# Projects of format 1 were routed with this, and only scraps were passed over.
_EARLIER_WITHIN_M = 200.0


@dataclass(frozen=True, eq=False)
class Joins:
    """For each place: the segment and share where it joins the roads, and the metres to there.

    `moved` marks the places that passed over a nearer road.
    """

    segments: Indices
    shares: Floats
    metres: Floats
    moved: Mask


@lru_cache(maxsize=3)
def joins_of(network: Network, rules: Rules, positions: bytes) -> Joins:
    """Places join as if no road were broken. Otherwise a fallen bridge could send them across the river."""
    layout = layout_of(network, rules)
    segments, xy = layout.segments, layout.plane.from_degrees(np.frombuffer(positions).reshape(-1, 2))
    is_open, broken = usable_segments(network, rules), breaks(network, rules)
    speeds = line_speeds(network, rules, [each for each in applied(network, rules) if each not in broken])
    usable = (speeds[segments.lines] > 0) & ~segments.links
    if (on_ground := usable & (network.levels[segments.lines] == 0)).any():
        usable = on_ground
    which, shares, metres = segments.nearest(xy, usable)

    arcs = arcs_of(segments, *segment_minutes(network, rules, segments, speeds))
    pieces = connected_components(arcs, connection="strong")[1]
    within = usable & (pieces[segments.tails] == pieces[segments.heads])
    lengths = np.bincount(pieces[segments.tails], segments.metres * within)[pieces[segments.tails]]
    main = within & (lengths >= min(lengths.max(), max(_LOOSE_M, _LOOSE_SHARE * lengths.max())))
    no_scrap = within & (lengths >= _SCRAP_M)

    farthest = metres + (_EARLIER_WITHIN_M if rules.main_within_m is None else rules.main_within_m)
    moved = np.zeros(len(xy), dtype=bool)

    def move(stranded: Mask, onto: Mask) -> None:
        if onto.any() and len(rows := np.flatnonzero(stranded)):
            other = segments.nearest(xy[rows], onto)
            near = other[2] <= farthest[rows]
            rows = rows[near]
            moved[rows] |= other[2][near] > metres[rows]
            which[rows], shares[rows], metres[rows] = (values[near] for values in other)

    if not rules.are_earlier:
        move(~main[which], main)
        no_scrap |= main
    move(~no_scrap[which], no_scrap)
    move(~is_open[which], no_scrap & is_open)
    return Joins(which, shares, metres, moved)
