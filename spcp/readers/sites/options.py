"""Every stratum that a table could give, for the planner to pick from."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from enum import StrEnum
from functools import cached_property, partial

import numpy as np

from spcp.model.arrays import Floats, Mask
from spcp.model.sites import MAX_STRATA
from spcp.readers import words
from spcp.readers.numbers import parse_number
from spcp.readers.sites.choices import EVERY_COLUMN, Choices
from spcp.readers.sites.lists import names_strata, split_cells
from spcp.readers.tables.table import Column

MAX_CATEGORIES = 60
_MOST_BETWEEN_RANKS = 12  # follow-up questions, such as why the first need is unmet
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d\d:\d\d")


class Basis(StrEnum):
    YES_NO = "yes/no"
    COUNT = "head count"
    CATEGORY = "category"
    ALL = "all sites"


@dataclass(frozen=True, eq=False)
class Option:
    """`key` picks it in `Choices.strata`; `group` picks all the values of its column or pool.

    `counts` are the numbers that it was made from, which stand in the column `counted_in`.
    """

    key: str
    name: str
    basis: Basis
    members: Callable[[], Mask] = field(repr=False)
    group: str = ""
    columns: tuple[Column, ...] = field(default=(), repr=False)
    counts: Callable[[], Floats] | None = field(default=None, repr=False)
    counted_in: Column | None = field(default=None, repr=False)

    @property
    def is_whole_column(self) -> bool:
        """Yes in a yes/no column or a number in a column of counts, as against one answer among several."""
        return self.basis in (Basis.YES_NO, Basis.COUNT) and self.key == self.columns[0].name

    @cached_property
    def count(self) -> int:
        return int(self.members().sum())


def column_options(columns: Sequence[Column], pool: Sequence[Column], choices: Choices) -> list[Option]:
    """In the file's order, pools first. Members are by row."""
    bases = {column: _basis(column) for column in columns}
    categories = [column for column in columns if bases[column] is Basis.CATEGORY]
    options: list[Option] = []
    for pooled in [pool] if pool else _ranked(categories):
        options += category_options(_pool_name(pooled), pooled)
    for column in columns:
        if bases[column] is Basis.YES_NO:
            members = partial(column.holding, [value for value in column.values if words.yes_or_no(value)])
            options.append(Option(column.name, column.name, Basis.YES_NO, members, "", (column,)))
            # 'No access to water' is as often the need as 'yes' is.
            noes = [value for value in column.values if words.yes_or_no(value) is False]
            if any(not value[0].isdigit() or column.words & words.HAVING for value in noes):
                members = partial(column.holding, noes)
                key = f"{column.name}=no"
                options.append(Option(key, f"{column.name}: no", Basis.YES_NO, members, "", (column,)))
        elif bases[column] is Basis.COUNT:
            members = partial(_reaching, column, threshold(column, choices), choices.decimal)
            counts = partial(column.counts, choices.decimal)
            options.append(
                Option(column.name, column.name, Basis.COUNT, members, "", (column,), counts, column)
            )
        elif bases[column] is Basis.CATEGORY and not _has_own_columns(column, columns):
            options += category_options(column.name, [column])
    return options


def threshold(column: Column, choices: Choices) -> float | None:
    for name, least in choices.at_least.items():
        if name.casefold() == column.name.casefold():
            return least
    return choices.at_least.get(EVERY_COLUMN)


def category_options(group: str, columns: Sequence[Column]) -> list[Option]:
    """One for each value, whatever its case or accents; a cell may list several."""
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    cells: dict[str, list[str]] = defaultdict(list)
    for column in columns:
        for cell, parts in split_cells(column).items():
            for part in parts:
                same = words.folded(part) if part.rstrip(".").replace(" ", "").isalpha() else part.casefold()
                spellings[same][part] += column.values[cell]
                cells[same].append(cell)
    held = {spellings[same].most_common(1)[0][0]: each for same, each in cells.items()}
    return [
        Option(f"{group}={name}", name, Basis.CATEGORY, partial(_any, columns, each), group, tuple(columns))
        for name, each in held.items()
    ]


def _basis(column: Column) -> Basis | None:
    values = column.values
    if not values:
        return Basis.YES_NO if column.words and column.words <= words.NEED else None
    if len(values) <= 12:
        answers = {value: words.yes_or_no(value) for value in values}
        said = sum(times for value, times in values.items() if answers[value] is not None)
        counts = column.numeric and any(parse_number(value) > 1 for value in values)
        # Single letters are answers only among answers: S and N are also south and north.
        letters = all(len(value) == 1 and value.isalpha() for value in values) and None in answers.values()
        if said >= 0.6 * values.total() and not counts and not letters:
            return Basis.YES_NO
    if column.numeric:
        if column.words and column.words <= words.STRATUM and len(values) <= MAX_CATEGORIES:
            return Basis.CATEGORY
        negative = sum(cell.startswith("-") for cell in column.sample)
        return None if negative > max(1, len(column.sample) / 10) else Basis.COUNT
    if (
        any(_DATE.match(cell) for cell in column.sample[:5])
        or len(values) > 2_000
        or max(map(len, values)) > 2_000
    ):
        return None
    parts = {part for each in split_cells(column).values() for part in each}
    if names_strata(column):
        return Basis.CATEGORY if len(parts) <= 5 * MAX_STRATA else None
    return Basis.CATEGORY if len(parts) <= MAX_CATEGORIES and len(parts) < values.total() else None


def _has_own_columns(column: Column, columns: Sequence[Column]) -> bool:
    """Kobo writes a multi-select both as one cell and as a 0/1 column for each choice."""
    return sum(other.name.startswith(f"{column.name}/") for other in columns) > 1


def _ranked(columns: list[Column]) -> list[list[Column]]:
    """Columns whose names differ by a rank, typing slips aside, and that share values."""
    runs: list[list[Column]] = []
    for column in columns:
        if not column.words & words.RANK or column.words & words.AREA:
            continue
        for run in reversed(runs[-_MOST_BETWEEN_RANKS:]):
            is_alike = SequenceMatcher(None, _unranked(run[-1]), _unranked(column)).ratio() > 0.9
            if is_alike and any(each.values.keys() & column.values.keys() for each in run):
                run.append(column)
                break
        else:
            runs.append([column])
    return [run for run in runs if len(run) > 1]


def _unranked(column: Column) -> str:
    return " ".join(word.lower() for word in words.tokens(column.name) if word not in words.RANK - {"a"})


def _pool_name(columns: Sequence[Column]) -> str:
    stems = [_unranked(column) for column in columns]
    return f"{max(reversed(stems), key=stems.count)} (pooled)"


def _any(columns: Sequence[Column], cells: list[str]) -> Mask:
    return np.any([column.holding(cells) for column in columns], axis=0)


def _reaching(column: Column, least: float | None, decimal: str | None) -> Mask:
    counts = column.counts(decimal)
    said_yes = column.holding(
        cell for cell in column.values if not cell[0].isdigit() and words.yes_or_no(cell)
    )
    return (counts > 0) | said_yes if least is None else counts >= least
