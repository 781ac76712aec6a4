"""Which sites a fractional cover of the core leaves short, and which of them are worth adding to it."""

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.groups import Patches, Singles
from spcp.search.kernel import Ints, Table, Vector, kernel, unsigned

# A site counts if it lacks this much cover, and is this share of its limit away from the others added.
_SHORT, _APART = 0.1, 0.35
_SOFTNESS = 0.2
# As many sites as fit the processor's fastest cache.
_CACHED_SITES = 512


def missed_sites(groups: Singles, sites: Indices, limits: Floats, shares: Floats, most: int) -> Indices:
    """Up to `most` of these sites, far from each other, that `shares` of the groups do not cover."""
    (used,) = (shares > 1e-3).nonzero()
    if isinstance(groups, Patches):
        points, chords = np.ascontiguousarray(groups.sites[sites].T), groups.chords(limits)
        short = _neediest(
            groups, sites, _shortfalls(points, chords**2, groups.extents(used)[0], shares[used])
        )
        return sites[short[: _keep_apart(points, chords * _APART, short, most)]]
    trips = groups.trips.table(sites, used)
    beyond = (trips - limits[:, None]) / (_SOFTNESS / 2 * limits[:, None] + 1e-30)
    short = _neediest(groups, sites, 1 - (1 - beyond.clip(0, 1)) @ shares[used])
    kept: list[int] = []
    while len(short) and len(kept) < most:
        first, short = short[0], short[1:]
        kept.append(first)
        # With no map to go by, the candidate nearest to a site stands for its position.
        beside = np.array([groups.nearest_candidate(sites[first])])
        short = short[groups.trips.block(sites[short], beside)[:, 0] > _APART * limits[short]]
    return sites[kept]


def _neediest(groups: Singles, sites: Indices, shortfalls: Floats) -> Indices:
    """Places in `sites`, most wanted first. A site in many strata spares the core a site for each of them."""
    (short,) = (shortfalls > _SHORT).nonzero()
    favour = 1 + 2 * groups.trips.members[sites[short]].mean(axis=1)
    return short[np.argsort(-shortfalls[short] * favour, kind="stable")]


@kernel
def _shortfalls(points: Table, limits: Vector, centers: Table, shares: Vector) -> Vector:
    """How far each site is from being covered once. A center a little too far still counts in part."""
    shortfalls = np.ones(len(limits))
    slopes = np.empty(len(limits))
    for site in range(len(limits)):
        slopes[site] = 1 / (_SOFTNESS * limits[site] + 1e-300)
    for first in range(0, len(limits), _CACHED_SITES):
        block = range(unsigned(first), unsigned(min(first + _CACHED_SITES, len(limits))))
        for center in range(len(centers)):
            x, y, z, share = centers[center, 0], centers[center, 1], centers[center, 2], shares[center]
            for site in block:
                dx, dy, dz = points[0, site] - x, points[1, site] - y, points[2, site] - z
                beyond = (dx * dx + dy * dy + dz * dz - limits[site]) * slopes[site]
                beyond = beyond if beyond > 0.0 else 0.0
                shortfalls[site] -= share * (1.0 - beyond if beyond < 1.0 else 0.0)
    return shortfalls


@kernel
def _keep_apart(points: Table, spacings: Vector, order: Ints, most: int) -> int:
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
