"""Network diagnostics: what is cut off, far from a road, or otherwise worth a planner's attention."""

from dataclasses import dataclass

import numpy as np

from spcp.model import Sites
from spcp.model.arrays import Floats, Indices, Mask
from spcp.text import Joined, Names, Number, Shown, msg, plural
from spcp.travel.roads.arcs import usable_segments
from spcp.travel.roads.effects import state_warnings
from spcp.travel.roads.graph import RoadGraph, graph_of
from spcp.travel.roads.junctions import layout_of
from spcp.travel.roads.network import Network
from spcp.travel.roads.rules import Rules
from spcp.travel.routed import trip_ends

FAR_M = 1_000.0
_GROUPS_NAMED, _SITES_NAMED = 5, 4


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """`far` and `cut_off` hold rows of the sites; `cut_off_roads` marks the graph's segments.

    Cut off means with no way by road to the main piece of the network and back: the piece with most sites.
    """

    graph: RoadGraph
    places: Indices
    far: Indices
    cut_off: list[Indices]
    cut_off_roads: Mask
    warnings: list[Shown]
    notes: list[Shown]


def diagnose(network: Network, rules: Rules, sites: Sites) -> Diagnostics:
    graph, places = graph_of(network, rules, sites)
    segments, pieces, is_open = graph.segments, graph.pieces, graph.is_open
    rows = np.flatnonzero(sites.located & np.logical_or(*trip_ends(sites)))
    metres, piece_of = graph.joins.metres[places[rows]], pieces[graph.nodes[places[rows]]]

    lengths = np.bincount(pieces[segments.tails], segments.metres * is_open, len(pieces))
    main = (np.bincount(piece_of, minlength=len(pieces)) + lengths / (lengths.max() + 1)).argmax()
    cut_off_roads = is_open & ((pieces[segments.tails] != main) | (pieces[segments.heads] != main))
    groups = [rows[piece_of == piece] for piece in np.unique(piece_of[piece_of != main])]
    groups.sort(key=len, reverse=True)
    farthest = np.argsort(-metres, kind="stable")[: (metres > FAR_M).sum()]

    warnings = state_warnings(network, rules)
    if len(farthest):
        warnings.append(_far_warning(sites, rows[farthest], metres[farthest]))
    if groups:
        on_closed = ~usable_segments(network, rules)[graph.joins.segments[places[rows]]] & (piece_of != main)
        warnings.append(Joined(_cut_off_warning(sites, groups), _closed_road_advice(int(on_closed.sum()))))
    for closure, spans in zip(rules.closures, graph.closed_spans, strict=True):
        if not len(spans.segments):
            warnings.append(
                msg("'{name}' touches no road, so it changes no trip by road.", name=closure.name)
            )
    notes = _notes(graph, rules, cut_off_roads, int(graph.joins.moved[places[rows]].sum()))
    return Diagnostics(graph, places, rows[farthest], groups, cut_off_roads, warnings, notes)


def crossings_warning(network: Network, rules: Rules) -> Shown | None:
    count = len(layout_of(network, rules).loose_crossings)
    if not count or rules.join_crossings:
        return None
    return plural(
        "Lines cross with no shared point at {count} place. It is taken as a bridge, where nobody can turn.",
        "Lines cross with no shared point at {count} places. These are taken as bridges, "
        "where nobody can turn.",
        count,
    )


def _far_warning(sites: Sites, rows: Indices, metres: Floats) -> Shown:
    named = zip(rows[:_SITES_NAMED], metres, strict=False)
    farthest = [msg("{site} at {km} km", site=sites.labels[row], km=Number(m / 1000, 1)) for row, m in named]
    return plural(
        "Over {far} km from any usable road, so with a long walk in a straight line: {count} site. "
        "The farthest: {sites}.",
        "Over {far} km from any usable road, so with a long walk in a straight line: {count} sites. "
        "The farthest: {sites}.",
        len(rows),
        far=FAR_M / 1000,
        sites=Names(farthest),
    )


def _cut_off_warning(sites: Sites, groups: list[Indices]) -> Shown:
    names: list[Shown] = [
        Names((sites.labels[row] for row in group), _SITES_NAMED) for group in groups[:_GROUPS_NAMED]
    ]
    if rest := len(groups[_GROUPS_NAMED:]):
        names.append(plural("and {count} more group", "and {count} more groups", rest))
    return plural(
        "Cut off from the main network, {sites} in {count} group: {names}.",
        "Cut off from the main network, {sites} in {count} groups: {names}.",
        len(groups),
        sites=plural("{count} site", "{count} sites", sum(map(len, groups))),
        names=Joined(*names, separator="; "),
    )


def _closed_road_advice(count: int) -> Shown | None:
    if not count:
        return None
    return plural(
        "{count} of them joins a road that the file closes. If people can walk to an open one, allow a "
        "longer extra walk to the main network.",
        "{count} of them join a road that the file closes. If people can walk to an open one, allow a "
        "longer extra walk to the main network.",
        count,
    )


def _notes(graph: RoadGraph, rules: Rules, cut_off_roads: Mask, moved: int) -> list[Shown]:
    notes: list[Shown] = []
    if km := graph.segments.metres[cut_off_roads].sum() / 1000:
        notes.append(msg("{km} km of road has no way to the main network and back.", km=Number(km, 2)))
    if moved:
        notes.append(
            plural(
                "{count} site walks past a nearer road that is closed or leads nowhere.",
                "{count} sites walk past a nearer road that is closed or leads nowhere.",
                moved,
            )
        )
    if gaps := graph.layout.gaps_joined:
        notes.append(
            plural(
                "Joined to a line within {gap} m: {count} dead end.",
                "Joined to a line within {gap} m: {count} dead ends.",
                gaps,
                gap=rules.join_m,
            )
        )
    return notes
