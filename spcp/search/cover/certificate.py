"""What prices on the rows prove about every cover, worked out in whole numbers so that it is exact."""

import numpy as np

from spcp.search.cover.pivots import BANNED, CHOSEN, FREE
from spcp.search.kernel import Flags, Ints, Items, Vector, kernel

ONE = 1 << 30


@kernel
def whole_prices(prices: Vector, covered: Flags) -> Ints:
    """In units of 1 / ONE. Any prices of 0 or more give a valid bound, so rounding cannot spoil one."""
    whole = np.zeros(len(prices), np.intp)
    for row in range(len(prices)):
        if prices[row] > 0 and not covered[row]:
            whole[row] = int(min(prices[row], 1.0) * ONE)
    return whole


@kernel
def rules_out(row_starts: Items, row_items: Items, prices: Ints, covered: Flags, state: Ints, p: int) -> bool:
    """Whether no cover of p columns agrees with `state`. If one may, ban the columns that none has.

    A column's load is the price of its rows. A cover's loads add up to all the prices at least,
    so its size is at least that total, plus 1 - load for each of its columns.
    """
    loads = np.zeros(len(state), np.intp)
    room = p * ONE
    for row in range(len(prices)):
        if prices[row]:
            room -= prices[row]
            for entry in range(row_starts[row], row_starts[row + 1]):
                loads[row_items[entry]] += prices[row]
    for column in range(len(state)):
        if state[column] == CHOSEN:
            room -= ONE
        elif state[column] == FREE:
            room += max(loads[column] - ONE, 0)
    if room < 0:
        return True
    for column in range(len(state)):
        if state[column] == FREE and ONE - loads[column] > room:
            state[column] = BANNED
    return False


@kernel
def scarcest_row(row_starts: Items, row_items: Items, covered: Flags, state: Ints) -> tuple[int, int]:
    """The bare row with the fewest free columns, and how many it has; -1 if no row is bare."""
    scarcest, fewest = -1, len(state) + 1
    for row in range(len(covered)):
        if not covered[row]:
            count = 0
            for entry in range(row_starts[row], row_starts[row + 1]):
                count += state[row_items[entry]] == FREE
                if count >= fewest:
                    break
            if count < fewest:
                scarcest, fewest = row, count
    return scarcest, fewest


@kernel
def heaviest_load(column_starts: Items, column_items: Items, prices: Ints) -> int:
    heaviest = 0
    for column in range(len(column_starts) - 1):
        load = 0
        for entry in range(column_starts[column], column_starts[column + 1]):
            load += prices[column_items[entry]]
        heaviest = max(heaviest, load)
    return heaviest
