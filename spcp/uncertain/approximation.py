"""Sample average approximation: solve samples, score their plans exactly, and improve the best by swaps."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spcp.model import InfeasibleError, InputError, Problem, Solution, Status
from spcp.model.arrays import Floats, Mask
from spcp.model.distances import Distances
from spcp.model.errors import listed
from spcp.solve import METHODS, load_solver, solve
from spcp.uncertain.expectation import as_distances, checked_chances, expected_worst_trip
from spcp.uncertain.samples import AT_RISK, Sampler
from spcp.uncertain.schedule import solved_samples
from spcp.uncertain.solution import Ending, ProbabilisticSolution, Sample, has_settled
from spcp.uncertain.swaps import Swaps

MAX_SAMPLE_SIZE = 200
# Shares of the time limit: for the baseline and for any one sample, and for all the sampling.
_ONE_SOLVE, _SAMPLING = 0.1, 0.8
# Swaps gain the most in their first moments, so even a run that was stopped gets these.
_SECONDS_OF_GRACE = 0.5
# Small problems are improved from every plan found, and large ones from the best few.
_SWAP_CELLS, _FEWEST_STARTS, _MOST_SHAKES = 10_000_000, 4, 30


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    sample_size: int = 10
    max_samples: int = 100
    tolerance: float = 0.02
    gap: float = 0.0
    method: str = "auto"
    options: Mapping[str, Any] | None = None
    time_limit: float | None = None
    workers: int | None = None

    def __post_init__(self) -> None:
        _require_whole("The seed", self.seed, 0)
        _require_whole("The sample size", self.sample_size, 1, MAX_SAMPLE_SIZE)
        _require_whole("The most samples to solve", self.max_samples, 1)
        if self.workers is not None:
            _require_whole("The number of workers", self.workers, 1)
        for name, share in (("tolerance", self.tolerance), ("gap", self.gap)):
            if not isinstance(share, Real) or not 0 <= share < 1:
                raise InputError(f"The {name} is {share}. Give a share from 0 up to 1, such as 0.02 for 2%.")
        if self.method not in METHODS:
            raise InputError(
                f"There is no method '{self.method}'. Choose from {listed(METHODS, len(METHODS))}."
            )
        if self.time_limit is not None and not self.time_limit >= 0:
            raise InputError(f"The time limit is {self.time_limit}. Give a number of seconds, or none.")


def solve_probabilistic(
    distances: ArrayLike | Distances,
    probabilities: ArrayLike,
    p: int,
    seed: int = 0,
    *,
    existing: Iterable[int] = (),
    forbidden: Iterable[int] = (),
    sample_size: int = Settings.sample_size,
    max_samples: int = Settings.max_samples,
    tolerance: float = Settings.tolerance,
    gap: float = Settings.gap,
    method: str = "auto",
    options: Mapping[str, Any] | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    on_progress: Callable[[ProbabilisticSolution], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> ProbabilisticSolution:
    """Find `p` new centers with a short expected worst trip, when sites need help independently.

    Samples of `sample_size` outcomes are solved by `method`, until the confidence interval of their
    bounds lies within `tolerance` of its mean, or up to `max_samples`. They are shared among `workers`
    local processes, or given to `executor`; neither changes the result.
    """
    problem = Problem(as_distances(distances), p, existing=tuple(existing), forbidden=tuple(forbidden))
    settings = Settings(seed, sample_size, max_samples, tolerance, gap, method, options, time_limit, workers)
    return approximate(problem, probabilities, settings, executor, on_progress, should_stop)


def approximate(
    problem: Problem,
    probabilities: ArrayLike,
    settings: Settings,
    executor: Executor | None = None,
    on_progress: Callable[[ProbabilisticSolution], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> ProbabilisticSolution:
    """The problem's own strata and weights play no part."""
    chances = checked_chances(problem, probabilities)
    if not chances.any():
        raise InputError("There is nobody to serve: every chance is 0. Give a site a chance above 0.")
    study = _Study(problem, chances, settings, on_progress, should_stop)
    study.sample(executor)
    study.swap()
    return replace(study.found, seconds=study.seconds)


def solve_baseline(
    problem: Problem, at_risk: Mask, time_limit: float | None, should_stop: Callable[[], bool] | None
) -> Solution:
    """The plan that ignores the chances: the classic p-center of the sites at risk."""
    certain = replace(problem, strata={AT_RISK: at_risk}, weights={})
    try:
        return solve(certain, time_limit=time_limit and time_limit * _ONE_SOLVE, should_stop=should_stop)
    except InfeasibleError as error:
        raise InfeasibleError(f"Every site with a chance above 0 must be reached. {error}") from None


