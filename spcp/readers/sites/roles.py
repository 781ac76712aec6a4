"""Which columns hold the ID, the name, the population and the status, and what they say."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spcp.model import SiteStatus
from spcp.model.arrays import Floats
from spcp.model.errors import counted, listed
from spcp.readers import words
from spcp.readers.findings import Answer, Findings, in_rows, quoted
from spcp.readers.numbers import is_ambiguous, is_missing
from spcp.readers.sites.choices import NONE, Choices
from spcp.readers.tables.table import Column, Table

_FILLER = frozenset(["of", "the", "de", "du", "la", "del", "do", "da", "p", "unique", "en", "all"])


@dataclass(frozen=True)
class Roles:
    id: Column | None
    name: Column | None
    population: Column | None
    status: Column | None


def choose_roles(table: Table, taken: list[str], places: int, choices: Choices) -> Roles:
    """`places` is the number of different positions, which an ID or a name should come near."""
    given = {role: getattr(choices, role) for role in ("status", "id", "name", "population")}
    chosen = {role: table.column(name) if name else None for role, name in given.items()}
    scores: dict[str, Callable[[Column], float]] = {
        "status": _as_status,
        "id": lambda column: _as_id(column, places),
        "name": lambda column: _as_name(column, places),
        "population": _as_population,
    }
    for role, score in scores.items():
        if given[role] is None:
            free = [each for each in table.columns if each.name not in taken and each not in chosen.values()]
            best = max(free, key=score, default=None)
            chosen[role] = best if best and score(best) > 0 else None
    if table.header_row == 0 and given["id"] is None:
        first = table.columns[0]
        if first.name not in taken and first not in chosen.values() and len(set(first.cells)) == len(table):
            chosen["id"] = first
    return Roles(**chosen)


def _own_words(column: Column) -> frozenset[str]:
    """Without question numbers, which a survey puts before its labels, and small words."""
    return frozenset(word for word in column.words - _FILLER if not word.isdigit() and len(word) > 1)


def _variety(column: Column, places: int) -> float:
    return min(1.0, len(set(column.cells) - {""}) / max(places, 1))


def _as_id(column: Column, places: int) -> float:
    own = _own_words(column)
    tagged = "+code" in column.tag and not column.tag.startswith(("#adm", "#country"))
    if not tagged and (not column.words & (words.ID | words.SERIAL) or own & words.NOT_THE_SITE):
        return 0
    if column.name.casefold() == "id":
        # ArcGIS gives every new layer an Id column of zeros.
        return 5 if any(column.cells) and (set(column.cells) != {"0"} or places == 1) else 0
    if _variety(column, places) < 0.8:
        return 0
    if column.name.startswith(("_", "@")) or not (tagged or own & words.ID):
        return 1 if own <= words.ID | words.SERIAL | words.PLACE else 0
    return 2 + (tagged or own <= words.ID | words.PLACE) + _variety(column, places)


def _as_name(column: Column, places: int) -> float:
    own = _own_words(column)
    if own & words.NAME and own <= words.NAME | words.PLACE and column.values:
        rank = 0 if column.numeric and "nombre" in own else 4 - 0.5 * (own <= {"label", "title"})
    elif column.numeric or own & (words.ID | words.SERIAL | words.BOOKKEEPING):
        rank = 0
    elif own & words.NOT_THE_SITE or column.tag.startswith(("#adm", "#country")):
        rank = 0.5 if own & (words.NAME | words.AREA) and _variety(column, places) > 0.9 else 0
    elif (own and own <= words.PLACE) or "+name" in column.tag:
        rank = 3
    elif own & words.NAME or (own & words.PLACE and len(own) <= 2):
        rank = 2 if _variety(column, places) > 0.3 else 0
    else:
        wordy = all(len(cell) < 60 and cell[0].isalpha() for cell in column.sample)
        digits = sum(any(map(str.isdigit, cell)) for cell in column.sample) > len(column.sample) / 2
        plain = wordy and not own & (words.STRATUM | words.NEED) and len(column.sample) > 2
        rank = 1 - 0.5 * digits if plain and _variety(column, places) > 0.8 else 0
    return rank and rank + 1.5 * round(_variety(column, places), 1)


def _as_population(column: Column) -> float:
    own = _own_words(column)
    named = own & words.POPULATION or column.tag.split("+")[0] in ("#population", "#affected", "#inneed")
    if (
        not named
        or own & (words.SUBGROUP | words.HOUSEHOLDS | words.RATE | words.LABEL | words.SECTOR)
        or not column.numeric
    ):
        return 0
    rest = own - words.POPULATION - words.TOTAL - words.PLACE - {"number", "nombre", "numero", "nb", "عدد"}
    if rest and (len(rest) > 3 or set(column.values) <= {"0", "1"}):
        return 0
    year = max((int(word) for word in column.words if len(word) == 4 and word.isdecimal()), default=0)
    return 1 + 2 * (not rest) + bool(own & words.TOTAL) - len(rest) / 10 + year / 1e6


def _as_status(column: Column) -> float:
    if words.STATUSES.get(words.folded(column.name)) and words.folded(column.name) not in ("new", "fixed"):
        return 1 if column.values and None not in map(words.yes_or_no, column.sample) else 0
    if not column.values or len(column.values) > 12:
        return 0
    said = [words.STATUSES.get(words.folded(value)) for value in column.values]
    if bool(column.words) and column.words <= words.STATUS:
        return 3 if set(said) & {SiteStatus.EXISTING, SiteStatus.FORBIDDEN} or all(said) else 0
    # In a displacement survey, 'new' and 'existing' are said of the site and not of a center.
    telling = {words.folded(value) for value in column.values} - {"new", "nouveau", "nuevo", "novo"}
    return 2 if all(said) and len({words.STATUSES[value] for value in telling}) > 1 else 0


def read_status(table: Table, column: Column | None, findings: Findings) -> list[SiteStatus]:
    if column is None:
        return [SiteStatus.CANDIDATE] * len(table)
    meaning = {value: words.STATUSES.get(words.folded(value)) for value in column.values}
    if when_yes := words.STATUSES.get(words.folded(column.name)):
        when_no = SiteStatus.FORBIDDEN if when_yes is SiteStatus.CANDIDATE else SiteStatus.CANDIDATE
        answers = {True: when_yes, False: when_no, None: None}
        meaning = {value: answers[words.yes_or_no(value)] for value in column.values}
    if unknown := [value for value, status in meaning.items() if status is None]:
        rows = table.rows[column.holding(unknown)]
        findings.warn(
            "unknown_status",
            f"{quoted([column.name])} holds {quoted(unknown)} in {in_rows(rows)}, read as candidate. "
            "Write existing, candidate or forbidden.",
            rows,
        )
    status = [meaning.get(cell) or SiteStatus.CANDIDATE for cell in column.cells]
    marked = [
        f"{counted(status.count(kind), 'row')} as {what}"
        for kind, what in ((SiteStatus.EXISTING, "an existing center"), (SiteStatus.FORBIDDEN, "forbidden"))
        if kind in status
    ]
    if marked:
        ignore = Answer("Ignore this column", {"status": NONE})
        findings.note("status", f"{quoted([column.name])} marks {listed(marked)}.", (), ignore)
    return status


def read_counts(table: Table, column: Column, decimal: str | None, fate: str, findings: Findings) -> Floats:
    """Numbers of people; NaN where the cell is blank or, with a finding, anything else."""
    values = column.counts(decimal)
    values[values < 0] = np.nan
    faulty = [index for index in np.flatnonzero(np.isnan(values)) if not is_missing(column.cells[index])]
    if faulty:
        findings.warn(
            "not_a_count",
            f"{quoted([column.name])} holds {quoted(dict.fromkeys(column.cells[i] for i in faulty), 4)} in "
            f"{in_rows(table.rows[faulty])}, which is no number of people and was read as {fate}.",
            table.rows[faulty],
        )
    grouped = next((cell for cell in column.values if is_ambiguous(cell)), None)
    if grouped and not decimal and (value := values[column.cells.index(grouped)]) >= 1000:
        message = f"In {quoted([column.name])}, {grouped} was read as {value:.0f}."
        findings.note("thousands", message, choice="decimal")
    return values
