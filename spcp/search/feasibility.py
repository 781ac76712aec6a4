"""Feasibility when some trips are infinite: p centers that reach every site, or the reason there are none."""

import math

import numpy as np

from spcp.model import InfeasibleError, InputError, Run
from spcp.model.arrays import Indices, Mask
from spcp.search.instance import Instance
from spcp.text import Joined, Message, Names, msg, plural

_BLOCK_CELLS = 2_000_000
# Even a run with no time left gets this long, since without it there is no plan to give back.
_GRACE_SECONDS = 1.0


def feasible_centers(instance: Instance, p: int, run: Run) -> Indices:
    """At most p candidates that, with the existing centers, reach every site."""
    sites, reachable = _reachability(instance)
    plan = _greedy_cover(reachable)
    if len(plan) <= p:
        return plan
    components = _components(reachable)
    lower_bound = len(components)
    if lower_bound < len(plan):
        plan, lower_bound = _smallest_cover(np.unique(reachable, axis=0), plan, lower_bound, p, run)
    if len(plan) <= p:
        return plan
    if lower_bound <= p:
        raise InputError(
            plural(
                "The solve ended before it found {count} new center that can be reached from every site. "
                "There may be such a plan. Allow more time, or ask for {enough} centers.",
                "The solve ended before it found {count} new centers that can be reached from every site. "
                "There may be such a plan. Allow more time, or ask for {enough} centers.",
                p,
                enough=len(plan),
            )
        )
    if len(components) > 1:
        groups = [msg("[{sites}]", sites=instance.names(sites[each], 3)) for each in components]
        cause = plural(
            "The sites fall into {count} group that is cut off from the others: {groups}.",
            "The sites fall into {count} groups that are cut off from each other: {groups}.",
            len(components),
            groups=Names(groups),
        )
    else:
        apart = instance.names(sites[_without_common_candidate(reachable)])
        cause = msg("No one candidate can be reached from all of {sites}.", sites=apart)
    mend = plural(
        "Ask for {count} center or more, or add the missing connections.",
        "Ask for {count} centers or more, or add the missing connections.",
        len(plan),
    )
    raise InfeasibleError(Joined(_too_few(p, lower_bound, len(plan)), cause, mend))


def _too_few(p: int, least: int, enough: int) -> Message:
    if least == enough:
        return plural(
            "No plan with {count} new center reaches every site: that takes {least}.",
            "No plan with {count} new centers reaches every site: that takes {least}.",
            p,
            least=least,
        )
    return plural(
        "No plan with {count} new center reaches every site: that takes from {least} to {enough}.",
        "No plan with {count} new centers reaches every site: that takes from {least} to {enough}.",
        p,
        least=least,
        enough=enough,
    )


def _reachability(instance: Instance) -> tuple[Indices, Mask]:
    """The sites that reach no existing center, and which candidates each of them does reach."""
    sites = np.flatnonzero(np.isinf(instance.existing))
    parts = np.array_split(sites, len(sites) * instance.candidate_count // _BLOCK_CELLS + 1)
    reachable = np.vstack([np.isfinite(instance.block(part, slice(None))) for part in parts])
    if len(unreachable := sites[~reachable.any(axis=1)]):
        raise InfeasibleError(
            plural(
                "No candidate can be reached from {sites}. Add the missing connection, allow a center there, "
                "or take it out of the strata.",
                "No candidate can be reached from {sites}. Add the missing connection, allow a center there, "
                "or take them out of the strata.",
                len(unreachable),
                sites=instance.names(unreachable),
            )
        )
    return sites, reachable


def _greedy_cover(reachable: Mask) -> Indices:
    plan, uncovered, gains = [], np.ones(len(reachable), dtype=bool), reachable.sum(axis=0)
    while uncovered.any():
        plan.append(gains.argmax())
        reached = uncovered & reachable[:, plan[-1]]
        gains -= reachable[reached].sum(axis=0)
        uncovered &= ~reached
    return np.array(plan, dtype=np.intp)


def _components(reachable: Mask) -> list[Indices]:
    """The sites of each connected component of the reachability graph, the smallest component first."""
    components, left = [], np.ones(len(reachable), dtype=bool)
    while left.any():
        before, found = left.copy(), np.array([left.argmax()])
        while len(found):
            left[found] = False
            found = np.flatnonzero(left & reachable[:, reachable[found].any(axis=0)].any(axis=1))
        components.append(np.flatnonzero(before & ~left))
    return sorted(components, key=len)


def _without_common_candidate(reachable: Mask) -> list[int]:
    """A few sites, chosen greedily, such that no one candidate can be reached from all of them."""
    sites, common = [], np.ones(reachable.shape[1], dtype=bool)
    while common.any():
        sites.append(int(reachable[:, common].sum(axis=1).argmin()))
        common &= reachable[sites[-1]]
    return sorted(sites)


def _smallest_cover(
    reachable: Mask, plan: Indices, lower_bound: int, p: int, run: Run
) -> tuple[Indices, int]:
    """Minimum set cover by HiGHS: a cover and a lower bound on its size. It stops at a cover of at most p."""
    import highspy  # Few problems come this far, and the others should not wait for the import.

    count, deadline = reachable.shape[1], run.seconds + _GRACE_SECONDS
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("objective_target", p + 0.5)
    columns = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, columns, np.ones(count))
    highs.changeColsIntegrality(count, columns, np.ones(count, dtype=np.uint8))
    for row in reachable:
        highs.addRow(1, np.inf, row.sum(), columns[row], np.ones(row.sum()))

    def check(event: highspy.HighsCallbackEvent) -> None:
        # Once p is proven too few, the exact minimum only improves the message, and is not worth a wait.
        if run.seconds > deadline and (run.interrupted() or event.data_out.mip_dual_bound > p + 0.01):
            event.interrupt()

    highs.cbMipInterrupt.subscribe(check)
    highs.run()
    found = np.flatnonzero(np.array(highs.getSolution().col_value) > 0.5)
    if len(found) < len(plan) and reachable[:, found].any(axis=1).all():
        plan = found
    return plan, math.ceil(max(lower_bound, highs.getInfo().mip_dual_bound - 0.001))
