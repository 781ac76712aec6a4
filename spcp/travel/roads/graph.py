"""The roads as a graph in minutes, with places joined to it and closures applied."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from spcp.model import Sites, Watch
from spcp.model.arrays import Floats, Indices, Mask
from spcp.travel.roads.arcs import arcs_of, segment_minutes
from spcp.travel.roads.closures import Spans, affected
from spcp.travel.roads.joining import Joins, joins_of
from spcp.travel.roads.junctions import Layout, layout_of
from spcp.travel.roads.network import Network
from spcp.travel.roads.plane import between, strung
from spcp.travel.roads.rules import Rules
from spcp.travel.roads.segments import Segments
from spcp.travel.roads.shortest import arc_matrix, between_nodes
from spcp.travel.roads.speeds import line_speeds
from spcp.travel.roads.walks import DirectWalks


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
    direct: DirectWalks

    @cached_property
    def arcs(self) -> csr_array:
        return arcs_of(self.segments, self.forward, self.backward)

    @cached_property
    def pieces(self) -> Indices:
        """Each node's strongly connected component: those with a way to each other and back share one."""
        return connected_components(self.arcs, connection="strong")[1]

    @property
    def is_open(self) -> Mask:
        return np.isfinite(np.minimum(self.forward, self.backward))

    def minutes(self, origins: Indices, destinations: Indices, watch: Watch) -> Floats:
        minutes = between_nodes(
            self.arcs, self.segments.xy, self.nodes[origins], self.nodes[destinations], watch
        )
        minutes += self.walks[origins, None]
        minutes += self.walks[destinations]
        minutes[origins[:, None] == destinations] = 0
        self.direct.shorten(origins, destinations, minutes, watch)
        return minutes


def graph_of(network: Network, rules: Rules, sites: Sites) -> tuple[RoadGraph, Indices]:
    """The graph, and each site's place in it: -1 with no position, and shared at one position."""
    places = np.full(len(sites), -1)
    positions, places[sites.located] = np.unique(
        (sites.lon + 1j * sites.lat)[sites.located], return_inverse=True
    )
    return _graph(network, rules, positions.tobytes()), places


@lru_cache(maxsize=16)
def ways_within(graph: RoadGraph, centers: tuple[int, ...], radius: float) -> shapely.Geometry:
    """The roads, to the metre, and the direct walks, from which one of `centers` is at most `radius` away."""
    segments, start, places = graph.segments, len(graph.segments.xy), np.array(centers, dtype=np.intp)
    # One search serves all the centers: it starts at an extra node, a walk away from each.
    walks = arc_matrix(np.full(len(places), start), graph.nodes[places], graph.walks[places], start + 1)
    inward = graph.arcs.T.tocsr()
    inward.resize(walks.shape)
    minutes = dijkstra(inward + walks, indices=start, limit=radius)
    spare = np.maximum(radius - minutes, 0)
    from_tail = np.minimum(spare[segments.tails] / np.maximum(graph.backward, 1e-12), 1)
    from_head = np.minimum(spare[segments.heads] / np.maximum(graph.forward, 1e-12), 1)
    whole = from_tail + from_head >= 1
    lows = np.column_stack([np.zeros(len(segments)), np.where(whole, 1, 1 - from_head)]).ravel()
    highs = np.column_stack([np.where(whole, 1, from_tail), np.ones(len(segments))]).ravel()
    kept = np.flatnonzero(highs > lows)
    roads = [between(*segments.ends(kept // 2), at[kept]) for at in (lows, highs)]
    direct = _walks_within(graph, places, minutes[graph.nodes] + graph.walks, radius)
    return strung(*(graph.layout.plane.to_degrees(np.vstack(xy)) for xy in zip(roads, direct, strict=True)))


@lru_cache(maxsize=16)
def way(graph: RoadGraph, origin: int, destination: int) -> shapely.Geometry | None:
    """From one place to another: by road with the walk at each end, or straight if that is quicker."""
    if origin == destination:
        return None
    node, path = graph.nodes[destination], []
    costs, previous = dijkstra(graph.arcs, indices=graph.nodes[origin], return_predecessors=True)
    by_road = costs[node] + graph.walks[origin] + graph.walks[destination]
    if not graph.direct.quicker(np.array([origin]), np.array([destination]), np.array([[by_road]]))[0].size:
        if np.isinf(by_road):
            return None
        while node >= 0:
            path.append(node)
            node = previous[node]
    xy = np.vstack([graph.places[origin], graph.segments.xy[path[::-1]], graph.places[destination]])
    return shapely.LineString(graph.layout.plane.to_degrees(xy))


def _walks_within(graph: RoadGraph, centers: Indices, by_road: Floats, radius: float) -> list[Floats]:
    """The two ends of the walk of each place whose quickest trip to any center is a direct one."""
    best, target = by_road.copy(), np.full(len(by_road), -1)
    best[centers] = 0
    for center in centers:
        rows, _, walked = graph.direct.quicker(np.arange(len(best)), np.array([center]), best[:, None])
        best[rows], target[rows] = walked, center
    walkers = (target >= 0) & (best <= radius * (1 + 1e-9))
    return [graph.places[walkers], graph.places[target[walkers]]]


@lru_cache(maxsize=6)
def _graph(network: Network, rules: Rules, positions: bytes) -> RoadGraph:
    """`positions` are the bytes of an array of (longitude, latitude), which a cache can compare."""
    layout = layout_of(network, rules)
    # Places join as if nothing were closed. Otherwise closing a road could send them across a river.
    joins = joins_of(network, replace(rules, closures=()), positions)
    spans = tuple(affected(layout, closure) for closure in rules.closures)
    which = np.concatenate([joins.segments, *(np.tile(span.segments, 2) for span in spans)])
    shares = np.concatenate([joins.shares, *(np.append(span.starts, span.ends) for span in spans)])
    segments, nodes, parents = layout.segments.cut(which, shares)

    middles, _ = layout.segments.closest(parents, np.add(*segments.ends()) / 2)
    slowdowns = np.ones(len(segments))
    for closure, span in zip(rules.closures, spans, strict=True):
        inside = _inside(span, parents, middles)
        slowdowns[inside] = np.maximum(slowdowns[inside], closure.slowdown or np.inf)
    minutes = segment_minutes(network, rules, segments, line_speeds(network, rules))
    forward, backward = (np.maximum(each, 1e-12) * slowdowns for each in minutes)
    places = layout.plane.from_degrees(np.frombuffer(positions).reshape(-1, 2))
    walks, direct = joins.metres * 0.06 / rules.off_road_kmh, DirectWalks(layout, rules, places)
    return RoadGraph(
        layout,
        segments,
        forward,
        backward,
        slowdowns,
        places,
        joins,
        nodes[: len(places)],
        walks,
        spans,
        direct,
    )


def _inside(span: Spans, segments: Indices, shares: Floats) -> Mask:
    """Segment i is laid on a number line from 2i to 2i + 1, where spans become intervals."""
    at = 2.0 * segments + shares
    begun = np.searchsorted(np.sort(2.0 * span.segments + span.starts), at, side="right")
    return begun > np.searchsorted(np.sort(2.0 * span.segments + span.ends), at)
