"""Exact comparison of objective values, and each site's cap: its coverage radius in a node's subproblem."""

import numpy as np

from spcp.search.kernel import FlagTable, Ints, Vector, kernel, signed, step

_EPSILON = 2.0**-52
_LARGEST = float(np.finfo(np.float64).max)


@kernel
def cheaper(weights: Vector, radii: Vector, cutoff: Vector) -> bool:
    """Whether weights · radii < weights · target, as real numbers: rounding neither makes nor hides a tie."""
    total = size = 0.0
    for stratum in range(len(weights)):
        term = weights[stratum] * (radii[stratum] - cutoff[stratum])
        total += term
        size += abs(term)
    if abs(total) >= size * _relative_error(weights):
        return total < 0
    # The sign is in doubt, so sum exactly as a floating-point expansion. Its largest part has the sign of the
    # whole (Shewchuk).
    parts, count = np.empty(8 * len(weights)), signed(0)
    for stratum in range(len(weights)):
        if radii[stratum] != cutoff[stratum]:
            for weight in _veltkamp_split(weights[stratum]):
                for radius in _veltkamp_split(radii[stratum]) + _veltkamp_split(-cutoff[stratum]):
                    count = _add_exactly(parts, count, weight * radius)
    return count > 0 and parts[count - 1] < 0


@kernel
def class_caps(
    weights: Vector,
    cutoff: Vector,
    lower: Vector,
    upper: Vector,
    order: Ints,
    membership: FlagTable,
    levels: Vector,
) -> Vector:
    """For each site class, an upper bound on its trips in any plan of the node that is below the cutoff.

    A trip of d raises the radius of each of the site's strata to at least d. That increase over `lower` must
    cost less than the slack, which is the cutoff less the node's bound. `order` sorts `lower`, and `levels`
    are trips that occur in the instance. Rounding is upward, which only relaxes the subproblem.
    """
    margin, slack = _relative_error(weights), 0.0
    for stratum in range(len(weights)):
        term = weights[stratum] * (cutoff[stratum] - lower[stratum])
        slack += term + abs(term) * margin
    caps, lifted = np.empty(len(membership)), np.empty(len(weights))
    for site_class in range(len(membership)):
        cap, ceiling, weight, budget = _LARGEST, _LARGEST, 0.0, slack
        for stratum in order:
            if membership[site_class, stratum]:
                weight += weights[stratum]
                budget += weights[stratum] * lower[stratum]
                cap = min(cap, budget / weight * (1 + margin))
                ceiling = min(ceiling, upper[stratum])
        # With integer distances the cap often equals a trip that only ties with the cutoff. Exclude that
        # trip.
        level = _level_below(levels, cap)
        if ceiling >= level >= cap * (1 - 1e-9):
            for stratum in range(len(weights)):
                lifted[stratum] = max(lower[stratum], level if membership[site_class, stratum] else 0.0)
            if not cheaper(weights, lifted, cutoff):
                cap = np.nextafter(level, -1.0)
        caps[site_class] = min(cap, ceiling)
    return caps


@step
def _relative_error(weights: Vector) -> float:
    """An upper bound on the relative rounding error of any sum over the strata."""
    return 4 * (len(weights) + 2) * _EPSILON


@step
def _veltkamp_split(value: float) -> tuple[float, float]:
    """Two floats of 26 bits that add up to `value`, so that products of them are exact (Veltkamp)."""
    stretched = value * (2.0**27 + 1)
    head = stretched - (stretched - value)
    return head, value - head


@step
def _add_exactly(parts: Vector, count: int, value: float) -> int:
    """Add `value` to the expansion `parts[:count]` with no rounding error, and return its new length."""
    kept = 0
    for index in range(count):
        total = value + parts[index]
        taken = total - value
        error = (value - (total - taken)) + (parts[index] - taken)
        parts[kept], value = error, total
        kept += error != 0
    parts[kept] = value
    return kept + (value != 0)


@step
def _level_below(levels: Vector, value: float) -> float:
    """The largest of the sorted `levels` that is at most `value`, or -1 if there is none."""
    first, last = 0, len(levels)
    while first < last:
        middle = (first + last) // 2
        first, last = (middle + 1, last) if levels[middle] <= value else (first, middle)
    return levels[first - 1] if first else -1.0
