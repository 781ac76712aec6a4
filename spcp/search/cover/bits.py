"""Sets as rows of 64-bit words."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numba import int64
from numba.extending import intrinsic

from spcp.search.kernel import Bitsets, Ints, Items, kernel, step, unsigned


@intrinsic
def _bit_count(context: Any, word: Any) -> Any:
    return int64(int64), lambda context, builder, signature, values: builder.ctpop(values[0])


bit_count = cast(Callable[[Any], int], _bit_count)


@step
def first_item(position: int, word: int) -> int:
    """The lowest item in the word at this place of a set."""
    return unsigned(64 * position + bit_count(~word & (word - 1)))


@kernel
def transpose(sets: Bitsets, item_count: int) -> Bitsets:
    """For each item, the sets that hold it."""
    transposed = np.zeros((item_count, (len(sets) + 63) // 64), np.int64)
    for index in range(len(sets)):
        target, bit = unsigned(index >> 6), 1 << (index & 63)
        for position in range(sets.shape[1]):
            word = sets[index, position]
            while word:
                transposed[first_item(position, word), target] |= bit
                word &= word - 1
    return transposed


@kernel
def as_lists(sets: Bitsets, kept: Ints, live: Ints, numbers: Ints) -> tuple[Items, Items]:
    """Set `kept[i]` as `items[starts[i] : starts[i + 1]]`: the `numbers` of those of its items in `live`."""
    starts, count = np.zeros(len(kept) + 1, np.uint32), 0
    for index in range(len(kept)):
        for position in range(len(live)):
            count += bit_count(sets[kept[index], position] & live[position])
        starts[index + 1] = count
    items, count = np.empty(count, np.uint32), 0
    for index in kept:
        for position in range(len(live)):
            word = sets[index, position] & live[position]
            while word:
                items[unsigned(count)] = numbers[first_item(position, word)]
                count += 1
                word &= word - 1
    return starts, items


def packed(flags: np.ndarray) -> Ints:
    words = np.zeros((len(flags) + 63) // 64 * 8, np.uint8)
    words[: (len(flags) + 7) // 8] = np.packbits(flags, bitorder="little")
    return words.view(np.int64)


def unpacked(words: Ints) -> Ints:
    return np.unpackbits(words.view(np.uint8), bitorder="little").nonzero()[0]
