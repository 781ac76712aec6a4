"""Straight walks between neighbours, which can be quicker than going out to the road and back."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial.distance import cdist

from spcp.model import Watch
from spcp.model.arrays import Floats, Indices
from spcp.text import msg
from spcp.travel.roads.closures import area_on_plane, closure_shape
from spcp.travel.roads.junctions import Layout
from spcp.travel.roads.plane import in_space
from spcp.travel.roads.rules import Rules
from spcp.travel.roads.speeds import breaks

_PAIRS_AT_ONCE = 250_000


@dataclass(frozen=True, eq=False)
class DirectWalks:
    """Between `places` on the layout's plane. A walk is a whole trip, never the start of one by road.

    It does not enter a closed area, and takes longer inside a slowed one. Nor is it made where a closed
    point or a broken road lies between its ends, since that is likely to be a bridge over a river.
    """

    layout: Layout
    rules: Rules
    places: Floats

    def quicker(
        self, origins: Indices, destinations: Indices, by_road: Floats
    ) -> tuple[Indices, Indices, Floats]:
        """The rows and columns of `by_road` where walking is quicker, and the minutes that it takes."""
        pace = 0.06 / self.rules.off_road_kmh
        # Over a walk's length, the chord through the globe is within a centimetre of the arc.
        metres = cdist(self._in_space[origins], self._in_space[destinations])
        is_near = (metres > 0) & (metres <= (self.rules.direct_walk_m or 0))
        rows, columns = np.nonzero(is_near & (metres * pace < by_road))
        minutes = metres[rows, columns] * pace
        if len(rows) and (len(self._breaks) or self._areas):
            minutes *= self._slowdowns(self.places[origins[rows]], self.places[destinations[columns]])
            kept = minutes < by_road[rows, columns]
            return rows[kept], columns[kept], minutes[kept]
        return rows, columns, minutes

    def shorten(self, origins: Indices, destinations: Indices, minutes: Floats, watch: Watch) -> None:
        """Put the walk in `minutes` wherever it is quicker."""
        step = max(1, _PAIRS_AT_ONCE // len(destinations))
        for start in range(0, len(origins) if self.rules.direct_walk_m else 0, step):
            watch.checkpoint(msg("Finding the walks between neighbours"), 1)
            block = minutes[start : start + step]
            rows, columns, walked = self.quicker(origins[start : start + step], destinations, block)
            block[rows, columns] = walked

    def _slowdowns(self, starts: Floats, ends: Floats) -> Floats:
        slowdowns = np.ones(len(starts))
        lengths = np.hypot(*(ends - starts).T)
        if len(self._breaks):
            # "Between" is inside the circle that has the walk as its diameter.
            (walks, _), away = self._breaks.query_nearest(
                shapely.points((starts + ends) / 2),
                lengths.max() / 2,
                return_distance=True,
                all_matches=False,
            )
            slowdowns[walks[away <= lengths[walks] / 2]] = np.inf
        if self._areas:
            lines = shapely.linestrings(np.stack([starts, ends], axis=1))
            for slowdown, area in self._areas:
                met = shapely.intersects(area, lines)
                if slowdown == math.inf:
                    slowdowns[met] = np.inf
                else:
                    slowdowns[met] += (slowdown - 1) * shapely.length(lines[met] & area) / lengths[met]
        return slowdowns

    @cached_property
    def _in_space(self) -> Floats:
        return in_space(self.places)

    @cached_property
    def _breaks(self) -> shapely.STRtree:
        layout, segments = self.layout, self.layout.segments
        closed = [closure_shape(each) for each in self.rules.closures if each.slowdown is None]
        points = shapely.get_coordinates([shape for shape in closed if not shape.area])
        lines = [line for marking in breaks(layout.network, self.rules) for line in marking.lines.tolist()]
        broken = segments.shapes[np.isin(segments.lines, lines)]
        return shapely.STRtree(np.append(shapely.points(layout.plane.from_degrees(points)), broken))

    @cached_property
    def _areas(self) -> list[tuple[float, shapely.Geometry]]:
        """Each closure's area less the slower ones', since the slowest counts where they overlap."""
        areas, slower = [], shapely.Polygon()
        for closure in sorted(self.rules.closures, key=lambda each: -(each.slowdown or math.inf)):
            if (shape := closure_shape(closure)).area:
                area = area_on_plane(self.layout, shape)
                shapely.prepare(own := area - slower)
                areas.append((closure.slowdown or math.inf, own))
                slower |= area
        return areas
