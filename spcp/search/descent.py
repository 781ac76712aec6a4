"""A local search for coordinates, which moves each center a short way. It gives plans and no bounds.

A radius depends only on its one worst site, so almost every move leaves the objective unchanged. Each
radius is therefore smoothed to a p-norm of its trips, and the power is raised as the moves shrink.
"""

from collections.abc import Callable

import numpy as np

from spcp.model.arrays import Floats, Indices
from spcp.search.aggregation import SpatialGroups
from spcp.search.kernel import FlagTable, Ints, Table, Vector, kernel, step

# The power of the norm at each stage is 2 ** (1 + squarings).
_SQUARINGS = (3, 3, 4, 5, 6, 7, 8)
_SWEEPS = 4
_MOVES = 20
# Divided by the power, these are relative sizes: the longest move, the depth of the boundary, and how far
# above the threshold a descent may be without being abandoned.
_STEP_LENGTH, _BOUNDARY_DEPTH, _ABANDON_MARGIN = 5.0, 20.0, 6.0
_SECTORS = 16
_TINY = 1e-30


class Descent:
    """Works in squared chords, and only on boundary sites: each center's farthest in every direction."""

    def __init__(self, groups: SpatialGroups, seed: int, checkpoint: Callable[[], None]) -> None:
        self._groups, self._instance, self._checkpoint = groups, groups.instance, checkpoint
        self._rng = np.random.default_rng(seed % 2**64)

    def improved(self, plan: Indices, threshold: float) -> Indices:
        """The best plan that the descent visits. It ends early if its cost stays far above `threshold`."""
        groups, plan, boundary = self._groups, plan.copy(), np.arange(0)
        centers = np.vstack([groups.candidates[plan], groups.existing])
        best, least = plan, np.inf
        for squarings in (*_SQUARINGS, 0):
            farthest, chords = _boundary_sites(
                groups.sites, self._instance.membership, centers, _tangents(centers)
            )
            radii, power = np.sqrt(chords.max(axis=0)), 2 ** (1 + squarings)
            if (cost := self._instance.weights @ radii) < least:
                best, least = plan.copy(), cost
            if not squarings or not cost or least > groups.chords(threshold) * (1 + _ABANDON_MARGIN / power):
                break
            latest = np.unique(farthest[chords > (radii * max(0.4, 1 - _BOUNDARY_DEPTH / power)) ** 2])
            rows, boundary = np.union1d(boundary, latest), latest
            sites, membership = groups.sites[rows], self._instance.membership[rows]
            current = _nearest(sites, centers)
            for _ in range(_SWEEPS):
                self._checkpoint()
                moves = self._sample_moves(centers[: len(plan)], radii.mean() * _STEP_LENGTH / power)
                scales = self._scales(current, membership, power)
                _sweep(sites, scales, current, centers, plan, groups.candidates, moves, squarings)
        return best

    def _sample_moves(self, centers: Floats, step_length: float) -> Indices:
        """For each center in turn, the candidates nearest to some random points around it."""
        lengths = step_length * self._rng.random((len(centers), _MOVES, 1)) ** 1.5
        angles = self._rng.uniform(0, 2 * np.pi, (len(centers), _MOVES))
        directions = np.stack([np.cos(angles), np.sin(angles)], -1) @ _tangents(centers).reshape(-1, 2, 3)
        return self._groups.tree.query((centers[:, None] + lengths * directions).reshape(-1, 3))[1]

    def _scales(self, chords: Floats, membership: FlagTable, power: int) -> Floats:
        """Factors such that lowering the sum of (factor * chord) ** (power / 2) lowers the smoothed cost."""
        weights = self._instance.weights
        logs = np.where(membership, np.log(chords + _TINY)[:, None] / 2, np.log(_TINY))
        radii = _log_sum(power * logs, 0) / power
        gradients = np.where(membership, np.log(weights) + (1 - power) * radii, -np.inf)
        return np.exp((_log_sum(gradients, 1) - np.log(weights @ np.exp(radii))) * 2 / power)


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
def _boundary_sites(
    sites: Table, membership: FlagTable, centers: Table, tangents: Table
) -> tuple[np.ndarray, Table]:
    """For each sector around each center, and each stratum: the farthest site, and its chord."""
    shape = (_SECTORS * len(centers), membership.shape[1])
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
            if least * membership[site, stratum] > chords[sector, stratum]:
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
    moves: Ints,
    squarings: int,
) -> None:
    """Move each center in turn to the best of its own part of `moves`, if that is better than staying."""
    near, without = np.empty(len(sites), np.intp), np.empty(len(sites))
    per_center, negligible = len(moves) // len(plan), 1e-9 ** (0.5**squarings)
    for position in range(len(plan)):
        longest = 0.0
        for index in range(per_center):
            longest = max(longest, _chord(points, moves[per_center * position + index], centers, position))
        count = 0
        for site in range(len(sites)):
            # The move can affect only the sites within their present trip plus the longest move.
            if (
                _chord(sites, site, centers, position)
                <= (np.sqrt(current[site]) + np.sqrt(longest)) ** 2 * 1.000001
            ):
                near[count], without[count] = site, np.inf
                for center in range(len(centers)):
                    if center != position:
                        without[count] = min(without[count], _chord(sites, site, centers, center))
                count += 1
        least = np.inf
        for index in range(-1, per_center):
            move, total = plan[position] if index < 0 else moves[per_center * position + index], 0.0
            for entry in range(count):
                term = max(
                    min(without[entry], _chord(sites, near[entry], points, move)) * scales[near[entry]],
                    negligible,
                )
                for _ in range(squarings):
                    term *= term
                total += term
            if total < least:
                plan[position], least = move, total
        for axis in range(3):
            centers[position, axis] = points[plan[position], axis]
        for entry in range(count):
            current[near[entry]] = min(without[entry], _chord(sites, near[entry], centers, position))