class _Study:
    """One run. `found` is always a whole answer, which each step can only improve."""

    def __init__(
        self,
        problem: Problem,
        chances: Floats,
        settings: Settings,
        on_progress: Callable[[ProbabilisticSolution], object] | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self._problem, self._chances, self._settings = problem, chances, settings
        self._on_progress, self._should_stop = on_progress, should_stop
        self._started = time.monotonic()
        self._limit = math.inf if settings.time_limit is None else settings.time_limit
        self._cancelled = False
        load_solver(self._is_sampling_over)
        baseline = solve_baseline(problem, chances > 0, settings.time_limit, self._is_cancelled)
        self._cut_short = baseline.status != Status.OPTIMAL
        plan = baseline.centers, expected_worst_trip(problem, chances, baseline.centers)
        self.found = ProbabilisticSolution(None, *plan, *plan, *plan, self.seconds, ())
        self._report()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def sample(self, executor: Executor | None) -> None:
        settings = self._settings
        # Workers need neither labels nor people, and a sample is solved the faster without them.
        bare = replace(self._problem, strata={}, weights={}, population=None)
        sampler = Sampler(
            replace(bare, site_labels=None, candidate_labels=None),
            self._chances,
            self.found.baseline_centers,
            settings.seed,
            settings.sample_size,
            settings.method,
            settings.options,
            settings.gap,
            settings.time_limit and settings.time_limit * _ONE_SOLVE,
        )

        bounds: list[float] = []
        samples = solved_samples(
            sampler, settings.max_samples, self._is_sampling_over, settings.workers, executor
        )
        with closing(samples):
            for sample in samples:
                self._add(sample)
                bounds.append(sample.bound)
                if has_settled(bounds, settings.tolerance):
                    return self._report(status=self._ending(Ending.SETTLED))
        self._cut_short |= len(bounds) < settings.max_samples
        return self._report(status=self._ending(Ending.SAMPLE_LIMIT))

    def swap(self) -> None:
        swaps = Swaps(self._problem, self._chances)
        grace = self.seconds + _SECONDS_OF_GRACE
        interrupted = False

        def is_over() -> bool:
            nonlocal interrupted
            interrupted = self.seconds > grace and (self._is_cancelled() or self.seconds >= self._limit)
            return interrupted

        for number, start in enumerate(self._starts(swaps)):
            centers = swaps.improve(start, is_over)
            objective = expected_worst_trip(self._problem, self._chances, centers)
            # The first start is the best plan itself, whose idle centers may have moved at no cost.
            if objective < self.found.objective or (number == 0 and objective == self.found.objective):
                self._report(centers=centers, objective=objective)
            if interrupted:
                self._cut_short = True
                self._report(status=self._ending(Ending.TIME_LIMIT))
                break

    def _starts(self, swaps: Swaps) -> Iterator[tuple[int, ...]]:
        """The plans found, best first, and then the best so far with a few centers moved at random."""
        scores = {sample.centers: sample.objective for sample in self.found.trace}
        count = max(_FEWEST_STARTS, _SWAP_CELLS // (swaps.cells * self._problem.p))
        best_first = sorted(scores, key=scores.__getitem__)[:count]
        yield from dict.fromkeys([self.found.centers, *best_first, self.found.baseline_centers])
        rng = np.random.default_rng(self._settings.seed)
        for _ in range(min(_MOST_SHAKES, count - len(best_first))):
            start = swaps.shaken(self.found.centers, rng)
            if math.isfinite(expected_worst_trip(self._problem, self._chances, start)):
                yield start

    def _add(self, sample: Sample) -> None:
        self._cut_short |= not sample.finished
        changes: dict[str, Any] = {"trace": (*self.found.trace, sample)}
        if not self.found.trace or sample.objective < self.found.sampled_objective:
            changes |= {"sampled_centers": sample.centers, "sampled_objective": sample.objective}
        if sample.objective < self.found.objective:
            changes |= {"centers": sample.centers, "objective": sample.objective}
        self._report(**changes)

    def _ending(self, otherwise: Ending) -> Ending:
        """If the clock touched any step, the result may not repeat, and its status must say so."""
        return Ending.CANCELLED if self._cancelled else Ending.TIME_LIMIT if self._cut_short else otherwise

    def _is_sampling_over(self) -> bool:
        return self._is_cancelled() or self.seconds >= self._limit * _SAMPLING

    def _is_cancelled(self) -> bool:
        self._cancelled = self._cancelled or bool(self._should_stop and self._should_stop())
        return self._cancelled

    def _report(self, **changes: Any) -> None:
        self.found = replace(self.found, seconds=self.seconds, **changes)
        if self._on_progress:
            self._on_progress(self.found)


def _require_whole(what: str, value: object, least: int, most: float = math.inf) -> None:
    if not isinstance(value, Integral) or isinstance(value, bool) or not least <= int(value) <= most:
        upper = "up" if math.isinf(most) else f"to {most}"
        raise InputError(f"{what} is {value}. Give a whole number from {least} {upper}.")
