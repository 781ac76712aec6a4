"""Where lines meet: at shared points, across small gaps and, if asked, where they cross."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from spcp.model import InputError
from spcp.model.arrays import Floats, Indices
from spcp.text import msg
from spcp.travel.geodesy import unwrapped
from spcp.travel.roads.network import Network
from spcp.travel.roads.plane import Plane, ground_metres, scale
from spcp.travel.roads.rules import Rules
from spcp.travel.roads.segments import Segments

_SEGMENTS_AT_ONCE = 50_000


@dataclass(frozen=True, eq=False)
class Layout:
    """A network with its junctions made. It does not depend on speeds, closures or sites."""

    network: Network
    plane: Plane
    segments: Segments
    gaps_joined: int

    @cached_property
    def loose_crossings(self) -> Floats:
        """Where lines on one level cross with no junction there or next to it."""
        segments = self.segments
        if self.network.exact_junctions:
            return np.empty((0, 2))
        first, shares, second, _ = _crossings(segments, self.network)
        joined = _pairs(segments.tails[segments.links], segments.heads[segments.links])
        ends = (segments.tails, segments.heads)
        linked = np.any([np.isin(_pairs(a[first], b[second]), joined) for a in ends for b in ends], axis=0)
        return np.unique(segments.at(first[~linked], shares[~linked]).round(1), axis=0)


def layout_of(network: Network, rules: Rules) -> Layout:
    return _lay_out(network, rules.join_m, rules.join_crossings)


@lru_cache(maxsize=2)
def _lay_out(network: Network, join_m: float, join_crossings: bool) -> Layout:
    east = unwrapped((network.points[:, 0] + 180) % 360 - 180)
    plane = Plane(float(east.min() + east.max()) / 2)
    segments = _at_shared_points(network, plane)
    if join_crossings:
        first, first_shares, second, second_shares = _crossings(segments, network)
        lines = segments.lines[first]
        segments, nodes, _ = segments.cut(np.append(first, second), np.append(first_shares, second_shares))
        segments = segments.linked(nodes[: len(first)], nodes[len(first) :], lines)
    dead_ends, lines, targets, shares = _gaps(segments, network, join_m)
    if len(dead_ends):
        segments, nodes, _ = segments.cut(targets, shares)
        segments = segments.linked(dead_ends, nodes, lines)
    return Layout(network, plane, segments, len(np.unique(dead_ends)))


def _at_shared_points(network: Network, plane: Plane) -> Segments:
    xy = plane.from_degrees(network.points)
    line_of = np.repeat(np.arange(len(network.point_counts)), network.point_counts)
    millimetres = (xy * 1000).round()
    nodes = np.unique(millimetres[:, 0] + 1j * millimetres[:, 1], return_inverse=True)[1]
    starts = np.flatnonzero((line_of[1:] == line_of[:-1]) & (nodes[1:] != nodes[:-1]))
    if not len(starts):
        raise InputError(
            msg(
                "The lines of {file} have no length. Check that it is the right file.", file=network.file_name
            )
        )
    if network.levels.any() and not network.exact_junctions:
        nodes = _parted_by_level(nodes, network.levels[line_of], starts)
    places = np.zeros((nodes.max() + 1, 2))
    places[nodes] = xy
    tails, heads = nodes[starts], nodes[starts + 1]
    metres = ground_metres(places[tails], places[heads])
    return Segments(places, tails, heads, line_of[starts], metres, np.zeros(len(starts), dtype=bool))


def _parted_by_level(nodes: Indices, levels: np.ndarray, starts: Indices) -> Indices:
    """Where roads on two levels both carry on through a shared point, one passes over the other."""
    decks, deck_of = np.unique(nodes + 1j * levels, return_inverse=True)
    node_of = decks.real.astype(np.intp)
    through = np.bincount(deck_of[np.append(starts, starts + 1)], minlength=len(decks)) >= 2
    apart = through & (np.bincount(node_of, through)[node_of] >= 2) & (decks.imag != 0)
    return np.where(apart, nodes.max() + np.cumsum(apart), node_of)[deck_of]


def _gaps(segments: Segments, network: Network, join_m: float) -> tuple[Indices, Indices, Indices, Floats]:
    """Dead ends, their lines, and the segment and share where each comes closest to each line near it."""
    both = np.append(segments.tails, segments.heads)
    loose = np.flatnonzero(segments.degrees[both] == 1)
    xy = segments.xy[both[loose]]
    reach = (join_m + 0.01) * scale(xy)[:, None]
    found, targets = segments.tree.query(shapely.box(*(xy - reach).T, *(xy + reach).T))
    nodes, own = both[loose][found], loose[found] % len(segments)
    shares, metres = segments.closest(targets, xy[found])

    # A line may close a ring with itself, but the stretch that leads up to its end is no gap.
    before = np.cumsum(segments.metres) - segments.metres
    end = before[own] + segments.metres[own] * (loose[found] >= len(segments))
    along = np.abs(before[targets] + shares * segments.metres[targets] - end)
    lines, other_lines = segments.lines[own], segments.lines[targets]
    # The end of a bridge may come down on a road, but nothing climbs onto a bridge except at its end.
    # Where junctions are exact, a loose end on another level is a garage or the edge of the extract.
    levels = network.levels[other_lines]
    tips = np.where(shares < 0.5, segments.tails[targets], segments.heads[targets])
    at_dead_end = (segments.degrees[tips] == 1) & (ground_metres(xy[found], segments.xy[tips]) <= join_m)
    joinable = (
        (metres <= join_m + 0.005)
        & ~segments.links[targets]
        & ((lines != other_lines) | (along > 4 * join_m + 0.1))
        & (
            (levels == network.levels[lines])
            | (((levels == 0) | at_dead_end) & (not network.exact_junctions))
        )
    )
    order = np.flatnonzero(joinable)[np.argsort(metres[joinable], kind="stable")]
    kept = order[np.unique(nodes[order] + 1j * other_lines[order], return_index=True)[1]]
    return nodes[kept], lines[kept], targets[kept], shares[kept]


def _crossings(segments: Segments, network: Network) -> tuple[Indices, Floats, Indices, Floats]:
    """Pairs of segments on one level that cross and share no node, each with its share at the crossing."""
    levels = network.levels[segments.lines]
    found = []
    for start in range(0, len(segments), _SEGMENTS_AT_ONCE):
        first, second = segments.tree.query(segments.shapes[start : start + _SEGMENTS_AT_ONCE])
        first += start
        kept = (first < second) & (levels[first] == levels[second])
        kept &= ~segments.links[first] & ~segments.links[second]
        for one in (segments.tails, segments.heads):
            kept &= (one[first] != segments.tails[second]) & (one[first] != segments.heads[second])
        first, second = first[kept], second[kept]
        (a, b), (c, d) = segments.ends(first), segments.ends(second)
        with np.errstate(divide="ignore", invalid="ignore"):
            shares = np.array([_cross(c - a, d - c), _cross(c - a, b - a)]) / _cross(b - a, d - c)
        met = (np.abs(shares - 0.5) <= 0.5 + 1e-9).all(axis=0)
        shares = shares[:, met].clip(0, 1)
        found.append((first[met], shares[0], second[met], shares[1]))
    return tuple(map(np.concatenate, zip(*found, strict=True)))  # type: ignore[return-value]


def _cross(first: Floats, second: Floats) -> Floats:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]


def _pairs(first: Indices, second: Indices) -> Indices:
    return np.minimum(first, second) << 32 | np.maximum(first, second)
