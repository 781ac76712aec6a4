"""Sets as rows of 64-bit words."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numba import int64
from numba.extending import intrinsic

from spcp.search.kernel import Bitsets, Ints, Items, kernel, unsigned


@intrinsic
def _bit_count(context: Any, word: Any) -> Any:
    return int64(int64), lambda context, builder, signature, values: builder.ctpop(values[0])


bit_count = cast(Callable[[Any], int], _bit_count)


@kernel
def sizes(sets: Bitsets) -> Ints:
    counts = np.empty(len(sets), np.intp)
    for index in range(len(sets)):
        count = 0
        for place in range(sets.shape[1]):
            count += bit_count(sets[index, place])
        counts[index] = count
    return counts


@kernel
def transpose(sets: Bitsets, kept: Ints, flipped: Bitsets) -> None:
    """Set bit i of `flipped[item]` for each item of `sets[kept[i]]`."""
    for index in range(len(kept)):
        target, bit = unsigned(index >> 6), 1 << (index & 63)
        for place in range(sets.shape[1]):
            word = sets[kept[index], place]
            while word:
                flipped[unsigned(64 * place + bit_count(~word & (word - 1))), target] |= bit
                word &= word - 1


@kernel
def list_items(sets: Bitsets, starts: Items, items: Items) -> None:
    """Write out each set as `items[starts[i] : starts[i + 1]]`."""
    count = 0
    for index in range(len(sets)):
        starts[index] = count
        for place in range(sets.shape[1]):
            word = sets[index, place]
            while word:
                items[count] = 64 * place + bit_count(~word & (word - 1))
                count += 1
                word &= word - 1
    starts[len(sets)] = count


def transposed(sets: Bitsets, kept: Ints, item_count: int) -> Bitsets:
    flipped = np.zeros((item_count, (len(kept) + 63) // 64), np.int64)
    transpose(sets, kept, flipped)
    return flipped


def as_lists(sets: Bitsets) -> tuple[Items, Items]:
    starts, items = np.empty(len(sets) + 1, np.uint32), np.empty(sizes(sets).sum(), np.uint32)
    list_items(sets, starts, items)
    return starts, items
