"""Shortest paths between many nodes of a large graph, with SciPy's Dijkstra.

A search from every site over every road is too slow. So the map is split into cells, and each cell's
roads are replaced by shortcuts between its boundary nodes: those that it shares with another cell, and
its sites. Then cells are merged and it is done again, giving a multi-level overlay graph. Every shortest
path keeps its length, and the searches run on a far smaller graph.
"""

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from spcp.model import UNWATCHED, Watch
from spcp.model.arrays import Floats, Indices
from spcp.text import msg

Arcs = tuple[Indices, Indices, Floats]

# SciPy may take a cost of 0 for no arc at all.
_LEAST_COST = 1e-9
_ROUNDING = 1e-11
_CELL_NODES = 1_000
_CELLS_MERGED = 4
# Finding a cell's shortcuts takes the cube of its boundary nodes.
_MOST_BOUNDARY_NODES = 450
_WORTH_SHORTCUTS = 50
_PATHS_SAMPLED = 600
_ARCS_WORTH_A_NODE = 60
_COSTS_AT_ONCE = 2_000_000
_SHARE_FOR_SHORTCUTS = 0.4


def arc_matrix(tails: Indices, heads: Indices, costs: Floats, count: int) -> csr_array:
    """Of parallel arcs the cheapest, where SciPy would add them up. Arcs of infinite cost are left out."""
    kept = np.flatnonzero(np.isfinite(costs))
    pairs = tails[kept].astype(np.int64) * count + heads[kept]
    order = np.argsort(pairs, kind="stable")
    firsts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
    least = np.minimum.reduceat(costs[kept[order]], firsts)
    ends = tuple(nodes[kept[order[firsts]]].astype(np.int32) for nodes in (tails, heads))
    return csr_array((np.maximum(least, _LEAST_COST), ends), shape=(count, count))


