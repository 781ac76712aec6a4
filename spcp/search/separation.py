"""Heuristic separation: find sites outside the core whose covering rows an LP solution violates."""

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.aggregation import SingletonGroups, SpatialGroups
from spcp.search.kernel import Ints, Table, Vector, kernel, unsigned

# A site is added only if its row is violated by this much, and it is this share of its limit from the others.
_LEAST_VIOLATION, _SPACING = 0.1, 0.35
_SOFTNESS = 0.2
# As many sites as fit the processor's fastest cache.
_CACHED_SITES = 512


def violated_sites(
    groups: SingletonGroups, sites: Indices, limits: Floats, primal: Floats, most: int
) -> Indices:
    """Up to `most` of these sites, far from each other, that the groups' `primal` values do not cover."""
    (used,) = (primal > 1e-3).nonzero()
    if isinstance(groups, SpatialGroups):
        points, chords = np.ascontiguousarray(groups.sites[sites].T), groups.chords(limits)
        violated = _by_priority(
            groups, sites, _violations(points, chords**2, groups.extents(used)[0], primal[used])
        )
        return sites[violated[: _select_spaced(points, chords * _SPACING, violated, most)]]
    trips = groups.instance.table(sites, used)
    beyond = (trips - limits[:, None]) / (_SOFTNESS / 2 * limits[:, None] + 1e-30)
    violated = _by_priority(groups, sites, 1 - (1 - beyond.clip(0, 1)) @ primal[used])
    kept: list[int] = []
    while len(violated) and len(kept) < most:
        first, violated = violated[0], violated[1:]
        kept.append(first)
        # A matrix has no coordinates, so the candidate nearest to a site stands for its position.
        beside = np.array([groups.nearest_candidate(sites[first])])
        violated = violated[
            groups.instance.block(sites[violated], beside)[:, 0] > _SPACING * limits[violated]
        ]
    return sites[kept]


def _by_priority(groups: SingletonGroups, sites: Indices, violations: Floats) -> Indices:
    """Positions of the violated sites, worst first. Sites in many strata are favoured: one row serves all."""
    (violated,) = (violations > _LEAST_VIOLATION).nonzero()
    priority = 1 + 2 * groups.instance.membership[sites[violated]].mean(axis=1)
    return violated[np.argsort(-violations[violated] * priority, kind="stable")]


@kernel
def _violations(points: Table, limits: Vector, centers: Table, primal: Vector) -> Vector:
    """1 less the LP coverage of each site. A center just beyond the site's limit still counts in part."""
    violations = np.ones(len(limits))
    slopes = np.empty(len(limits))
    for site in range(len(limits)):
        slopes[site] = 1 / (_SOFTNESS * limits[site] + 1e-300)
    for first in range(0, len(limits), _CACHED_SITES):
        block = range(unsigned(first), unsigned(min(first + _CACHED_SITES, len(limits))))
        for center in range(len(centers)):
            x, y, z, share = centers[center, 0], centers[center, 1], centers[center, 2], primal[center]
            for site in block:
                dx, dy, dz = points[0, site] - x, points[1, site] - y, points[2, site] - z
                beyond = (dx * dx + dy * dy + dz * dz - limits[site]) * slopes[site]
                beyond = beyond if beyond > 0.0 else 0.0
                violations[site] -= share * (1.0 - beyond if beyond < 1.0 else 0.0)
    return violations


@kernel
def _select_spaced(points: Table, spacings: Vector, order: Ints, most: int) -> int:
    """Move to the front of `order` up to `most` sites, none within its spacing of an earlier one."""
    kept = 0
    for site in order:
        apart = kept < most
        for earlier in order[:kept]:
            if not apart:
                break
            chord = 0.0
            for axis in range(3):
                chord += (points[axis, site] - points[axis, earlier]) ** 2
            apart = chord > spacings[site] ** 2
        if apart:
            order[kept] = site
            kept += 1
    return kept
