"""What a briefing says of a scenario beyond the screen's own words, for readers who never saw the app."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from spcp.model import Sites, Status
from spcp.model.errors import counted, listed
from spcp.project import Scenario
from spcp.project.phrases import INDEPENDENT_SITES, percent, score, trip, verdict, verdict_reason
from spcp.project.summary import caveats, center_rows
from spcp.project.uncertain.chances import describe_chances

Rows = list[dict[str, str]]

_MOST_NAMED = 10
_MOST_LEFT_OUT_ROWS = 20
_MOST_LEFT_OUT_COLUMNS = 5
_MOST_ROW_RANGES = 60
_LONGEST_CELL = 60


@dataclass(frozen=True)
class Proof:
    is_optimal: bool
    verdict: str
    reason: str
    standing: str


@dataclass(frozen=True)
class LeftOutRows:
    """`reasons` accounts for all `count` rows; `rows` spells out the first of them."""

    count: int
    reasons: Rows
    rows: Rows


def proposal(scenario: Scenario) -> str:
    sites, plan = scenario.inputs.sites, scenario.evaluation
    sentence = f"Open {counted(len(plan.centers), 'new center')}" if plan.centers else "Open no new center"
    if existing := len(plan.problem.existing):
        sentence += f", beside the {existing:,} that {'is' if existing == 1 else 'are'} already open"
    if not 0 < len(plan.centers) <= _MOST_NAMED:
        return f"{sentence}."
    # Place names repeat, and then only the ID says which is meant.
    names = [
        sites.names[row]
        if sites.names[row] and sites.names.count(sites.names[row]) == 1
        else sites.labels[row]
        for row in plan.centers
    ]
    return f"{sentence}: {listed(names, _MOST_NAMED)}."


def reach(scenario: Scenario) -> str:
    sites, plan = scenario.inputs.sites, scenario.evaluation
    reached = sites.served & (plan.assignments >= 0)
    if not reached.any():
        return "No site can reach a center."
    people = 0 if sites.population is None else round(np.nansum(sites.population[reached]))
    who = counted(int(reached.sum()), "site") + (
        f" with {counted(people, 'person', 'people')}" if people else ""
    )
    return f"The plan serves {who}. The longest trip is {trip(plan.trips[reached].max(), plan.problem.unit)}."


def warnings(scenario: Scenario) -> list[str]:
    """Who the plan does not serve, which belongs on the first page."""
    sites, plan = scenario.inputs.sites, scenario.evaluation
    lines = []
    if len(cut_off := np.flatnonzero(sites.served & (plan.assignments < 0))):
        where = listed(sites.labels[row] for row in cut_off)
        lines.append(f"No way through to any center for {counted(len(cut_off), 'site')}: {where}.")
    if sites.located.any() and (unplaced := int((~sites.located).sum())):
        lines.append(
            f"In the figures, but with no position and so not on the map: {counted(unplaced, 'site')}."
        )
    return lines + caveats(scenario)


def proof(scenario: Scenario) -> Proof:
    unit = scenario.inputs.travel.unit
    standing = f"Score: {score(scenario.evaluation.objective, unit)}."
    if scenario.uncertainty:
        # Its verdict has the figure that it was made for, and the strata's score is not that.
        standing = ""
    elif scenario.status is not None and scenario.status != Status.OPTIMAL and scenario.bound > 0:
        standing += f" A better plan may exist, but none scores below {score(scenario.bound, unit)}."
    elif scenario.status != Status.OPTIMAL:
        standing += " A better plan may exist, and it is not known how much better."
    return Proof(scenario.status == Status.OPTIMAL, verdict(scenario), verdict_reason(scenario), standing)


def assumptions(scenario: Scenario) -> list[str]:
    sites, problem = scenario.inputs.sites, scenario.evaluation.problem
    places = f"A new center could open at {counted(len(problem.allowed), 'place')}"
    places += f"; {len(problem.forbidden):,} more were ruled out." if problem.forbidden else "."
    if problem.existing:
        places += f" Kept open: {counted(len(problem.existing), 'existing center')}."
    people = (
        "No populations were given, so each site counts the same in an average."
        if sites.population is None
        else "A small site's worst trip counts as much as a large one's. Averages are by population."
    )
    return [
        scenario.inputs.travel.describe(),
        _demand(scenario),
        places,
        "Each site goes to its nearest center, and a center can meet every need for any number of people.",
        people,
        *([] if sites.left_out else ["Rows left out: none."]),
    ]


def _demand(scenario: Scenario) -> str:
    if scenario.uncertainty and (disasters := scenario.uncertainty.disasters):
        named = listed((f"{hit.name} ({percent(hit.probability)})" for hit in disasters.footprints), 20)
        return f"At most one of these disasters happens, and only its sites need help: {named}."
    if scenario.uncertainty:
        return f"{describe_chances(scenario.inputs.sites)} {INDEPENDENT_SITES}"
    weights = scenario.evaluation.problem.weights
    named = listed((f"{name} (weight {weight:g})" for name, weight in weights.items()), 20)
    if len(weights) == 1:
        return f"The only stratum is {named}."
    idle = " A stratum of weight 0 is reported, but does not steer the plan." if 0 in weights.values() else ""
    return f"The strata are {named}.{idle}"


def placed_center_rows(scenario: Scenario) -> Rows:
    sites, rows = scenario.inputs.sites, center_rows(scenario)
    centers = list(scenario.evaluation.open_centers)
    if sites.located[centers].any():
        for row, center in zip(rows, centers, strict=True):
            position = f"{sites.lat[center]:.5f}, {sites.lon[center]:.5f}"
            row["Latitude, longitude"] = position if sites.located[center] else "unknown"
    return rows


def load_rows(scenario: Scenario) -> Rows:
    """What each center serves of each stratum; nothing where that only repeats its totals."""
    sites, plan = scenario.inputs.sites, scenario.evaluation
    if len(sites.strata) < 2:
        return []
    rows = []
    for center in plan.open_centers:
        # No stratum has a blank name, so this heading cannot clash with one.
        row = {"": sites.labels[center]}
        for name, mask in sites.strata.items():
            served = mask & (plan.assignments == center)
            row[name] = f"{served.sum():,}"
            if sites.population is not None and served.any():
                row[name] += f" ({np.nansum(sites.population[served]):,.0f})"
        rows.append(row)
    return rows


def left_out(sites: Sites) -> LeftOutRows:
    """Only the cells that say which place a row is: the file's other columns may be private."""
    by_reason = defaultdict(list)
    for each in sites.left_out:
        by_reason[str(each.why)].append(each.row)
    reasons = [
        {"Why": reason, "Count": f"{len(rows):,}", "Rows of the file": _ranges(sorted(rows))}
        for reason, rows in by_reason.items()
    ]
    shown = sites.left_out[:_MOST_LEFT_OUT_ROWS]
    filled = dict.fromkeys(name for each in shown for name, cell in each.cells.items() if cell)
    names = [name for name in filled if name not in sites.extra and name not in sites.strata]
    rows = [
        {"Row of the file": str(each.row)}
        | {name: _shortened(each.cells.get(name, "")) for name in names[:_MOST_LEFT_OUT_COLUMNS]}
        | {"Why it is left out": str(each.why)}
        for each in shown
    ]
    return LeftOutRows(len(sites.left_out), reasons, rows)


def _ranges(rows: Sequence[int]) -> str:
    """'4, 7–9 and 12'."""
    runs = [[row for _, row in run] for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0])]
    words = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_MOST_ROW_RANGES]]
    if rest := sum(map(len, runs[_MOST_ROW_RANGES:])):
        words.append(f"{rest:,} more")
    return listed(words, len(words))


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + "…"
