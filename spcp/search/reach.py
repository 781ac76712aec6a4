"""Where some trips are impossible: centers that reach everyone, or the reason why p cannot."""

import math

import numpy as np

from spcp.model import InfeasibleError, InputError, Run
from spcp.model.arrays import Indices, Mask
from spcp.model.errors import counted, listed
from spcp.search.trips import Trips

_BLOCK_CELLS = 2_000_000
# Even a run with no time left gets this long, since without it there is no plan to give back.
_GRACE_SECONDS = 1.0


def reaching_everyone(trips: Trips, p: int, run: Run) -> Indices:
    """At most p candidates that, with the existing centers, reach every site."""
    sites, reach = _reach_table(trips)
    plan = _greedy_cover(reach)
    if len(plan) <= p:
        return plan
    groups = _cut_off_groups(reach)
    least = len(groups)
    if least < len(plan):
        plan, least = _smallest_cover(np.unique(reach, axis=0), plan, least, p, run)
    if len(plan) <= p:
        return plan
    if least <= p:
        raise InputError(
            f"The solve ended before it found {counted(p, 'new center')} that can be reached from every "
            f"site. There may be such a plan. Allow more time, or ask for {len(plan):,} centers."
        )
    needed = f"{least:,}" if least == len(plan) else f"from {least:,} to {len(plan):,}"
    if len(groups) > 1:
        named = [f"[{trips.names(sites[group], 3)}]" for group in groups]
        cause = (
            f"The sites fall into {len(groups):,} groups that are cut off from each other: {listed(named)}."
        )
    else:
        apart = trips.names(sites[_apart(reach)])
        cause = f"No one candidate can be reached from all of {apart}."
    raise InfeasibleError(
        f"No plan with {counted(p, 'new center')} reaches every site: that takes {needed}. {cause} "
        f"Ask for {len(plan):,} centers or more, or add the missing connections."
    )


def _reach_table(trips: Trips) -> tuple[Indices, Mask]:
    """The sites that reach no existing center, and which candidates each of them does reach."""
    sites = np.flatnonzero(np.isinf(trips.existing))
    parts = np.array_split(sites, len(sites) * trips.candidate_count // _BLOCK_CELLS + 1)
    reach = np.vstack([np.isfinite(trips.block(part, slice(None))) for part in parts])
    if len(lost := sites[~reach.any(axis=1)]):
        raise InfeasibleError(
            f"No candidate can be reached from {trips.names(lost)}. Add the missing connection, "
            f"allow a center there, or take {'it' if len(lost) == 1 else 'them'} out of the strata."
        )
    return sites, reach


def _greedy_cover(reach: Mask) -> Indices:
    plan, bare, gains = [], np.ones(len(reach), dtype=bool), reach.sum(axis=0)
    while bare.any():
        plan.append(gains.argmax())
        reached = bare & reach[:, plan[-1]]
        gains -= reach[reached].sum(axis=0)
        bare &= ~reached
    return np.array(plan, dtype=np.intp)


def _cut_off_groups(reach: Mask) -> list[Indices]:
    """Sets of sites that share no candidate with the others, the smallest first."""
    groups, left = [], np.ones(len(reach), dtype=bool)
    while left.any():
        before, found = left.copy(), np.array([left.argmax()])
        while len(found):
            left[found] = False
            found = np.flatnonzero(left & reach[:, reach[found].any(axis=0)].any(axis=1))
        groups.append(np.flatnonzero(before & ~left))
    return sorted(groups, key=len)


def _apart(reach: Mask) -> list[int]:
    """A few sites with no candidate in common."""
    sites, common = [], np.ones(reach.shape[1], dtype=bool)
    while common.any():
        sites.append(int(reach[:, common].sum(axis=1).argmin()))
        common &= reach[sites[-1]]
    return sorted(sites)


def _smallest_cover(reach: Mask, plan: Indices, least: int, p: int, run: Run) -> tuple[Indices, int]:
    """Improve on a cover and on a bound under its size, by HiGHS, until they meet or the cover fits p."""
    import highspy  # Few problems come this far, and the others should not wait for the import.

    count, deadline = reach.shape[1], run.seconds + _GRACE_SECONDS
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("objective_target", p + 0.5)
    columns = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, columns, np.ones(count))
    highs.changeColsIntegrality(count, columns, np.ones(count, dtype=np.uint8))
    for row in reach:
        highs.addRow(1, np.inf, row.sum(), columns[row], np.ones(row.sum()))

    def check(event: highspy.HighsCallbackEvent) -> None:
        # Once p is ruled out, the exact count only adorns the message and is not worth a long wait.
        if run.seconds > deadline and (run.interrupted() or event.data_out.mip_dual_bound > p + 0.01):
            event.interrupt()

    highs.cbMipInterrupt.subscribe(check)
    highs.run()
    found = np.flatnonzero(np.array(highs.getSolution().col_value) > 0.5)
    if len(found) < len(plan) and reach[:, found].any(axis=1).all():
        plan = found
    return plan, math.ceil(max(least, highs.getInfo().mip_dual_bound - 0.001))
