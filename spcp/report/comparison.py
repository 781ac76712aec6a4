"""Scenarios beside each other, as tables and sentences."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import numpy as np

from spcp.compare.changes import recurring_centers
from spcp.compare.comparison import Comparison, Measure, letter
from spcp.compare.matching import moved_sites
from spcp.project import Scenario
from spcp.project.equality import same
from spcp.report.differences import compared_text
from spcp.report.parts import Cell, Column, Table
from spcp.report.plan import verdict
from spcp.report.tables import STRATUM
from spcp.report.worst_trip import AVERAGE_WORST_TRIP
from spcp.text import Exact, Joined, Names, Shown, Text, msg

Said = TypeVar("Said")

MEASURE_NAMES = {
    Measure.WORST: msg("Worst trip"),
    Measure.AVERAGE: msg("Average trip"),
    Measure.SHARE: msg("Share within reach"),
}
_SCENARIO_COLUMNS = (
    Column("scenario", msg("Scenario"), is_figure=False),
    Column("centers", msg("Centers"), is_figure=False),
    Column("score", AVERAGE_WORST_TRIP),
    Column("verdict", msg("For its own inputs"), is_figure=False),
)
_RECURRING_COLUMNS = (
    Column("center", msg("Center"), is_figure=False),
    Column("times", msg("Chosen in"), is_figure=False),
    Column("scenarios", msg("Scenarios"), is_figure=False),
)


def titles(comparison: Comparison) -> list[Text]:
    """'A: name', distinct even where names are not."""
    return [lettered(letter(place), each.name) for place, each in enumerate(comparison.scenarios)]


def lettered(letters: Shown, text: Shown) -> Text:
    return msg("{letters}: {text}", letters=letters, text=text)


def measure_title(comparison: Comparison, measure: Measure) -> Text:
    if measure != Measure.SHARE:
        return MEASURE_NAMES[measure]
    problems = [each.evaluation.problem for each in comparison.scenarios]
    counts_people = {
        problem.population is not None and bool(problem.population[mask].any())
        for problem in problems
        for mask in problem.strata.values()
        if mask.any()
    }
    if len(counts_people) > 1:
        title = msg("Share of people (sites, where no population is known) within {reach}")
    else:
        title = (
            msg("Share of people within {reach}")
            if counts_people.pop()
            else msg("Share of sites within {reach}")
        )
    return title.filled(reach=Exact(comparison.within, comparison.unit))


def measure_table(comparison: Comparison, measure: Measure) -> Table:
    """A row for each stratum and a column for each scenario, with the change from the first."""
    columns = [Column(letter(place), title) for place, title in enumerate(titles(comparison))]
    rows: list[dict[str, Cell]] = [
        {"stratum": name}
        | {letter(place): compared_text(each) for place, each in enumerate(comparison.figures(name, measure))}
        for name in comparison.strata
    ]
    return Table.of([STRATUM, *columns], rows)


def scenarios_table(comparison: Comparison) -> Table:
    """A row for each scenario, scored under the comparison's weights."""
    each = zip(titles(comparison), comparison.scenarios, comparison.scores, strict=True)
    return Table.of(
        _SCENARIO_COLUMNS,
        (
            {
                "scenario": title,
                "centers": centers_text(plan),
                "score": compared_text(score),
                "verdict": verdict(plan),
            }
            for title, plan, score in each
        ),
    )


def centers_text(scenario: Scenario) -> Text:
    new, existing = len(scenario.evaluation.centers), len(scenario.evaluation.problem.existing)
    if existing:
        return msg("{new} new, {existing} existing", new=new, existing=existing)
    return msg("{new} new", new=new)


def weights_text(weights: Iterable[tuple[str, float]], most: int) -> Text:
    return Names((msg("{stratum} {weight}", stratum=name, weight=weight) for name, weight in weights), most)


def weights_sentence(comparison: Comparison) -> Text:
    weights = weights_text(comparison.weights.items(), 20)
    return msg("Every scenario is scored under the same weights: {weights}.", weights=weights)


def difference_notes(comparison: Comparison) -> list[Text]:
    """How each scenario's inputs differ from the first's, and what that means for the figures."""
    first, *others = comparison.scenarios
    notes: list[Text] = []
    for title, other in zip(titles(comparison)[1:], others, strict=True):
        if differences := first.inputs.differences(other.inputs):
            differs = msg(
                "“{scenario}” differs from A in {changes}.", scenario=title, changes=Names(differences)
            )
            notes.append(Joined(differs, _other_travel(first, other), _moved(first, other)))
    return notes


def _other_travel(first: Scenario, other: Scenario) -> Text | None:
    ours, theirs = first.inputs.travel, other.inputs.travel
    if ours.unit != theirs.unit:
        return msg(
            "Its trips are in {unit} and A's in {first_unit}, so they are not compared.",
            unit=theirs.unit,
            first_unit=ours.unit,
        )
    if not same(ours, theirs):
        return msg("Its trips are measured another way, so a change is not down to the centers alone.")
    return None


def _moved(first: Scenario, other: Scenario) -> Text | None:
    if not len(moved := np.flatnonzero(moved_sites(other.inputs.sites, first.inputs.sites))):
        return None
    sites = Names((other.inputs.sites.labels[row] for row in moved), 3)
    return msg("Same ID but another position, so counted as another site: {sites}.", sites=sites)


def recurring_table(comparison: Comparison, most: int = 15) -> Table:
    """The places that more than one scenario chooses."""
    return Table.of(
        _RECURRING_COLUMNS,
        (
            {
                "center": found.label,
                "times": msg("{some} of {all}", some=len(found.places), all=len(comparison.scenarios)),
                "scenarios": ", ".join(map(letter, found.places)),
            }
            for found in recurring_centers(comparison.scenarios)[:most]
            if len(found.places) > 1
        ),
    )


def grouped(said: Sequence[Sequence[Said]]) -> list[tuple[Names | None, Said]]:
    """Each thing said of some scenario once, with the letters of those it holds for; None if for all."""
    in_order: list[Said] = []
    for position in range(max(map(len, said))):
        for items in said:
            if position < len(items) and items[position] not in in_order:
                in_order.append(items[position])
    holders = [[letter(place) for place, items in enumerate(said) if item in items] for item in in_order]
    return [
        (None if len(letters) == len(said) else Names(letters, len(letters)), item)
        for letters, item in zip(holders, in_order, strict=True)
    ]


def said_once(scenarios: Sequence[Said], say: Callable[[Said], Iterable[Shown | None]]) -> list[Shown]:
    lines = grouped([[line for line in say(each) if line] for each in scenarios])
    return [lettered(letters, line) if letters else line for letters, line in lines]
