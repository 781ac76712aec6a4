"""The distribution of the worst trip, when it is not known which sites will need help."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from spcp.model.arrays import Floats

_ROUNDING = 1e-12


def first_hit(chances: Floats) -> Floats:
    """The chance that each site needs help while none before it does."""
    shares = chances.copy()
    shares[..., 1:] *= np.cumprod(1 - chances[..., :-1], axis=-1)
    return shares


@dataclass(frozen=True, eq=False)
class Distribution:
    """The distribution of the worst trip: its distinct `values`, rising from 0, and the chance of each.

    Only 0 is listed whether or not it can happen.
    """

    values: Floats
    chances: Floats

    @classmethod
    def of_outcomes(cls, trips: ArrayLike, chances: ArrayLike) -> Self:
        """From outcomes that exclude each other. In whatever chance they leave over, nobody travels."""
        lengths, shares = np.asarray(trips, dtype=float), np.asarray(chances, dtype=float)
        values, group = np.unique(np.append(0.0, lengths[shares > 0]), return_inverse=True)
        weights = np.append(max(0.0, 1 - shares.sum()), shares[shares > 0])
        return cls(values, np.bincount(group, weights).astype(float))

    @classmethod
    def of_sites(cls, trips: Floats, chances: Floats) -> Self:
        order = np.argsort(-trips)
        return cls.of_outcomes(trips[order], first_hit(chances[order]))

    @property
    def mean(self) -> float:
        return float(self.values @ self.chances)

    @property
    def longest(self) -> float:
        return float(self.values[-1])

    @property
    def exceedance(self) -> Floats:
        """The chance of a worst trip longer than each value."""
        return np.append(np.cumsum(self.chances[:0:-1])[::-1], 0.0)

    def at_most(self, share: float) -> float:
        """The shortest trip that the worst one stays within in `share` of the outcomes."""
        return float(self.values[np.argmax(self.exceedance <= 1 - share + _ROUNDING)])
