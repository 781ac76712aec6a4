"""The worst trip when each site needs help by its own chance, whatever happens to the others."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from spcp.model import InputError, Problem
from spcp.model.arrays import Floats, frozen_numbers
from spcp.model.distances import Distances, Matrix
from spcp.model.distribution import first_hit
from spcp.model.indexed import Order
from spcp.text import Names, msg


def expected_worst_distance(
    distances: ArrayLike | Distances, probabilities: ArrayLike, centers: Iterable[int]
) -> float:
    """The exact mean of the longest trip from a site in need to its nearest of `centers`.

    Args:
        distances: `distances[site, candidate]` as for `Problem.from_matrix`, or a problem's `distances`.
        probabilities: The chance, from 0 to 1, that each site needs help, whatever happens to the others.
            A Series is matched to the sites by its index, if the distances have one.
        centers: Every open center, with any existing ones: candidate indices, or True or False for each.

    Returns:
        The mean, in which an outcome with nobody in need counts 0. It is `inf` if a site with a
        probability above 0 reaches no center.

    Raises:
        InputError: If an argument cannot be used.

    Example:
        >>> trips = [[0, 4, 9], [4, 0, 6], [9, 6, 0]]
        >>> spcp.expected_worst_distance(trips, [0.5, 0, 0.5], centers=[1])
        4.0
    """
    problem = Problem(as_distances(distances), p=1)
    require_one_order(problem.distances, probabilities, centers=centers)
    chances = checked_chances(problem, probabilities)
    return expected_worst_trip(problem, chances, problem.checked_candidates(centers, "centers"))


def as_distances(distances: ArrayLike | Distances) -> Distances:
    return distances if isinstance(distances, Distances) else Matrix(distances)


def require_one_order(distances: Distances, probabilities: object, **masks: object) -> None:
    """With no index in the distances to align them to, Series for the same places must agree."""
    if distances.site_index is None:
        order = Order(None)
        order.aligned(probabilities, "probabilities")
        for argument, mask in masks.items():
            if order.has_met(mask):
                order.aligned(mask, argument)


def checked_chances(problem: Problem, probabilities: ArrayLike) -> Floats:
    aligned = Order(problem.distances.site_index).aligned(probabilities, "probabilities")
    chances = frozen_numbers(aligned, msg("The probabilities"))
    if chances.shape != (problem.site_count,):
        raise InputError(msg("Give one probability for each of the {sites} sites.", sites=problem.site_count))
    if len(faulty := np.flatnonzero(~((chances >= 0) & (chances <= 1)))):
        raise InputError(
            msg(
                "The probability of {sites} is missing, or not from 0 to 1. Give a number from 0 to 1, such "
                "as 0.25 for 25%.",
                sites=Names(map(problem.site_label, faulty.tolist())),
            )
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
