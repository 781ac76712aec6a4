"""Straight pieces of road between numbered nodes, and cutting them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import shapely
from numpy.typing import NDArray

from spcp.model.arrays import Floats, Indices, Mask
from spcp.travel.roads.plane import between, ground_metres

Selection = Indices | Mask | slice
_SAME_PLACE_M = 0.001


@dataclass(frozen=True, eq=False)
class Segments:
    """`xy` has a row a node; the rest, a value a segment, in order along each of the network's `lines`.

    `links` marks the segments that were added to bridge a gap.
    """

    xy: Floats
    tails: Indices
    heads: Indices
    lines: Indices
    metres: Floats
    links: Mask

    def __len__(self) -> int:
        return len(self.tails)

    def ends(self, which: Selection = slice(None)) -> tuple[Floats, Floats]:
        return self.xy[self.tails[which]], self.xy[self.heads[which]]

    @cached_property
    def degrees(self) -> Indices:
        return np.bincount(np.append(self.tails, self.heads), minlength=len(self.xy))

    @cached_property
    def shapes(self) -> NDArray[Any]:
        return shapely.linestrings(np.stack(self.ends(), axis=1))

    @cached_property
    def tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.shapes)

    @cached_property
    def stretches(self) -> Indices:
        """A number shared by the segments of a line from one junction to the next."""
        follows = (self.tails[1:] == self.heads[:-1]) & (self.lines[1:] == self.lines[:-1])
        return np.cumsum(np.append(False, ~follows | (self.degrees[self.tails[1:]] != 2)))

    def at(self, which: Indices, shares: Floats) -> Floats:
        return between(*self.ends(which), shares)

    def closest(self, which: Indices, xy: Floats) -> tuple[Floats, Floats]:
        """For pairs of a segment and a point: the share along it that is closest, and the metres to there."""
        starts, ends = self.ends(which)
        along = ends - starts
        shares = np.clip(((xy - starts) * along).sum(1) / np.maximum((along**2).sum(1), 1e-18), 0, 1)
        return shares, ground_metres(xy, self.at(which, shares))

    def nearest(self, xy: Floats, among: Mask) -> tuple[Indices, Floats, Floats]:
        """Each point's nearest segment (the first, of several), the share along it, and the metres to it."""
        tree = self.tree if among.all() else shapely.STRtree(self.shapes[among])
        points, found = tree.query_nearest(shapely.points(xy))
        which = np.full(len(xy), len(self))
        np.minimum.at(which, points, np.flatnonzero(among)[found])
        return which, *self.closest(which, xy)

    def cut(self, which: Indices, shares: Floats) -> tuple[Self, Indices, Indices]:
        """With a node at each share of those segments. Also those nodes, and each new segment's old one."""
        metres = self.metres[which]
        nodes = np.where(shares < 0.5, self.tails[which], self.heads[which])
        inner = np.minimum(shares, 1 - shares) * metres > _SAME_PLACE_M
        places, numbers = np.unique(which[inner] + 1j * shares[inner], return_inverse=True)
        nodes[inner] = len(self.xy) + numbers
        split, at = places.real.astype(np.intp), places.imag
        added = len(self.xy) + np.arange(len(places))
        parents = np.insert(np.arange(len(self)), split, split)
        spans = np.insert(np.ones(len(self)), split, at) - np.insert(np.zeros(len(self)), split + 1, at)
        pieces = replace(
            self,
            xy=np.vstack([self.xy, self.at(split, at)]),
            tails=np.insert(self.tails, split + 1, added),
            heads=np.insert(self.heads, split, added),
            lines=self.lines[parents],
            metres=self.metres[parents] * spans,
            links=self.links[parents],
        )
        return pieces, nodes, parents

    def linked(self, tails: Indices, heads: Indices, lines: Indices) -> Self:
        """With a link between each pair of nodes, which counts as part of the given line."""
        tails, heads, lines = tails[tails != heads], heads[tails != heads], lines[tails != heads]
        return replace(
            self,
            tails=np.append(self.tails, tails),
            heads=np.append(self.heads, heads),
            lines=np.append(self.lines, lines),
            metres=np.append(self.metres, ground_metres(self.xy[tails], self.xy[heads])),
            links=np.append(self.links, np.ones(len(tails), dtype=bool)),
        )
