"""The linear relaxation to within about 1%, for matrices on which the simplex method is slow.

It is the augmented Lagrangian method, by coordinate descent on the few columns that are in use.
"""

from collections.abc import Callable

import numpy as np

from spcp.search.cover.matrix import Cover
from spcp.search.kernel import Items, Vector, kernel

# The first rounds understate the cover, and a core that is refined on them stays too coarse.
_LEAST_ROUNDS, _LEAST_ROUNDS_FROM_A_GUESS, _ROUNDS = 5, 3, 12
_STEPS = 5
_SWEEPS = 10
_PENALTY = 0.1


def estimate(
    cover: Cover, p: float, checkpoint: Callable[[], None], start: tuple[Vector, Vector] | None = None
) -> tuple[Vector, Vector]:
    """Prices that load no column above 1 and add up to more than p if they can, and a fractional cover.

    `start` is a guess at both. Any will do, and a close one saves rounds.
    """
    best = np.zeros(len(cover.rows))
    prices, shares = start or (best, np.zeros(len(cover.columns)))
    penalty, least_rounds = _penalty(prices), _LEAST_ROUNDS_FROM_A_GUESS if start else _LEAST_ROUNDS
    pressures, shares = prices.copy(), shares.copy()
    _press(*cover.lists[2:], shares, pressures, penalty)
    for done in range(1, _ROUNDS + 1):
        checkpoint()
        _descend(*cover.lists[2:], shares, pressures, penalty, _STEPS, _SWEEPS)
        prices = _within_loads(*cover.lists[:2], np.maximum(pressures, 0), len(shares))
        best = max(best, prices, key=np.sum)
        penalty = _penalty(prices)
        doubt = abs(shares.sum() - best.sum())
        if done >= least_rounds and (best.sum() > p + doubt or shares.sum() + doubt < p):
            break
    return best, shares


def _penalty(prices: Vector) -> float:
    return max(_PENALTY, 1.5 * float(prices.sum()) / max(int(np.count_nonzero(prices)), 1))


@kernel
def _press(starts: Items, items: Items, shares: Vector, pressures: Vector, penalty: float) -> None:
    """A row's pressure is its last price plus the penalty on its lack of cover; above 0, it is its price."""
    for row in range(len(pressures)):
        pressures[row] = max(pressures[row], 0.0) + penalty
    for column in range(len(shares)):
        if shares[column]:
            for entry in range(starts[column], starts[column + 1]):
                pressures[items[entry]] -= penalty * shares[column]


@kernel
def _descend(
    starts: Items, items: Items, shares: Vector, pressures: Vector, penalty: float, steps: int, sweeps: int
) -> None:
    watched = np.empty(len(shares), np.uint32)
    for _ in range(steps):
        count = len(shares)
        for sweep in range(sweeps):
            kept = 0
            for index in range(count):
                column = watched[index] if sweep else np.uint32(index)
                load, priced = 0.0, 1
                for entry in range(starts[column], starts[column + 1]):
                    pressure = pressures[items[entry]]
                    load += max(pressure, 0.0)
                    priced += pressure > 0
                change = max((load - 1) / (penalty * priced), -shares[column])
                if change:
                    shares[column] += change
                    for entry in range(starts[column], starts[column + 1]):
                        pressures[items[entry]] -= penalty * change
                watched[kept] = column
                kept += shares[column] > 0 or load > 0.99
            count = kept
        _press(starts, items, shares, pressures, penalty)


@kernel
def _within_loads(starts: Items, items: Items, prices: Vector, columns: int) -> Vector:
    """Lower prices until no column's load is above 1, and then raise them where there is room."""
    loads = np.zeros(columns)
    for row in range(len(prices)):
        if prices[row]:
            for entry in range(starts[row], starts[row + 1]):
                loads[items[entry]] += prices[row]
    for lowering in (True, False):
        for row in range(len(prices)):
            if prices[row]:
                heaviest = 0.0
                for entry in range(starts[row], starts[row + 1]):
                    heaviest = max(heaviest, loads[items[entry]])
                change = max(min(1 - heaviest, 0.0), -prices[row]) if lowering else max(1 - heaviest, 0.0)
                prices[row] += change
                for entry in range(starts[row], starts[row + 1]):
                    loads[items[entry]] += change
    return prices
