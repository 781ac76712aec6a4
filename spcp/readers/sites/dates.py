"""When each row was reported, as numbers that sort. They are only ever compared within one column."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from spcp.model.arrays import Floats
from spcp.readers import words
from spcp.readers.tables.table import Column, Table

_DATE = re.compile(r"(\d{4}[-/.年]\d{1,2}|\d{1,2}[-/.]\d{1,2}[-/.]\d{2,4})")
_MONTH_LANGUAGES = ("en", "fr", "es", "pt", "id", "tr", "ru", "uk", "ar")


@dataclass(frozen=True)
class Dates:
    """`order` is NaN where there is no date. `if_month_first` is the other reading of 03/04/2031."""

    columns: tuple[Column, ...]
    order: Floats
    if_month_first: Floats | None = None

    def written(self, index: int) -> str:
        return " ".join(column.cells[index] for column in self.columns)


def date_columns(table: Table) -> list[Column]:
    """By their names or by their cells. Nothing is parsed yet."""
    return [
        column
        for column in table.columns
        if len(column.values) > 1 and (_is_called_date(column) or all(map(_DATE.match, column.sample[:10])))
    ]


def read_dates(columns: list[Column]) -> list[Dates]:
    """One for each column that holds dates or rounds, but a year and a month go together."""
    year, month = (
        next((each for each in columns if each.words and each.words <= unit), None)
        for unit in (words.YEAR, words.MONTH)
    )
    found = [_read(column) for column in columns if not (year and month and column in (year, month))]
    if year and month:
        found.append(Dates((year, month), _read(year).order * 100 + _read(month).order))
    return [dates for dates in found if np.isnan(dates.order).mean() < 0.5]


def _is_called_date(column: Column) -> bool:
    """'Litres per day' is not."""
    if column.tag.startswith("#date"):
        return True
    is_measure = column.numeric and not column.words <= words.DATE | words.SERIAL | {"survey", "report"}
    return bool(column.words & words.DATE) and not is_measure


def _read(column: Column) -> Dates:
    parts = {cell: _parts(cell) for cell in column.values}
    unsure = [numbers for numbers, is_ordered in parts.values() if not is_ordered]
    may_be_day_first, may_be_month_first = (all(numbers[at] <= 12 for numbers in unsure) for at in (1, 0))

    def order(day_first: bool) -> Floats:
        sortable = {
            cell: tuple(numbers if is_ordered else [numbers[2], numbers[day_first], numbers[not day_first]])
            for cell, (numbers, is_ordered) in parts.items()
            if numbers
        }
        rank = {numbers: float(at) for at, numbers in enumerate(sorted(set(sortable.values())))}
        return np.array([rank[sortable[cell]] if cell in sortable else np.nan for cell in column.cells])

    is_open = bool(unsure) and may_be_day_first and may_be_month_first
    return Dates((column,), order(may_be_day_first), order(False) if is_open else None)


def _parts(cell: str) -> tuple[list[int], bool]:
    """A date's numbers, and whether they run from the year down. A time of day is dropped."""
    day = re.sub(r"[T\s]\d{1,2}:\d\d.*", "", cell[:60])
    numbers = [int(number) for number in re.findall(r"\d{1,9}", day)]
    named = [_months()[word] for word in words.folded(day).split() if word.isalpha() and word in _months()]
    if named:
        numbers = numbers[::-1] if numbers and numbers[0] < 1000 else numbers
        return [*numbers[:1], named[0], *numbers[1:]], True
    if len(numbers) == 2 and numbers[1] > 1000:
        return numbers[::-1], True
    return numbers, len(numbers) != 3 or numbers[0] > 31


@cache
def _months() -> dict[str, int]:
    from babel.dates import get_month_names

    return {
        words.folded(name): number
        for language in _MONTH_LANGUAGES
        for width in ("abbreviated", "wide")
        for context in ("format", "stand-alone")
        for number, name in get_month_names(width, context, language).items()
    }
