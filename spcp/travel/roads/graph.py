"""The roads as a graph in minutes, with places joined to it and closures applied."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from spcp.model import InputError, Watch
from spcp.model.arrays import Floats, Indices, Mask
from spcp.travel.roads.closures import Spans, affected
from spcp.travel.roads.junctions import Layout, lay_out
from spcp.travel.roads.network import Network
from spcp.travel.roads.plane import between, strung
from spcp.travel.roads.rules import Mode, Rules
from spcp.travel.roads.segments import Segments
from spcp.travel.roads.shortest import arc_matrix, between_nodes

# A place passes over a piece of road shorter than this, for a larger one that is at most so much farther.
SCRAP_M, PAST_SCRAP_M = 500.0, 200.0


@dataclass(frozen=True, eq=False)
class Joins:
    """For each place: the segment and share where it joins the roads, and the metres to there."""

    segments: Indices
    shares: Floats
    metres: Floats
    past_scrap: Mask


@dataclass(frozen=True, eq=False)
class RoadGraph:
    """`forward` and `backward` are each segment's minutes, and `slowdowns` what closures multiplied them by.

    Place i is at `places[i]` on the plane, and walks `walks[i]` minutes to the node `nodes[i]`.
    """

    layout: Layout
    segments: Segments
    forward: Floats
    backward: Floats
    slowdowns: Floats
    places: Floats
    joins: Joins
    nodes: Indices
    walks: Floats
    closed_spans: tuple[Spans, ...]

    @cached_property
    def arcs(self) -> csr_array:
        return _arcs(self.segments, self.forward, self.backward)

    @cached_property
    def pieces(self) -> Indices:
        """A number shared by the nodes that have a way to each other and back."""
        return connected_components(self.arcs, connection="strong")[1]

    def minutes(self, origins: Indices, destinations: Indices, watch: Watch) -> Floats:
        minutes = between_nodes(
            self.arcs, self.segments.xy, self.nodes[origins], self.nodes[destinations], watch
        )
        minutes += self.walks[origins, None]
        minutes += self.walks[destinations]
        minutes[origins[:, None] == destinations] = 0
        return minutes

    def roads_within(self, centers: Indices, radius: float) -> shapely.Geometry:
        """The roads, to the metre, from which one of the places `centers` is at most `radius` away."""
        segments, start = self.segments, len(self.segments.xy)
        # One search serves all the centers: it starts at an extra node, a walk away from each.
        walks = arc_matrix(np.full(len(centers), start), self.nodes[centers], self.walks[centers], start + 1)
        inward = self.arcs.T.tocsr()
        inward.resize(walks.shape)
        spare = np.maximum(radius - dijkstra(inward + walks, indices=start, limit=radius), 0)
        from_tail = np.minimum(spare[segments.tails] / np.maximum(self.backward, 1e-12), 1)
        from_head = np.minimum(spare[segments.heads] / np.maximum(self.forward, 1e-12), 1)
        whole = from_tail + from_head >= 1
        lows = np.column_stack([np.zeros(len(segments)), np.where(whole, 1, 1 - from_head)]).ravel()
        highs = np.column_stack([np.where(whole, 1, from_tail), np.ones(len(segments))]).ravel()
        kept = np.flatnonzero(highs > lows)
        ends = segments.ends(kept // 2)
        return strung(*(self.layout.plane.to_degrees(between(*ends, at[kept])) for at in (lows, highs)))

    def way(self, origin: int, destination: int) -> shapely.Geometry | None:
        """From one place to another, with the walk at each end."""
        node, path = self.nodes[destination], []
        costs, previous = dijkstra(self.arcs, indices=self.nodes[origin], return_predecessors=True)
        if origin == destination or np.isinf(costs[node]):
            return None
        while node >= 0:
            path.append(node)
            node = previous[node]
        xy = np.vstack([self.places[origin], self.segments.xy[path[::-1]], self.places[destination]])
        return shapely.LineString(self.layout.plane.to_degrees(xy))


def layout_of(network: Network, rules: Rules) -> Layout:
    return lay_out(network, rules.join_m, rules.join_crossings)


def segment_minutes(network: Network, rules: Rules, segments: Segments) -> tuple[Floats, Floats]:
    """Along each segment and back, before any closure; `inf` where it may not be used."""
    driving = rules.mode == Mode.DRIVING
    speeds = np.array([rules.speed(name) for name in network.class_names])[network.classes]
    speeds = (speeds * (network.drivable if driving else network.walkable))[segments.lines]
    minutes = np.divide(segments.metres * 0.06, speeds, out=np.full(len(segments), np.inf), where=speeds > 0)
    directions = network.directions[segments.lines] * (driving & ~segments.links)
    return np.where(directions < 0, np.inf, minutes), np.where(directions > 0, np.inf, minutes)


def usable_segments(network: Network, rules: Rules) -> Mask:
    segments = layout_of(network, rules).segments
    usable = np.isfinite(np.minimum(*segment_minutes(network, rules, segments))) & ~segments.links
    if not usable.any():
        raise InputError(
            f"No road of {network.file_name} can be used for {rules.mode}. "
            "Give a class of road a speed above 0, or choose the other way of travelling."
        )
    return usable


@lru_cache(maxsize=6)
def road_graph(network: Network, rules: Rules, positions: bytes) -> RoadGraph:
    """`positions` are the bytes of an array of (longitude, latitude), which a cache can compare."""
    layout = layout_of(network, rules)
    # Places join as if nothing were closed. Otherwise closing a road could send them across a river.
    joins = _joins(network, replace(rules, closures=()), positions)
    spans = tuple(affected(layout, closure) for closure in rules.closures)
    which = np.concatenate([joins.segments, *(np.tile(span.segments, 2) for span in spans)])
    shares = np.concatenate([joins.shares, *(np.append(span.starts, span.ends) for span in spans)])
    segments, nodes, parents = layout.segments.cut(which, shares)

    middles, _ = layout.segments.closest(parents, np.add(*segments.ends()) / 2)
    slowdowns = np.ones(len(segments))
    for closure, span in zip(rules.closures, spans, strict=True):
        inside = _inside(span, parents, middles)
        slowdowns[inside] = np.maximum(slowdowns[inside], closure.slowdown or np.inf)
    forward, backward = (np.maximum(m, 1e-12) * slowdowns for m in segment_minutes(network, rules, segments))
    places = layout.plane.from_degrees(np.frombuffer(positions).reshape(-1, 2))
    walks = joins.metres * 0.06 / rules.off_road_kmh
    return RoadGraph(
        layout, segments, forward, backward, slowdowns, places, joins, nodes[: len(places)], walks, spans
    )


def _inside(span: Spans, segments: Indices, shares: Floats) -> Mask:
    """Segment i is laid on a number line from 2i to 2i + 1, where spans become intervals."""
    at = 2.0 * segments + shares
    begun = np.searchsorted(np.sort(2.0 * span.segments + span.starts), at, side="right")
    return begun > np.searchsorted(np.sort(2.0 * span.segments + span.ends), at)


@lru_cache(maxsize=3)
def _joins(network: Network, rules: Rules, positions: bytes) -> Joins:
    layout, usable = layout_of(network, rules), usable_segments(network, rules)
    segments = layout.segments
    xy = layout.plane.from_degrees(np.frombuffer(positions).reshape(-1, 2))
    if (on_ground := usable & (network.levels[segments.lines] == 0)).any():
        usable = on_ground
    which, shares, metres = segments.nearest(xy, usable)

    arcs = _arcs(segments, *segment_minutes(network, rules, segments))
    pieces = connected_components(arcs, connection="strong")[1]
    within = usable & (pieces[segments.tails] == pieces[segments.heads])
    lengths = np.bincount(pieces[segments.tails], segments.metres * within)
    large = within & (lengths[pieces[segments.tails]] >= SCRAP_M)
    moved = np.zeros(len(xy), dtype=bool)
    if large.any() and len(stranded := np.flatnonzero(~large[which])):
        other = segments.nearest(xy[stranded], large)
        near = other[2] <= metres[stranded] + PAST_SCRAP_M
        moved[stranded[near]] = True
        which[moved], shares[moved], metres[moved] = (values[near] for values in other)
    return Joins(which, shares, metres, moved)


def _arcs(segments: Segments, forward: Floats, backward: Floats) -> csr_array:
    tails, heads = np.append(segments.tails, segments.heads), np.append(segments.heads, segments.tails)
    return arc_matrix(tails, heads, np.append(forward, backward), len(segments.xy))
