"""Sample average approximation (SAA): solve samples, score their plans exactly, improve the best by swaps."""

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

from spcp.methods import Request, load_solver
from spcp.model import InputError, Problem, StopReason
from spcp.model.arguments import check_callbacks, check_limits, check_method
from spcp.model.arrays import Floats
from spcp.model.checks import shown
from spcp.model.distances import Distances
from spcp.model.evidence import Ending
from spcp.model.features import require_handled
from spcp.text import Message, msg
from spcp.uncertain.baseline import STEP_SHARE, solve_baseline
from spcp.uncertain.expectation import as_distances, checked_chances, expected_worst_trip, require_one_order
from spcp.uncertain.samples import Sampler
from spcp.uncertain.schedule import solved_samples
from spcp.uncertain.solution import ProbabilisticSolution, Sample, has_settled
from spcp.uncertain.swaps import Swaps

MAX_SAMPLE_SIZE = 200
# The share of the time limit for all the sampling. The swaps have the rest.
_SAMPLING = 0.8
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
        _require_whole(msg("The seed"), self.seed, 0)
        _require_whole(msg("The sample size"), self.sample_size, 1, MAX_SAMPLE_SIZE)
        _require_whole(msg("The most samples to solve"), self.max_samples, 1)
        if self.workers is not None:
            _require_whole(msg("The number of workers"), self.workers, 1)
        for name, share in (("tolerance", self.tolerance), ("gap", self.gap)):
            if not isinstance(share, Real) or not 0 <= share < 1:
                raise InputError(
                    msg(
                        "The {argument} is {value}. Give a share from 0 up to 1, such as 0.02 for 2%.",
                        argument=name,
                        value=share,
                    )
                )
        check_method(self.method, self.options)
        Request(self.method)
        check_limits(self.time_limit)

    @property
    def for_sampling(self) -> dict[str, Any]:
        """The settings that no other method has, as a `Request` takes them."""
        return {name: getattr(self, name) for name in ("sample_size", "max_samples", "tolerance", "workers")}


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

    Samples of outcomes are solved exactly, their plans are scored exactly, and swaps improve the best.

    Args:
        distances: `distances[site, candidate]` as for `Problem.from_matrix`, or a problem's `distances`.
        probabilities: The chance, from 0 to 1, that each site needs help. A Series is matched to the
            sites by its index, if the distances have one.
        p, existing, forbidden: As for `Problem`.
        seed: A whole number from 0 up, which decides the samples.
        sample_size: The outcomes in each sample, up to 200.
        max_samples: The most samples to solve.
        tolerance: Stop once the confidence interval of the samples' bounds is within this share of its
            mean. With 0, all `max_samples` are solved.
        gap, method, options: How each sample is solved, as for `solve`.
        time_limit: The seconds for the whole run. None sets no limit.
        workers: The number of local processes; 1 starts none. It does not change the result.
        executor: Any `concurrent.futures.Executor`, to solve the samples in place of those processes.
        on_progress: Called with the `ProbabilisticSolution` so far.
        should_stop: Asked several times a second. Once it returns true, the best plan so far is returned.

    Returns:
        The best plan found, with a statistical lower bound. It is never proven the best.

    Raises:
        InfeasibleError: If no `p` centers reach every site that may need help.
        InputError: If an argument cannot be used, or every probability is 0.

    Example:
        >>> trips = [[0, 4, 9], [4, 0, 6], [9, 6, 0]]
        >>> spcp.solve_probabilistic(trips, [0.9, 0.1, 0.1], p=1, max_samples=3, workers=1).centers
        (0,)
    """
    check_callbacks(on_progress=on_progress, should_stop=should_stop)
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(msg("'executor' is {value}. Give an Executor, or None.", value=shown(executor)))
    problem = Problem(as_distances(distances), p, existing=existing, forbidden=forbidden)  # type: ignore[arg-type]
    require_one_order(problem.distances, probabilities, existing=existing, forbidden=forbidden)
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
    require_handled(problem, msg("Sampling"))
    chances = checked_chances(problem, probabilities)
    if not chances.any():
        raise InputError(msg("There is nobody to serve: every chance is 0. Give a site a chance above 0."))
    study = _Study(problem, chances, settings, on_progress, should_stop)
    study.sample(executor)
    study.swap()
    return replace(study.found, seconds=study.seconds)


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
        self._cut_short: StopReason | None = None
        self._note_step(baseline.stopped_by)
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
            settings.time_limit and settings.time_limit * STEP_SHARE,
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
                    return self._end(Ending.SETTLED)
        if len(bounds) < settings.max_samples:
            self._cut_short = StopReason.TIME_LIMIT
        return self._end(Ending.SAMPLE_LIMIT)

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
                self._cut_short = StopReason.TIME_LIMIT
                self._end(Ending.TIME_LIMIT)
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
        self._note_step(sample.stopped_by)
        changes: dict[str, Any] = {"trace": (*self.found.trace, sample)}
        if not self.found.trace or sample.objective < self.found.sampled_objective:
            changes |= {"sampled_centers": sample.centers, "sampled_objective": sample.objective}
        if sample.objective < self.found.objective:
            changes |= {"centers": sample.centers, "objective": sample.objective}
        self._report(**changes)

    def _note_step(self, stopped_by: StopReason | None) -> None:
        """A step's time limit is only its share of the whole, which may be far from used up."""
        if stopped_by not in (None, StopReason.GAP):
            is_clock = stopped_by == StopReason.TIME_LIMIT
            self._cut_short = self._cut_short or (StopReason.STEP_TIME_LIMIT if is_clock else stopped_by)

    def _end(self, otherwise: Ending) -> None:
        """If any step was cut short, the result may not repeat, and its status must say so."""
        if self._cancelled:
            self._report(status=Ending.CANCELLED, stopped_by=StopReason.CANCELLED)
        else:
            self._report(
                status=Ending.TIME_LIMIT if self._cut_short else otherwise, stopped_by=self._cut_short
            )

    def _is_sampling_over(self) -> bool:
        return self._is_cancelled() or self.seconds >= self._limit * _SAMPLING

    def _is_cancelled(self) -> bool:
        self._cancelled = self._cancelled or bool(self._should_stop and self._should_stop())
        return self._cancelled

    def _report(self, **changes: Any) -> None:
        self.found = replace(self.found, seconds=self.seconds, **changes)
        if self._on_progress:
            self._on_progress(self.found)


def _require_whole(what: Message, value: object, least: int, most: int | None = None) -> None:
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not is_whole or not least <= value <= (most or math.inf):  # type: ignore[operator]
        refusal = (
            msg("{setting} is {value}. Give a whole number from {least} to {most}.")
            if most
            else msg("{setting} is {value}. Give a whole number from {least} up.")
        )
        raise InputError(refusal.filled(setting=what, value=value, least=least, most=most))
