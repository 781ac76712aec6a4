"""Three ways to find a radius that a stratum has at least, in every plan."""

from bisect import bisect_left
from dataclasses import replace

import numpy as np

from spcp.formulations import highs
from spcp.formulations.building import build, to_program
from spcp.formulations.f1 import F1
from spcp.formulations.notation import Notation, Stratum
from spcp.formulations.pace import checkpoint
from spcp.formulations.parts import Plan
from spcp.model import InputError, Problem, Run
from spcp.model.arrays import Floats
from spcp.text import msg

# HiGHS meets rows to 1e-7, and an error here must err towards the lower bound.
_CENTERS_TOLERANCE = 1e-5


def lower_bounds(
    kind: str, problem: Problem, notation: Notation, trip_scale: float, plan: Plan, run: Run
) -> dict[str, float]:
    """A bound for each stratum, in the notation's trips. Those are `trip_scale` times the problem's."""
    bounds = {}
    for number, stratum in enumerate(notation.strata, start=1):
        stage = msg("Bounding the radius of stratum {number} of {strata}")
        checkpoint(run, stage.filled(number=number, strata=len(notation.strata)))
        alone = replace(problem, strata={stratum.name: problem.strata[stratum.name]}, weights={})
        quiet = Run(alone, seed=run.seed, should_stop=run.interrupted)
        if kind == "classic-relaxation":
            bounds[stratum.name] = _classic_relaxation(alone, notation.trips[stratum.members], plan, quiet)
        elif kind == "binary-search":
            bounds[stratum.name] = _binary_search(notation, stratum, plan, quiet)
        else:
            from spcp.search import search

            bounds[stratum.name] = search(alone, quiet).bound * trip_scale
    return bounds


def _classic_relaxation(alone: Problem, trips: Floats, plan: Plan, run: Run) -> float:
    model = build(F1, Notation(alone, alone.demand, trips), plan, run)
    return _least(replace(to_program(model, run), integer=None, start=None), run)


def _binary_search(notation: Notation, stratum: Stratum, plan: Plan, run: Run) -> float:
    trips = notation.trips[stratum.members]
    in_plan = trips[:, np.searchsorted(notation.candidates, list(plan))].min(axis=1).max()

    def coverable(radius: float) -> bool:
        checkpoint(run, msg("Covering"))
        near = trips <= radius
        sites, candidates = near.shape
        covering = highs.Program(
            costs=np.ones(candidates),
            upper=np.ones(candidates),
            starts=np.concatenate([[0], near.sum(axis=1).cumsum()]),
            columns=near.nonzero()[1],
            coefficients=np.ones(near.sum()),
            row_lower=np.ones(sites),
            row_upper=np.full(sites, np.inf),
        )
        return _least(covering, run) <= notation.p + _CENTERS_TOLERANCE

    first = bisect_left(stratum.levels, True, stratum.floor, stratum.level_of(in_plan), key=coverable)
    return float(stratum.levels[first])


def _least(program: highs.Program, run: Run) -> float:
    least = highs.solve(program, {}, lambda state: None, run.interrupted).bound
    if np.isinf(least):
        raise InputError(highs.NO_SOLUTION)
    return least