def between_nodes(
    graph: csr_array, xy: Floats, origins: Indices, destinations: Indices, watch: Watch = UNWATCHED
) -> Floats:
    """The least cost from each origin to each destination; `inf` where there is no path."""
    if len(destinations) < len(origins):
        return between_nodes(graph.T.tocsr(), xy, destinations, origins, watch).T
    if len(origins) > _WORTH_SHORTCUTS and len(xy) > _CELL_NODES and graph.nnz:
        wanted = np.append(origins, destinations)
        graph, kept = _renumbered(_simplified(graph, xy, wanted, watch), wanted)
        origins, destinations = np.searchsorted(kept, origins), np.searchsorted(kept, destinations)
    costs = np.empty((len(origins), len(destinations)))
    step = max(1, min(50, _COSTS_AT_ONCE // graph.shape[0]))
    for done in range(0, len(origins), step):
        share = _SHARE_FOR_SHORTCUTS + (1 - _SHARE_FOR_SHORTCUTS) * done / len(origins)
        stage = msg("Finding the quickest ways: {done} of {total} places done", done=done, total=len(origins))
        watch.checkpoint(stage, share)
        costs[done : done + step] = dijkstra(graph, indices=origins[done : done + step])[:, destinations]
    return costs


def _simplified(graph: csr_array, xy: Floats, wanted: Indices, watch: Watch) -> Arcs:
    """Fewer arcs, with the same costs between the `wanted` nodes."""
    halvings = math.ceil(math.log2(len(xy) / _CELL_NODES))
    every, cell_of = graph.tocoo(), _cells(xy, halvings)
    arcs = every.row, every.col, every.data
    owners = np.minimum(cell_of[every.row], cell_of[every.col])
    order = np.argsort(owners, kind="stable")
    bounds = np.searchsorted(owners[order], np.arange(1, 2**halvings))
    cells: list[Arcs] = list(zip(*(np.split(part[order], bounds) for part in arcs), strict=True))

    rounds = math.ceil(halvings / math.log2(_CELLS_MERGED))
    for done in range(rounds):
        on_boundary = (
            np.bincount(np.concatenate([np.union1d(*cell[:2]) for cell in cells]), minlength=len(xy)) > 1
        )
        on_boundary[wanted] = True
        for number, cell in enumerate(cells):
            share = _SHARE_FOR_SHORTCUTS * (done + number / len(cells)) / rounds
            watch.checkpoint(msg("Simplifying the roads"), share)
            cells[number] = _shortcuts(cell, on_boundary)
        cells = [
            _merged(cells[start : start + _CELLS_MERGED]) for start in range(0, len(cells), _CELLS_MERGED)
        ]
    return _merged(cells)


def _cells(xy: Floats, halvings: int) -> Indices:
    """Each node's cell. Neighbouring numbers are the halves of a larger cell."""
    groups = [np.arange(len(xy))]
    for _ in range(halvings):
        groups = [half for nodes in groups for half in _halves(xy, nodes)]
    cells = np.empty(len(xy), dtype=np.intp)
    cells[np.concatenate(groups)] = np.repeat(np.arange(len(groups)), [len(nodes) for nodes in groups])
    return cells


def _halves(xy: Floats, nodes: Indices) -> list[Indices]:
    along = max(xy[nodes, 0], xy[nodes, 1], key=np.ptp)
    return np.split(nodes[np.argpartition(along, len(nodes) // 2)], [len(nodes) // 2])


def _shortcuts(cell: Arcs, on_boundary: np.ndarray) -> Arcs:
    """An arc for each pair of boundary nodes whose path is not matched by two cheaper ones, end to end."""
    inside, nodes = _renumbered(cell, cell[0][:0])
    boundary = np.flatnonzero(on_boundary[nodes])
    if not 0 < len(boundary) <= min(_MOST_BOUNDARY_NODES, 0.8 * len(nodes)):
        return cell
    costs, previous = dijkstra(inside, indices=boundary, return_predecessors=True)
    if len(hubs := _hubs(previous, boundary)):
        boundary, costs = np.append(boundary, hubs), np.vstack([costs, dijkstra(inside, indices=hubs)])
    costs = costs[:, boundary]
    legs = np.ascontiguousarray(np.where(costs > 10 * _ROUNDING, costs, np.inf))
    by_another = np.array([(row[:, None] + legs).min(axis=0) for row in legs])
    tails, heads = np.nonzero(legs + _ROUNDING < by_another)
    return nodes[boundary[tails]], nodes[boundary[heads]], costs[tails, heads]


def _hubs(previous: np.ndarray, boundary: Indices) -> Indices:
    """A few junctions that many paths across the cell pass. Keeping them saves a shortcut for each path.

    They are chosen on a sample of the paths, which bears on the speed alone.
    """
    rows, ends = np.random.default_rng(0).integers(len(boundary), size=(2, _PATHS_SAMPLED))
    paths, nodes = np.arange(_PATHS_SAMPLED), boundary[ends]
    passes = np.zeros((_PATHS_SAMPLED, previous.shape[1]), dtype=bool)
    while len(paths):
        passes[paths, nodes] = True
        nodes = previous[rows[paths], nodes]
        paths, nodes = paths[nodes >= 0], nodes[nodes >= 0]
    passes[passes[:, boundary].sum(axis=1) > 2] = False
    passes[:, boundary] = False
    counts, hubs = passes.sum(axis=0), []
    while counts.max() > max(2, _PATHS_SAMPLED * _ARCS_WORTH_A_NODE / len(boundary) ** 2):
        hubs.append(hub := counts.argmax())
        counts -= passes[passes[:, hub]].sum(axis=0)
        passes[passes[:, hub]] = False
    return np.array(hubs, dtype=np.intp)


def _merged(cells: list[Arcs]) -> Arcs:
    tails, heads, costs = map(np.concatenate, zip(*cells, strict=True))
    return tails, heads, costs


def _renumbered(arcs: Arcs, also: Indices) -> tuple[csr_array, Indices]:
    """A graph of only the nodes that the arcs touch and those in `also`, and which nodes they were."""
    tails, heads, costs = arcs
    nodes, numbers = np.unique(np.concatenate([tails, heads, also]), return_inverse=True)
    return arc_matrix(numbers[: len(tails)], numbers[len(tails) : 2 * len(tails)], costs, len(nodes)), nodes
