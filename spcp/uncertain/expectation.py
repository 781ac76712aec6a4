"""The worst trip when each site needs help by its own chance, whatever happens to the others."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from spcp.model import InputError, Problem
from spcp.model.arrays import Floats, frozen_numbers
from spcp.model.distances import Distances, Matrix
from spcp.model.distribution import first_hit
from spcp.model.errors import listed


def expected_worst_distance(
    distances: ArrayLike | Distances, probabilities: ArrayLike, centers: Iterable[int]
) -> float:
    """The exact mean of the longest trip from a site in need to its nearest of `centers`.

    An outcome in which nobody needs help counts 0. The result is `inf` if a site with a probability
    above 0 reaches no center.
    """
    problem = Problem(as_distances(distances), p=1)
    chances = checked_chances(problem, probabilities)
    return expected_worst_trip(problem, chances, problem.checked_candidates(centers, "centers"))


def as_distances(distances: ArrayLike | Distances) -> Distances:
    return distances if isinstance(distances, Distances) else Matrix(distances)


def checked_chances(problem: Problem, probabilities: ArrayLike) -> Floats:
    chances = frozen_numbers(probabilities, "The probabilities")
    if chances.shape != (problem.site_count,):
        raise InputError(f"Give one probability for each of the {problem.site_count:,} sites.")
    if len(faulty := np.flatnonzero(~((chances >= 0) & (chances <= 1)))):
        raise InputError(
            f"The probability of {listed(map(problem.site_label, faulty.tolist()))} is missing, or not from "
            "0 to 1. Give a number from 0 to 1, such as 0.25 for 25%."
        )
    return chances


def expected_worst_trip(problem: Problem, chances: Floats, centers: Iterable[int]) -> float:
    """For new `centers`, together with the problem's existing ones."""
    trips = problem.distances.nearest(np.array([*centers, *problem.existing], dtype=np.intp))[1]
    return float(expectations(trips[chances > 0], chances[chances > 0]))


def expectations(trips: Floats, chances: Floats) -> Floats:
    """The expected worst trip of each row of `trips`. Every chance must be above 0."""
    order = np.argsort(-trips, axis=-1)
    falling = np.take_along_axis(trips, order, axis=-1)
    stranded = np.isinf(falling)
    # Behind a certain site the share is 0, and 0 times inf is no number.
    falling[stranded] = 0
    return np.where(stranded.any(axis=-1), np.inf, (falling * first_hit(chances[order])).sum(axis=-1))
