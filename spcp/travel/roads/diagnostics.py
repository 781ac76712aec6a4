"""What a planner should know and see of the roads. Pages ask on every run, so the answers are kept."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from spcp.model import InputError, Sites, SiteStatus
from spcp.model.arrays import Indices, Mask
from spcp.model.errors import counted, listed
from spcp.travel.roads.graph import RoadGraph, layout_of, usable_segments
from spcp.travel.roads.rules import Closure
from spcp.travel.roads.travel import Roads

FAR_M = 1_000.0
_OFF_JUNCTION_M = 2.0


@dataclass(frozen=True, eq=False)
class Survey:
    """`far` and `cut_off` hold rows of the sites; `cut_off_roads` marks the graph's segments.

    Cut off means with no way to the main piece of the network and back: the piece with the most sites.
    """

    graph: RoadGraph
    places: Indices
    far: Indices
    cut_off: list[Indices]
    cut_off_roads: Mask
    warnings: list[str]
    notes: list[str]


def survey(roads: Roads, sites: Sites) -> Survey:
    graph, places = roads.graph(sites)
    segments, pieces = graph.segments, graph.pieces
    rows = np.flatnonzero(sites.located & (sites.served | ~sites.having(SiteStatus.FORBIDDEN)))
    metres, piece_of = graph.joins.metres[places[rows]], pieces[graph.nodes[places[rows]]]

    is_open = np.isfinite(np.minimum(graph.forward, graph.backward))
    lengths = np.bincount(pieces[segments.tails], segments.metres * is_open, len(pieces))
    main = (np.bincount(piece_of, minlength=len(pieces)) + lengths / (lengths.max() + 1)).argmax()
    cut_off_roads = is_open & ((pieces[segments.tails] != main) | (pieces[segments.heads] != main))
    groups = [rows[piece_of == piece] for piece in np.unique(piece_of[piece_of != main])]
    groups.sort(key=len, reverse=True)
    farthest = np.argsort(-metres, kind="stable")[: (metres > FAR_M).sum()]

    warnings, notes = [], []
    if len(farthest):
        walks = listed(f"{sites.labels[rows[i]]} at {metres[i] / 1000:,.1f} km" for i in farthest[:4])
        warnings.append(
            f"Over {FAR_M / 1000:g} km from any usable road, so with a long walk in a straight line: "
            f"{counted(len(farthest), 'site')}. The farthest: {walks}."
        )
    if groups:
        warnings.append(f"Cut off from the main network, {_named(groups, sites)}.")
    for closure, spans in zip(roads.rules.closures, graph.closed_spans, strict=True):
        if not len(spans.segments):
            warnings.append(f"'{closure.name}' touches no road, so it changes nothing.")
    if km := segments.metres[cut_off_roads].sum() / 1000:
        notes.append(f"{km:,.2f} km of road has no way to the main network and back.")
    if moved := int(graph.joins.past_scrap[places[rows]].sum()):
        notes.append(f"Passing over a nearer scrap of road that leads nowhere: {counted(moved, 'site')}.")
    if gaps := graph.layout.gaps_joined:
        notes.append(f"Joined to a line within {roads.rules.join_m:g} m: {counted(gaps, 'dead end')}.")
    return Survey(graph, places, rows[farthest], groups, cut_off_roads, warnings, notes)


def crossings_warning(roads: Roads) -> str:
    count = len(layout_of(roads.network, roads.rules).loose_crossings)
    if not count or roads.rules.join_crossings:
        return ""
    return (
        f"Lines cross with no shared point at {counted(count, 'place')}. These are taken as bridges, "
        "where nobody can turn."
    )


def road_closure(
    roads: Roads, name: str, lat: float, lon: float, slowdown: float | None, within_m: float
) -> Closure:
    """At the nearest point of a usable road, kept clear of junctions so that it is on one road only."""
    layout = layout_of(roads.network, roads.rules)
    xy = layout.plane.from_degrees(np.array([[lon, lat]]))
    which, shares, metres = layout.segments.nearest(xy, usable_segments(roads.network, roads.rules))
    if metres[0] > within_m:
        raise InputError(
            f"The nearest road is {metres[0]:,.0f} m from latitude {lat:.5f}, longitude {lon:.5f}. "
            "Choose a point on the road."
        )
    margin = np.minimum(_OFF_JUNCTION_M / layout.segments.metres[which], 0.5)
    point = layout.plane.to_degrees(layout.segments.at(which, shares.clip(margin, 1 - margin)))[0]
    return Closure(name, shapely.to_wkt(shapely.Point(point), rounding_precision=8), slowdown)


@lru_cache(maxsize=16)
def roads_within(graph: RoadGraph, centers: tuple[int, ...], radius: float) -> shapely.Geometry:
    return graph.roads_within(np.array(centers, dtype=np.intp), radius)


@lru_cache(maxsize=16)
def way(graph: RoadGraph, origin: int, destination: int) -> shapely.Geometry | None:
    return graph.way(origin, destination)


def _named(groups: list[Indices], sites: Sites) -> str:
    names = [listed((sites.labels[row] for row in group), 4) for group in groups[:5]]
    rest = [f"and {counted(len(groups) - 5, 'more group')}"] if groups[5:] else []
    count = counted(sum(map(len, groups)), "site")
    return f"{count} in {counted(len(groups), 'group')}: {'; '.join(names + rest)}"
