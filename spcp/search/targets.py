"""The fewest centers that bring each stratum within a target radius."""

from collections.abc import Callable, Mapping
from contextlib import suppress

import numpy as np

from spcp.model import InfeasibleError, InputError, Problem, Progress, Run, Stopped
from spcp.model.arrays import Floats, Indices
from spcp.search.compilation import wait_for_kernels
from spcp.search.core import Core, Full
from spcp.search.oracle import Oracle, Question
from spcp.search.trial import Trial
from spcp.search.trips import Trips, spaced

_SAMPLE = 300
_CHECKED_CELLS = 20_000_000
_GRACE_SECONDS = 1.0


def fewest(
    problem: Problem, targets: Mapping[str, float], run: Run, on_progress: Callable[[Progress], object] | None
) -> tuple[tuple[int, ...], int]:
    """Centers that meet the target of every steering stratum, and a proven bound under their number."""
    trips = Trips(problem)
    radii = np.array([targets[name] for name in problem.steering], dtype=float)
    limits = trips.limits(radii)
    best = _greedy(trips, limits, run)
    bound = min(len(best), 1)

    def report() -> None:
        if on_progress:
            on_progress(Progress("Searching", trips.centers(best), len(best), bound, run.seconds))

    def checkpoint() -> None:
        if run.interrupted():
            raise Stopped

    report()
    if bound == len(best) or not wait_for_kernels(run):
        return trips.centers(best), bound
    core = Core(trips)
    oracle = Oracle(core, run.seed, checkpoint)
    plan, effort = core.groups.holding(best), 1
    with suppress(Stopped, Full):
        while bound < len(best):
            # Quick answers raise the bound; the effort goes into doing with one center fewer.
            for p, allowed in ((bound, 0), (len(best) - 1, effort)):
                (answer,) = oracle.ask([Question(core.caps(radii), p, plan, allowed)])
                if answer.lesson:
                    bound = answer.lesson.proof.needs
                    break
                plan = answer.plan
                if answer.fits:
                    trial = Trial(core, plan, limits)
                    if (trial.trips <= limits).all():
                        best = trial.plan
                    else:
                        trial.refine()
                    break
            else:
                effort *= 4
            report()
    return trips.centers(best), bound


def _greedy(trips: Trips, limits: Floats, run: Run) -> Indices:
    """Serve the site that is farthest over its limit, from where that serves most others, and so on."""
    plan: list[int] = []
    late = np.flatnonzero(trips.existing > limits)
    current, deadline = trips.existing[late], np.inf
    while len(late):
        if deadline == np.inf and run.interrupted():
            deadline = run.seconds + _GRACE_SECONDS
        if run.seconds > deadline:
            raise InputError(
                f"The search ended before it had a plan that meets the targets: {len(plan):,} new centers "
                f"still left {len(late):,} sites too far. Allow more time, or set wider targets."
            )
        site = late[[(current - limits[late]).argmax()]]
        options = np.flatnonzero(trips.block(site, slice(None))[0] <= limits[site])
        if not len(options):
            raise _out_of_reach(trips, np.append(site, late[late != site]), limits)
        options, sample = options[spaced(len(options), _SAMPLE)], late[spaced(len(late), _SAMPLE)]
        plan.append(options[(trips.block(sample, options) <= limits[sample, None]).sum(axis=0).argmax()])
        current = np.minimum(current, trips.block(late, np.array(plan[-1:]))[:, 0])
        late, current = late[current > limits[late]], current[current > limits[late]]
    return np.array(plan, dtype=np.intp)


def _out_of_reach(trips: Trips, late: Indices, limits: Floats) -> InfeasibleError:
    """The first of `late` has no candidate within its limit. Name the others that are quick to find."""
    checked = late[: max(1, _CHECKED_CELLS // trips.candidate_count)]
    nearest = np.minimum(trips.block(checked, slice(None)).min(axis=1), trips.existing[checked])
    lost = nearest > limits[checked]
    worst = nearest[lost].argmax()
    trip = nearest[lost][worst]
    way = "none can be reached" if np.isinf(trip) else f"the nearest is {trip:,.6g} {trips.problem.unit} away"
    return InfeasibleError(
        f"No place where a center may be is within the target for {trips.names(np.sort(checked[lost]))}"
        f"{', and perhaps others' if len(checked) < len(late) else ''}. "
        f"From {trips.names(checked[lost][[worst]])}, {way}. Set a wider target, or allow a center nearer."
    )
