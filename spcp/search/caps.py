"""Comparing the costs of radii exactly, and how far a site may travel in a plan that beats a target."""

import numpy as np

from spcp.search.kernel import FlagTable, Ints, Vector, kernel, signed, step

_EPSILON = 2.0**-52
_LARGEST = float(np.finfo(np.float64).max)


@kernel
def cheaper(weights: Vector, radii: Vector, target: Vector) -> bool:
    """Whether weights · radii < weights · target, as real numbers: rounding neither makes nor hides a tie."""
    total = size = 0.0
    for stratum in range(len(weights)):
        term = weights[stratum] * (radii[stratum] - target[stratum])
        total += term
        size += abs(term)
    if abs(total) >= size * _margin(weights):
        return total < 0
    # Too close to call. Keep the sum as floats that do not overlap; the largest has its sign (Shewchuk).
    parts, count = np.empty(8 * len(weights)), signed(0)
    for stratum in range(len(weights)):
        if radii[stratum] != target[stratum]:
            for weight in _halves(weights[stratum]):
                for radius in _halves(radii[stratum]) + _halves(-target[stratum]):
                    count = _add_exactly(parts, count, weight * radius)
    return count > 0 and parts[count - 1] < 0


@kernel
def kind_caps(
    weights: Vector,
    target: Vector,
    low: Vector,
    high: Vector,
    order: Ints,
    members: FlagTable,
    levels: Vector,
) -> Vector:
    """For each kind of site, a trip that no plan exceeds whose radii lie in the box and beat the target.

    A trip d lifts each of the site's strata to d at least, and that must cost less than the slack.
    `order` sorts `low`. Rounding errs upward, which is always safe.
    """
    margin, slack = _margin(weights), 0.0
    for stratum in range(len(weights)):
        term = weights[stratum] * (target[stratum] - low[stratum])
        slack += term + abs(term) * margin
    caps, lifted = np.empty(len(members)), np.empty(len(weights))
    for kind in range(len(members)):
        cap, ceiling, weight, budget = _LARGEST, _LARGEST, 0.0, slack
        for stratum in order:
            if members[kind, stratum]:
                weight += weights[stratum]
                budget += weights[stratum] * low[stratum]
                cap = min(cap, budget / weight * (1 + margin))
                ceiling = min(ceiling, high[stratum])
        # With whole-number distances a cap often lands on a trip that only ties. Shut that one out.
        level = _level_below(levels, cap)
        if ceiling >= level >= cap * (1 - 1e-9):
            for stratum in range(len(weights)):
                lifted[stratum] = max(low[stratum], level if members[kind, stratum] else 0.0)
            if not cheaper(weights, lifted, target):
                cap = np.nextafter(level, -1.0)
        caps[kind] = min(cap, ceiling)
    return caps


@step
def _margin(weights: Vector) -> float:
    """More than the relative error of any sum here."""
    return 4 * (len(weights) + 2) * _EPSILON


@step
def _halves(value: float) -> tuple[float, float]:
    """Two floats of 26 bits that add up to `value`, so that products of them are exact (Veltkamp)."""
    stretched = value * (2.0**27 + 1)
    head = stretched - (stretched - value)
    return head, value - head


@step
def _add_exactly(parts: Vector, count: int, value: float) -> int:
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
    first, last = 0, len(levels)
    while first < last:
        middle = (first + last) // 2
        first, last = (middle + 1, last) if levels[middle] <= value else (first, middle)
    return levels[first - 1] if first else -1.0
