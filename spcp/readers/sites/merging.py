"""Rows to sites. They are the same, except in a table with one row per site and stratum."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from spcp.model.arrays import Floats, Indices, Mask
from spcp.readers import words
from spcp.readers.findings import Answer, Findings, quoted
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.lists import names_strata
from spcp.readers.sites.options import Basis, Option
from spcp.readers.tables.table import Column
from spcp.text import Joined, msg, plural


@dataclass(frozen=True)
class Merge:
    """Row i belongs to site `site[i]`, whose first row is `first[site[i]]`."""

    site: Indices
    first: Indices
    column: str | None = None  # names each row's stratum
    amount: Option | None = None  # says whether the row's stratum applies

    @property
    def merges(self) -> bool:
        return len(self.first) < len(self.site)

    def any(self, rows: Mask) -> Mask:
        return np.bincount(self.site[rows], minlength=len(self.first)) > 0

    def largest(self, values: Floats) -> Floats:
        result = np.full(len(self.first), np.nan)
        np.fmax.at(result, self.site, values)
        return result

    def texts(self, cells: tuple[str, ...]) -> tuple[str, ...]:
        if not self.merges:
            return cells
        held: dict[int, dict[str, None]] = defaultdict(dict)
        for site, cell in zip(self.site.tolist(), cells, strict=True):
            held[site][cell] = None
        return tuple("; ".join(filter(None, each)) for each in held.values())

    def by_site(self, option: Option) -> Option:
        if not self.merges:
            return option
        counted = self.amount if self.amount and option.group == self.column else option
        return replace(
            option,
            members=partial(self._members, option),
            counts=counted.counts and partial(self._counts, option, counted.counts),
            counted_in=counted.counted_in,
        )

    def of_stratum(self, option: Option, values: Floats) -> Floats:
        """By site, from the rows that name `option` where each row names its stratum. Members are by row."""
        return self.largest(
            np.where(option.members(), values, np.nan) if option.group == self.column else values
        )

    def _counts(self, option: Option, counts: Callable[[], Floats]) -> Floats:
        return self.of_stratum(option, counts())

    def _members(self, option: Option) -> Mask:
        applies = self.amount.members() if self.amount and option.group == self.column else True
        return self.any(option.members() & applies)


def find_merge(
    key: Column | None,
    lat: Floats,
    lon: Floats,
    options: Sequence[Option],
    choices: Choices,
    findings: Findings,
) -> Merge:
    """Rows are one site only if they agree on the ID (or else the name) and on the position."""
    count = len(lat)
    apart = Merge(np.arange(count), np.arange(count))
    if choices.merge_rows is False or (len(set(key.cells)) == count if key else np.isnan(lat).all()):
        return apart
    sites: dict[tuple[str, complex], int] = {}
    places = np.nan_to_num(lat + 1j * lon).tolist()
    keys = zip(key.cells if key else [""] * count, places, strict=True)
    site = np.array([sites.setdefault(each, len(sites)) for each in keys], dtype=np.intp)
    repeats = count - len(sites)
    if not repeats:
        return apart
    categories = {each.columns[0] for each in options if each.basis is Basis.CATEGORY}
    telling = [
        column
        for column in sorted(categories, key=lambda column: (not names_strata(column), column.name))
        if variants(site, column) - len(sites) >= 0.9 * repeats
        and (names_strata(column) or (key and repeats >= 0.2 * count))
    ]
    if not telling and not choices.merge_rows:
        return apart
    column = telling[0].name if telling else None
    amount = amount_option(site, options) if column else None
    message = Joined(
        msg(
            "The table has one row per site and {column}: {rows} rows make {sites}.",
            column=quoted([column or "stratum"]),
            rows=count,
            sites=plural("{count} site", "{count} sites", len(sites)),
        ),
        amount and msg("A row counts where {column} is yes or above 0.", column=quoted([amount.key])),
    )
    findings.note("merged_rows", message, (), Answer(msg("Keep every row as a site"), {"merge_rows": False}))
    return Merge(site, np.unique(site, return_index=True)[1], column, amount)


def amount_option(site: Indices, options: Sequence[Option]) -> Option | None:
    """An unpivoted table lists every stratum for every site, with a value beside it."""
    varying = [
        option
        for option in options
        if option.is_whole_column
        and (option.basis is Basis.YES_NO or option.columns[0].words & (words.AMOUNT | words.STRATUM))
        and variants(site, option.columns[0]) > site.max() + 1
    ]
    people = [option for option in varying if not option.columns[0].words & (words.HOUSEHOLDS | words.RATE)]
    return next((found[0] for found in (varying, people) if len(found) == 1), None)


def variants(site: Indices, column: Column) -> int:
    """How many different pairs of a site and a cell there are."""
    return len(set(zip(site.tolist(), column.cells, strict=True)))
