"""A comparison as rows of text and sentences, for the screen and the briefing."""

import math

import numpy as np

from spcp.compare.changes import SiteChange, center_changes, recurring_centers, site_changes
from spcp.compare.comparison import Comparison, Figure, Measure, letter
from spcp.compare.matching import moved_sites
from spcp.model.errors import counted, listed
from spcp.project import Scenario
from spcp.project.equality import same
from spcp.project.phrases import trip, verdict

Rows = list[dict[str, str]]


def figure_text(figure: Figure) -> str:
    """'52.1 km (−3.20 km)', or the reason in place of the change."""
    if figure.value is None:
        return f"– ({figure.unlike})"
    value = percent(figure.value) if figure.unit == "%" else trip(figure.value, figure.unit)
    if figure.change is not None and math.isfinite(figure.change):
        return f"{value} ({change_text(figure.change, figure.unit, figure.value)})"
    return f"{value} ({figure.unlike})" if figure.unlike else value


def change_text(change: float, unit: str, beside: float = 0.0) -> str:
    """With no more decimals than the figure that it stands `beside`, unless that would hide it."""
    if abs(change) < 1e-9:
        return "same"
    if math.isinf(change):
        return "cut off" if change > 0 else "now reached"
    size = f"{max(abs(change) * 100, 0.1):.1f} points" if unit == "%" else trip(abs(change), unit)
    if unit != "%" and beside >= 10 and 0.1 <= abs(change) < 10:
        size = f"{abs(change):.1f} {unit}"
    return ("+" if change > 0 else "−") + size


def percent(share: float) -> str:
    """Never 100% while someone is left out, nor 0% while someone is in."""
    return f"{share:.0%}" if share in (0, 1) else f"{min(max(share, 0.001), 0.999):.1%}"


def measure_title(comparison: Comparison, measure: Measure) -> str:
    if measure != Measure.SHARE:
        return str(measure)
    problems = [each.evaluation.problem for each in comparison.scenarios]
    counts_people = {
        problem.population is not None and bool(problem.population[mask].any())
        for problem in problems
        for mask in problem.strata.values()
        if mask.any()
    }
    who = "people (sites, where no population is known)"
    if len(counts_people) == 1:
        who = "people" if counts_people.pop() else "sites"
    return f"Share of {who} within {comparison.within:,g} {comparison.unit}"


def measure_rows(comparison: Comparison, measure: Measure) -> Rows:
    """A row for each stratum and a column for each scenario, with the change from the first."""
    return [
        {"Stratum": name}
        | dict(zip(comparison.titles, map(figure_text, comparison.figures(name, measure)), strict=True))
        for name in comparison.strata
    ]


def scenario_rows(comparison: Comparison) -> Rows:
    """A row for each scenario, scored under the comparison's weights."""
    return [
        {
            "Scenario": title,
            "Centers": centers_text(scenario),
            "Weighted average worst trip": figure_text(score),
            "For its own inputs": verdict(scenario),
        }
        for title, scenario, score in zip(
            comparison.titles, comparison.scenarios, comparison.scores, strict=True
        )
    ]


def centers_text(scenario: Scenario) -> str:
    existing = len(scenario.evaluation.problem.existing)
    return f"{len(scenario.evaluation.centers):,} new" + (f", {existing:,} existing" if existing else "")


def weights_sentence(comparison: Comparison) -> str:
    weights = listed((f"{name} {weight:g}" for name, weight in comparison.weights.items()), 20)
    return f"Every scenario is scored under the same weights: {weights}."


def difference_notes(comparison: Comparison) -> list[str]:
    """How each scenario's inputs differ from the first's, and what that means for the figures."""
    first, *others = comparison.scenarios
    notes = []
    for title, other in zip(comparison.titles[1:], others, strict=True):
        if not (differences := first.inputs.differences(other.inputs)):
            continue
        note = f"“{title}” differs from A in {listed(differences)}."
        if (unit := other.evaluation.problem.unit) != comparison.unit:
            note += f" Its trips are in {unit} and A's in {comparison.unit}, so they are not compared."
        elif not same(first.inputs.travel, other.inputs.travel):
            note += " Its trips are measured another way, so a change is not down to the centers alone."
        if len(moved := np.flatnonzero(moved_sites(other.inputs.sites, first.inputs.sites))):
            where = listed((other.inputs.sites.labels[row] for row in moved), 3)
            note += f" Same ID but another position, so counted as another site: {where}."
        notes.append(note)
    return notes


def center_change_rows(before: Scenario, after: Scenario) -> Rows:
    changes = center_changes(before, after)
    groups = [
        ("Kept", changes.kept, after),
        ("Added", changes.added, after),
        ("Dropped", changes.dropped, before),
    ]
    return [
        {
            "Centers": f"{what} ({len(rows):,})",
            "Where": listed((scenario.inputs.sites.labels[row] for row in rows), 40) or "none",
        }
        for what, rows, scenario in groups
    ]


def recurring_rows(comparison: Comparison, most: int = 15) -> Rows:
    """The places that more than one scenario chooses."""
    return [
        {
            "Center": found.label,
            "Chosen in": f"{len(found.places)} of {len(comparison.scenarios)}",
            "Scenarios": ", ".join(map(letter, found.places)),
        }
        for found in recurring_centers(comparison.scenarios)[:most]
        if len(found.places) > 1
    ]


def site_change_rows(before: Scenario, after: Scenario, most: int = 8) -> tuple[Rows, Rows]:
    """The sites that gain most, and those that lose most."""
    gains, losses = site_changes(before, after)
    return [_site_row(after, site) for site in gains[:most]], [
        _site_row(after, site) for site in losses[:most]
    ]


def site_change_sentence(before: Scenario, after: Scenario) -> str:
    if before.evaluation.problem.unit != after.evaluation.problem.unit:
        return "The trips are in different units, so no site is said to gain or lose."
    gains, losses = site_changes(before, after)
    return f"The trip is shorter for {counted(len(gains), 'site')} and longer for {len(losses):,}."


def _site_row(after: Scenario, site: SiteChange) -> dict[str, str]:
    sites, unit = after.inputs.sites, after.evaluation.problem.unit
    row = {"Site": sites.labels[site.row]}
    if sites.population is not None:
        people = sites.population[site.row]
        row["People"] = "unknown" if math.isnan(people) else f"{people:,.0f}"
    return row | {
        "Before": trip(site.before, unit),
        "After": trip(site.after, unit),
        "Change": change_text(site.after - site.before, unit, site.after),
    }
