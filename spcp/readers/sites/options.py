"""Every stratum that a table could give, for the planner to pick from."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from enum import StrEnum
from functools import cached_property, partial

import numpy as np

from spcp.model.arrays import Mask
from spcp.model.sites import MAX_STRATA
from spcp.readers import words
from spcp.readers.numbers import is_missing, parse_number
from spcp.readers.sites.choices import EVERY_COLUMN, Choices
from spcp.readers.tables.table import Column

MAX_CATEGORIES = 60
_LIST_MARK = re.compile(r"\s*[;|,+\n،]\s*(?![^()]*\))")
_CODES = re.compile(r"[a-z0-9_]+( [a-z0-9_]+)*")
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d\d:\d\d")


class Basis(StrEnum):
    YES_NO = "yes/no"
    COUNT = "head count"
    CATEGORY = "category"
    ALL = "all sites"


@dataclass(frozen=True, eq=False)
class Option:
    """`key` picks it in `Choices.strata`; `group` picks all the values of its column or pool."""

    key: str
    name: str
    basis: Basis
    members: Callable[[], Mask] = field(repr=False)
    group: str = ""
    columns: tuple[Column, ...] = field(default=(), repr=False)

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
            if any(words.yes_or_no(value) is False and not value[0].isdigit() for value in column.values):
                members = partial(column.holding, [v for v in column.values if words.yes_or_no(v) is False])
                key = f"{column.name}=no"
                options.append(Option(key, f"{column.name}: no", Basis.YES_NO, members, "", (column,)))
        elif bases[column] is Basis.COUNT:
            members = partial(_reaching, column, threshold(column, choices), choices.decimal)
            options.append(Option(column.name, column.name, Basis.COUNT, members, "", (column,)))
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
        for cell, parts in _split(column):
            for part in parts:
                same = words.folded(part) if part.rstrip(".").replace(" ", "").isalpha() else part.casefold()
                spellings[same][part] += column.values[cell]
                cells[same].append(cell)
    held = {spellings[same].most_common(1)[0][0]: each for same, each in cells.items()}
    return [
        Option(f"{group}={name}", name, Basis.CATEGORY, partial(_any, columns, each), group, tuple(columns))
        for name, each in held.items()
    ]


def names_strata(column: Column) -> bool:
    return bool(column.words & words.STRATUM) or column.tag.startswith(("#sector", "#need"))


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
    parts = {part for _, each in _split(column) for part in each}
    if names_strata(column):
        return Basis.CATEGORY if len(parts) <= 5 * MAX_STRATA else None
    return Basis.CATEGORY if len(parts) <= MAX_CATEGORIES and len(parts) < values.total() else None


def _split(column: Column) -> Iterator[tuple[str, list[str]]]:
    """A cell is a list only if its parts recur in other cells: 'Yes, but far' is one answer."""
    cells = list(column.values)
    ways = [[_LIST_MARK.split(cell) for cell in cells], [re.split(r"\s*/\s*", cell) for cell in cells]]
    spaced = {word for cell in cells for word in cell.casefold().split()}
    alone = len(spaced & {cell.casefold() for cell in cells}) >= len(spaced) / 2
    if all(_CODES.fullmatch(cell) for cell in cells) or (
        names_strata(column) and (alone or spaced <= words.NEED)
    ):
        ways.append([cell.split() for cell in cells])
    for lists in ways:
        seen: dict[str, int] = defaultdict(int)
        for parts in lists:
            for part in set(parts):
                seen[part.casefold()] += 1
        listed = {part.casefold() for parts in lists if len(parts) > 1 for part in parts}
        recurring = sum(seen[part] > 1 for part in listed)
        marked = lists is ways[0] and (names_strata(column) or any(re.search("[;|]", c) for c in cells))
        if listed and (marked or listed <= words.NEED or recurring > 0.6 * len(listed)):
            kept = ([part for part in parts if not is_missing(part)] for parts in lists)
            return zip(cells, kept, strict=True)
    return ((cell, [cell]) for cell in cells)


def _has_own_columns(column: Column, columns: Sequence[Column]) -> bool:
    """Kobo writes a multi-select both as one cell and as a 0/1 column for each choice."""
    return sum(other.name.startswith(f"{column.name}/") for other in columns) > 1


def _ranked(columns: list[Column]) -> list[list[Column]]:
    """Neighbouring columns whose names differ by a rank, typing slips aside, and that share values."""
    runs: list[list[Column]] = []
    for column in columns:
        if not column.words & words.RANK or column.words & words.AREA:
            continue
        last = runs[-1][-1] if runs else None
        if (
            last
            and SequenceMatcher(None, _unranked(last), _unranked(column)).ratio() > 0.9
            and set(last.values) & set(column.values)
        ):
            runs[-1].append(column)
        else:
            runs.append([column])
    return [run for run in runs if len(run) > 1]


def _unranked(column: Column) -> str:
    return " ".join(word for word in words.tokens(column.name) if word not in words.RANK - {"a"})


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
