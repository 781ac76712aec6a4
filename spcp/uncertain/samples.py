"""Drawing a sample of outcomes, and solving it as a stratified problem with a stratum for each."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spcp.methods import AUTO, Request, load_solver, solve_classic
from spcp.model import InputError, Problem, Run, Solution, StopReason
from spcp.model.arrays import Floats, Mask
from spcp.model.distribution import first_hit
from spcp.uncertain.baseline import AT_RISK
from spcp.uncertain.expectation import expected_worst_trip
from spcp.uncertain.solution import Sample

_REACH_WEIGHT = 1e-3


def draw(chances: Floats, size: int, rng: np.random.Generator) -> tuple[Mask, float]:
    """`size` outcomes in which somebody needs help, a row each, and the chance that somebody does.

    An outcome with nobody in it costs 0 under every plan, so weighing the others by that chance gives
    the same mean, and rare needs waste no draws. The rows form a Latin hypercube: each is a true draw,
    and together they hit a site about as often as its chance says, which steadies the sample's optimum.
    """
    (sites,) = chances.nonzero()
    slots = rng.permuted(np.tile(np.arange(size)[:, None], len(sites) + 1), axis=0)
    uniform = (slots + rng.random(slots.shape)) / size
    up_to = np.cumsum(first_hit(chances[sites]))
    first = up_to.searchsorted(uniform[:, -1] * up_to[-1])[:, None]
    places = np.arange(len(sites))
    outcomes = np.zeros((size, len(chances)), dtype=bool)
    outcomes[:, sites] = (places == first) | ((places > first) & (uniform[:, :-1] < chances[sites]))
    return outcomes, min(1.0, float(up_to[-1]))


@dataclass(frozen=True, eq=False)
class Sampler:
    """Gives the same sample for the same index, in whichever process it is called.

    `fallback` is a plan that reaches every site at risk, and `seconds` the most that a sample may take.
    """

    problem: Problem
    chances: Floats
    fallback: tuple[int, ...]
    seed: int
    size: int
    method: str
    options: Mapping[str, Any] | None
    gap: float
    seconds: float | None

    def __call__(self, index: int, should_stop: Callable[[], bool] | None = None) -> Sample:
        if self.method == AUTO:
            load_solver(should_stop)
        outcomes, anybody = draw(self.chances, self.size, np.random.default_rng([self.seed, index]))
        strata = {f"Outcome {number + 1}": outcome for number, outcome in enumerate(outcomes)}
        solution = self._solve(replace(self.problem, strata=strata, weights={}), should_stop)
        bound = solution.bound * anybody / self.size if solution else 0.0
        cut_short = _cut_short(solution)
        if solution and math.isinf(self._score(solution.centers)):
            # The plan strands a site that this sample did not draw. The first bound still holds.
            wider = replace(
                self.problem, strata=strata | {AT_RISK: self.chances > 0}, weights={AT_RISK: _REACH_WEIGHT}
            )
            solution = self._solve(wider, should_stop)
        centers = solution.centers if solution else self.fallback
        cut_short = cut_short or _cut_short(solution)
        return Sample(centers, self._score(centers), bound, cut_short is None, cut_short)

    def _score(self, centers: tuple[int, ...]) -> float:
        return expected_worst_trip(self.problem, self.chances, centers)

    def _solve(self, problem: Problem, should_stop: Callable[[], bool] | None) -> Solution | None:
        """None if it was cut short before it had a plan."""
        run = Run(problem, self.seconds, self.gap, should_stop=should_stop)
        try:
            return solve_classic(problem, run, Request(self.method, self.options or {}))
        except InputError:
            if run.interrupted():
                return None
            raise


def _cut_short(solution: Solution | None) -> StopReason | None:
    if solution is None:
        return StopReason.TIME_LIMIT
    return None if solution.stopped_by == StopReason.GAP else solution.stopped_by
