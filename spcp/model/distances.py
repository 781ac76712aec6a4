"""Trips from sites to candidates, handed out a block at a time so that no full matrix is needed."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from spcp.model.arrays import Floats, Indices, frozen, frozen_numbers
from spcp.model.errors import InputError

EARTH_RADIUS_KM = 6371.0088
_BLOCK_CELLS = 2_000_000


class Distances(ABC):
    """The trip from each site to each candidate; `inf` where there is no way through."""

    shape: tuple[int, int]
    unit: str

    @abstractmethod
    def block(self, sites: Indices, candidates: Indices) -> Floats:
        """A new array with a row for each of `sites` and a column for each of `candidates`."""

    def nearest(self, candidates: Indices) -> tuple[Indices, Floats]:
        """Each site's nearest of `candidates` and the trip to it; -1 and `inf` if it reaches none."""
        count = self.shape[0]
        choice = np.full(count, -1, dtype=np.intp)
        trips = np.full(count, np.inf)
        if len(candidates):
            step = max(1, _BLOCK_CELLS // len(candidates))
            for start in range(0, count, step):
                sites = np.arange(start, min(start + step, count))
                block = self.block(sites, candidates)
                choice[sites] = candidates[block.argmin(axis=1)]
                trips[sites] = block.min(axis=1)
        choice[np.isinf(trips)] = -1
        return choice, trips


class Matrix(Distances):
    """Trips that are given, as `values[site, candidate]`."""

    def __init__(self, values: ArrayLike, unit: str = "km") -> None:
        self.values = frozen_numbers(values, "The distances")
        if self.values.ndim != 2 or not self.values.size:
            raise InputError("The distances need a row for each site and a column for each candidate.")
        if not (self.values >= 0).all():
            site, candidate = np.argwhere(~(self.values >= 0))[0]
            raise InputError(
                f"The distance from site {site} to candidate {candidate} is {self.values[site, candidate]}. "
                "Give a number of 0 or more, or inf where there is no way through."
            )
        self.shape = (self.values.shape[0], self.values.shape[1])
        self.unit = unit

    def block(self, sites: Indices, candidates: Indices) -> Floats:
        return self.values[np.ix_(sites, candidates)]


class Lookup(Distances):
    """A matrix in another order: site i is its row `rows[i]`, candidate j its column `columns[j]`.

    -1 marks a site or candidate that the matrix lacks; its trips are `inf`.
    """

    def __init__(self, matrix: Matrix, rows: ArrayLike, columns: ArrayLike) -> None:
        self.matrix = matrix
        self.rows: Indices = frozen(rows, np.intp)
        self.columns: Indices = frozen(columns, np.intp)
        self.shape = (len(self.rows), len(self.columns))
        self.unit = matrix.unit

    def block(self, sites: Indices, candidates: Indices) -> Floats:
        rows, columns = self.rows[sites], self.columns[candidates]
        block = self.matrix.block(rows, columns)
        block[rows < 0] = np.inf
        block[:, columns < 0] = np.inf
        return block


class GreatCircle(Distances):
    """Straight lines over the sphere, in km times `scale`.

    The haversine of an arc is a quarter of its squared chord, so points are kept as unit vectors:
    trips then order exactly as squared chords do, and comparing them needs no trigonometry.
    """

    def __init__(
        self, site_vectors: Floats, candidate_vectors: Floats, scale: float = 1.0, unit: str = "km"
    ) -> None:
        self.site_vectors = site_vectors
        self.candidate_vectors = candidate_vectors
        self.scale = scale
        self.shape = (len(site_vectors), len(candidate_vectors))
        self.unit = unit

    def block(self, sites: Indices, candidates: Indices) -> Floats:
        origins, ends = self.site_vectors[sites], self.candidate_vectors[candidates]
        squared_chords = np.zeros((len(origins), len(ends)))
        for axis in range(3):
            squared_chords += np.subtract.outer(origins[:, axis], ends[:, axis]) ** 2
        return self.trips(squared_chords)

    def trips(self, squared_chords: Floats) -> Floats:
        return 2 * EARTH_RADIUS_KM * self.scale * np.arcsin(np.minimum(np.sqrt(squared_chords) / 2, 1.0))


def unit_vectors(lat: ArrayLike, lon: ArrayLike, noun: str = "site") -> Floats:
    """Positions in degrees as points on the unit sphere, a row each."""
    latitudes, longitudes = frozen_numbers(lat, "Latitudes"), frozen_numbers(lon, "Longitudes")
    if latitudes.ndim != 1 or latitudes.shape != longitudes.shape or not latitudes.size:
        raise InputError(f"Give one latitude and one longitude for each {noun}, and at least one {noun}.")
    valid = (np.abs(latitudes) <= 90) & (np.abs(longitudes) <= 360)
    if not valid.all():
        index = int(np.argmin(valid))
        raise InputError(
            f"The position of {noun} {index} is latitude {latitudes[index]}, longitude {longitudes[index]}. "
            "Give degrees, with a latitude from -90 to 90 and a longitude from -180 to 180."
        )
    north, east = np.radians(latitudes), np.radians(longitudes)
    vectors = np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
    return frozen(vectors, np.float64)
