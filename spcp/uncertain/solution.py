"""What sampling gives back, and the statistics of its lower bound."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from spcp.model import StopReason
from spcp.model.evidence import Ending

CONFIDENCE = 0.95
# The spread of few samples is itself uncertain, so their interval must be narrower in proportion.
_FEWEST_SAMPLES, _ENOUGH_SAMPLES = 10, 20


@dataclass(frozen=True)
class Sample:
    """A sample's plan and its exact expected worst trip, with a proven bound on the sample's own optimum.

    `finished` is false if the solve was cut short, which only lowers the bound; `stopped_by` says why.
    """

    centers: tuple[int, ...]
    objective: float
    bound: float
    finished: bool
    stopped_by: StopReason | None = None


@dataclass(frozen=True)
class Estimate:
    """A mean, and its 95% confidence interval."""

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class ProbabilisticSolution:
    """The best plan found, which is never proven the best. Each objective is an exact expected worst trip.

    Attributes:
        status: Why the sampling ended; None in a report of progress while samples are being solved.
        centers: The candidate indices of the new centers.
        objective: Their expected worst trip.
        sampled_centers, sampled_objective: The best plan of any sample, before swaps improved it.
        baseline_centers, baseline_objective: The classic p-center of the sites at risk, which ignores
            their probabilities.
        seconds: The time that the solve took.
        trace: For each sample, its `centers`, their `objective`, a `bound`, and whether it was `finished`.
        stopped_by: The true reason, where `status` is "time_limit" or "cancelled".

    Example:
        >>> trips = [[0, 4, 9], [4, 0, 6], [9, 6, 0]]
        >>> found = spcp.solve_probabilistic(trips, [0.9, 0.1, 0.1], p=1, max_samples=3, workers=1)
        >>> round(found.objective, 2), round(found.baseline_objective, 2)
        (1.26, 3.84)
    """

    status: Ending | None
    centers: tuple[int, ...]
    objective: float
    sampled_centers: tuple[int, ...]
    sampled_objective: float
    baseline_centers: tuple[int, ...]
    baseline_objective: float
    seconds: float
    trace: tuple[Sample, ...] = field(repr=False)
    stopped_by: StopReason | None = None

    @property
    def estimated_bound(self) -> Estimate | None:
        """A statistical lower bound on the objective of every plan; None with fewer than two samples."""
        return estimate([sample.bound for sample in self.trace])


def estimate(bounds: Sequence[float]) -> Estimate | None:
    """Student's interval for the mean of independent samples' bounds."""
    if len(bounds) < 2:
        return None
    from scipy.special import stdtrit

    mean, error = float(np.mean(bounds)), float(np.std(bounds, ddof=1)) / math.sqrt(len(bounds))
    margin = float(stdtrit(len(bounds) - 1, (1 + CONFIDENCE) / 2)) * error
    return Estimate(mean, max(0.0, mean - margin), mean + margin)


def has_settled(bounds: Sequence[float], tolerance: float) -> bool:
    if not tolerance or len(bounds) < _FEWEST_SAMPLES or (found := estimate(bounds)) is None:
        return False
    return found.high - found.mean <= tolerance * min(1, len(bounds) / _ENOUGH_SAMPLES) * found.mean
