"""Finding a huge number that a routing program wrote in place of 'no way through'."""

from dataclasses import dataclass

import numpy as np

from spcp.model.arrays import Floats
from spcp.text import Message, plural

_NINES = [10.0**digits - 1 for digits in range(3, 11)]
# Unsigned and signed integers at their limits, as they are and divided by 10, 60 or 1000.
_LIMITS = [(2**bits - 1) / scale for bits in (31, 32) for scale in (1, 10, 60, 1000)] + [32767, 65535]
_FAR_ABOVE = 5


@dataclass(frozen=True)
class StandIn:
    value: float
    count: int

    @property
    def remark(self) -> Message:
        return plural(
            "{count} trip is given as {number}, which stands apart from the others.",
            "{count} trips are given as {number}, which stands apart from the others.",
            self.count,
            number=self.value,
        )


def likely_stand_in(values: Floats) -> StandIn | None:
    """A number of 999 or more that stands apart from the real trips.

    The largest trip does if it repeats and is over 5 times the next. A number such as 9999 or 2³¹ − 1
    needs only to be half as large again as the next. Among larger trips, as in metres, 9999 must be
    commoner than all the numbers within 1% of it together.
    """
    finite = np.isfinite(values)
    top = float(values.max(initial=0, where=finite))
    if top < _NINES[0]:
        return None
    count, below = int((values == top).sum()), float(values.max(initial=0, where=values < top))
    is_usual = (
        top in _NINES or (top >= 1e5 and np.log10(top).is_integer()) or any(abs(top - n) < 1 for n in _LIMITS)
    )
    if (is_usual and top > 1.5 * below) or (count > 1 and top > _FAR_ABOVE * below > 0):
        return StandIn(top, count)
    for nines in (each for each in _NINES if each <= top):
        count = int((values == nines).sum())
        if count > 4 and 2 * count > ((values > 0.99 * nines) & (values < 1.01 * nines)).sum():
            return StandIn(nines, count)
    return None
