"""The location set covering problem: the fewest centers that bring each stratum within a target radius."""

from collections.abc import Callable, Mapping

import numpy as np

from spcp.model import InfeasibleError, InputError, Outcome, Problem, Progress, Run, Stopped
from spcp.model.arrays import Floats, Indices
from spcp.model.solution import StopReason
from spcp.search.compilation import wait_for_kernels
from spcp.search.core import Core
from spcp.search.disaggregation import Disaggregation
from spcp.search.instance import Instance, evenly_spaced
from spcp.search.oracle import Oracle, Subproblem
from spcp.text import English, Joined, msg, plural

_SAMPLE = 300
_CHECKED_CELLS = 20_000_000
_GRACE_SECONDS = 1.0


def meet_targets(
    problem: Problem, targets: Mapping[str, float], run: Run, on_progress: Callable[[Progress], object] | None
) -> Outcome:
    """Centers that meet the target of every active stratum. The bound is a lower bound on their number."""
    instance = Instance(problem)
    radii = np.array([targets[name] for name in problem.steering], dtype=float)
    limits = instance.limits(radii)
    incumbent = _greedy(instance, limits, run)
    bound = min(len(incumbent), 1)

    def report() -> None:
        if on_progress:
            on_progress(
                Progress(
                    English(msg("Searching")), instance.centers(incumbent), len(incumbent), bound, run.seconds
                )
            )

    def checkpoint() -> None:
        if run.interrupted():
            raise Stopped

    report()
    if bound == len(incumbent) or not wait_for_kernels(run):
        return Outcome(instance.centers(incumbent), bound)
    core = Core(instance)
    oracle = Oracle(core, run.seed, checkpoint)
    plan, effort = core.groups.groups_of(incumbent), 1
    try:
        while bound < len(incumbent):
            # Try to refute the lower bound cheaply, then spend the effort on a cover with one center fewer.
            for p, allowed_effort in ((bound, 0), (len(incumbent) - 1, effort)):
                (result,) = oracle.solve([Subproblem(core.caps(radii), p, plan, allowed_effort)])
                if result.nogood:
                    bound = result.nogood.certificate.min_centers
                    break
                plan = result.plan
                if result.feasible:
                    real = Disaggregation(core, plan, limits)
                    if (real.trips <= limits).all():
                        incumbent = real.plan
                    else:
                        real.refine()
                    break
            else:
                effort *= 4
            report()
    except Stopped:
        pass
    except MemoryError:
        return Outcome(instance.centers(incumbent), bound, stopped_by=StopReason.MEMORY)
    return Outcome(instance.centers(incumbent), bound)


def _greedy(instance: Instance, limits: Floats, run: Run) -> Indices:
    """Greedy cover: take the most violated site, and open the candidate for it that covers most others."""
    plan: list[int] = []
    violated = np.flatnonzero(instance.existing > limits)
    current, deadline = instance.existing[violated], np.inf
    while len(violated):
        if deadline == np.inf and run.interrupted():
            deadline = run.seconds + _GRACE_SECONDS
        if run.seconds > deadline:
            raise InputError(
                plural(
                    "The search ended before it had a plan that meets the targets: {count} site was still "
                    "too far. Allow more time, or set wider targets.",
                    "The search ended before it had a plan that meets the targets: {count} sites were still "
                    "too far. Allow more time, or set wider targets.",
                    len(violated),
                )
            )
        site = violated[[(current - limits[violated]).argmax()]]
        candidates = np.flatnonzero(instance.block(site, slice(None))[0] <= limits[site])
        if not len(candidates):
            raise _out_of_reach(instance, np.append(site, violated[violated != site]), limits)
        candidates = candidates[evenly_spaced(len(candidates), _SAMPLE)]
        sample = violated[evenly_spaced(len(violated), _SAMPLE)]
        plan.append(
            candidates[(instance.block(sample, candidates) <= limits[sample, None]).sum(axis=0).argmax()]
        )
        current = np.minimum(current, instance.block(violated, np.array(plan[-1:]))[:, 0])
        violated, current = violated[current > limits[violated]], current[current > limits[violated]]
    return np.array(plan, dtype=np.intp)


def _out_of_reach(instance: Instance, violated: Indices, limits: Floats) -> InfeasibleError:
    """The first of `violated` has no candidate within its limit. Name it, and others if that is quick."""
    checked = violated[: max(1, _CHECKED_CELLS // instance.candidate_count)]
    nearest = np.minimum(instance.block(checked, slice(None)).min(axis=1), instance.existing[checked])
    unreachable = nearest > limits[checked]
    worst = nearest[unreachable].argmax()
    trip = nearest[unreachable][worst]
    sites, site = instance.names(np.sort(checked[unreachable])), instance.names(checked[unreachable][[worst]])
    if len(checked) < len(violated):
        cause = msg(
            "No place where a center may be is within the target for {sites}, and perhaps others.",
            sites=sites,
        )
    else:
        cause = msg("No place where a center may be is within the target for {sites}.", sites=sites)
    if np.isinf(trip):
        example = msg("From {site}, none can be reached.", site=site)
    else:
        example = msg(
            "From {site}, the nearest is {trip} {unit} away.",
            site=site,
            trip=trip,
            unit=instance.problem.unit,
        )
    return InfeasibleError(Joined(cause, example, msg("Set a wider target, or allow a center nearer.")))
