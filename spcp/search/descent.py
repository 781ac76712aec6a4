"""Improving a plan on the globe by nudging its centers. It proves nothing, but it finds good plans fast.

A radius moves only with its one worst site, which leaves a plain descent stuck at once. So each radius is
softened to a power mean of its trips, and the power is raised while the nudges shrink.
"""

from collections.abc import Callable

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.groups import Patches
from spcp.search.kernel import FlagTable, Ints, Table, Vector, kernel, step

# Each level's power is 2 ** (1 + squarings).
_SQUARINGS = (3, 3, 4, 5, 6, 7, 8)
_SWEEPS = 4
_NUDGES = 20
# Over the power, and as shares of a radius: the longest nudge, the depth of the rim, and how far
# above the best plan a descent may be and still go on.
_REACH, _DEPTH, _HOPE = 5.0, 20.0, 6.0
_SECTORS = 16
_TINY = 1e-30


class Descent:
    """Works in squared chords, and on the rim alone: each center's farthest sites in every direction."""

    def __init__(self, patches: Patches, seed: int, checkpoint: Callable[[], None]) -> None:
        self._patches, self._trips, self._checkpoint = patches, patches.trips, checkpoint
        self._rng = np.random.default_rng(seed % 2**64)

    def improved(self, plan: Indices, rival: float) -> Indices:
        """The best plan on the way down, which ends early if it will not come near the cost of `rival`."""
        patches, plan, rim = self._patches, plan.copy(), np.arange(0)
        centers = np.vstack([patches.candidates[plan], patches.existing])
        best, least = plan, np.inf
        for squarings in (*_SQUARINGS, 0):
            farthest, chords = _rim(patches.sites, self._trips.members, centers, _tangents(centers))
            radii, power = np.sqrt(chords.max(axis=0)), 2 ** (1 + squarings)
            if (cost := self._trips.weights @ radii) < least:
                best, least = plan.copy(), cost
            if not squarings or not cost or least > patches.chords(rival) * (1 + _HOPE / power):
                break
            latest = np.unique(farthest[chords > (radii * max(0.4, 1 - _DEPTH / power)) ** 2])
            rows, rim = np.union1d(rim, latest), latest
            sites, members = patches.sites[rows], self._trips.members[rows]
            current = _nearest(sites, centers)
            for _ in range(_SWEEPS):
                self._checkpoint()
                options = self._nudged(centers[: len(plan)], radii.mean() * _REACH / power)
                scales = self._scales(current, members, power)
                _sweep(sites, scales, current, centers, plan, patches.candidates, options, squarings)
        return best

    def _nudged(self, centers: Floats, reach: float) -> Indices:
        """For each center in turn, the candidates nearest to some random points around it."""
        lengths = reach * self._rng.random((len(centers), _NUDGES, 1)) ** 1.5
        angles = self._rng.uniform(0, 2 * np.pi, (len(centers), _NUDGES))
        ways = np.stack([np.cos(angles), np.sin(angles)], -1) @ _tangents(centers).reshape(-1, 2, 3)
        return self._patches.tree.query((centers[:, None] + lengths * ways).reshape(-1, 3))[1]

    def _scales(self, chords: Floats, members: FlagTable, power: int) -> Floats:
        """Factors such that lowering the sum of (factor * chord) ** (power / 2) lowers the softened cost."""
        weights = self._trips.weights
        logs = np.where(members, np.log(chords + _TINY)[:, None] / 2, np.log(_TINY))
        radii = _log_sum(power * logs, 0) / power
        pulls = np.where(members, np.log(weights) + (1 - power) * radii, -np.inf)
        return np.exp((_log_sum(pulls, 1) - np.log(weights @ np.exp(radii))) * 2 / power)


def _log_sum(logs: Floats, axis: int) -> Floats:
    top = logs.max(axis, keepdims=True)
    return np.log(np.exp(np.maximum(logs - top, -50)).sum(axis)) + top.squeeze(axis)


def _tangents(points: Floats) -> Floats:
    """East and north at each point, side by side."""
    x, y, z = points.T
    longitude = np.arctan2(y, x)
    cos, sin = np.cos(longitude), np.sin(longitude)
    return np.column_stack([-sin, cos, 0 * z, -z * cos, -z * sin, np.hypot(x, y)])


@step
def _chord(origins: Table, origin: int, ends: Table, end: int) -> float:
    dx, dy, dz = (
        origins[origin, 0] - ends[end, 0],
        origins[origin, 1] - ends[end, 1],
        origins[origin, 2] - ends[end, 2],
    )
    return dx * dx + dy * dy + dz * dz


@kernel
def _nearest(sites: Table, centers: Table) -> Vector:
    chords = np.empty(len(sites))
    for site in range(len(sites)):
        least = np.inf
        for center in range(len(centers)):
            least = min(least, _chord(sites, site, centers, center))
        chords[site] = least
    return chords


@kernel
def _rim(sites: Table, members: FlagTable, centers: Table, tangents: Table) -> tuple[np.ndarray, Table]:
    """For each sector around each center, and each stratum: the farthest site, and its chord."""
    shape = (_SECTORS * len(centers), members.shape[1])
    farthest, chords = np.zeros(shape, np.intp), np.zeros(shape)
    for site in range(len(sites)):
        own, least = 0, np.inf
        for center in range(len(centers)):
            chord = _chord(sites, site, centers, center)
            own, least = (center, chord) if chord < least else (own, least)
        east = north = 0.0
        for axis in range(3):
            east += sites[site, axis] * tangents[own, axis]
            north += sites[site, axis] * tangents[own, 3 + axis]
        along, across = abs(east), abs(north)
        oblique = min(along, across) > 0.414 * max(along, across)
        sector = _SECTORS * own + 8 * (east > 0) + 4 * (north > 0) + 2 * (along > across) + oblique
        for stratum in range(shape[1]):
            if least * members[site, stratum] > chords[sector, stratum]:
                farthest[sector, stratum], chords[sector, stratum] = site, least
    return farthest, chords


@kernel
def _sweep(
    sites: Table,
    scales: Vector,
    current: Vector,
    centers: Table,
    plan: Ints,
    points: Table,
    options: Ints,
    squarings: int,
) -> None:
    """Move each center in turn to the best of its share of `options`, if that beats staying."""
    near, without = np.empty(len(sites), np.intp), np.empty(len(sites))
    share, negligible = len(options) // len(plan), 1e-9 ** (0.5**squarings)
    for place in range(len(plan)):
        longest = 0.0
        for index in range(share):
            longest = max(longest, _chord(points, options[share * place + index], centers, place))
        count = 0
        for site in range(len(sites)):
            # Only a site within its trip plus the longest nudge can feel the move.
            if (
                _chord(sites, site, centers, place)
                <= (np.sqrt(current[site]) + np.sqrt(longest)) ** 2 * 1.000001
            ):
                near[count], without[count] = site, np.inf
                for center in range(len(centers)):
                    if center != place:
                        without[count] = min(without[count], _chord(sites, site, centers, center))
                count += 1
        least = np.inf
        for index in range(-1, share):
            option, total = plan[place] if index < 0 else options[share * place + index], 0.0
            for entry in range(count):
                term = max(
                    min(without[entry], _chord(sites, near[entry], points, option)) * scales[near[entry]],
                    negligible,
                )
                for _ in range(squarings):
                    term *= term
                total += term
            if total < least:
                plan[place], least = option, total
        for axis in range(3):
            centers[place, axis] = points[plan[place], axis]
        for entry in range(count):
            current[near[entry]] = min(without[entry], _chord(sites, near[entry], centers, place))
