"""Rows to sites. They are the same, except in a table with one row per site and stratum."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from spcp.model.arrays import Floats, Indices, Mask
from spcp.model.errors import counted
from spcp.readers import words
from spcp.readers.findings import Answer, Findings, quoted
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.options import Basis, Option, names_strata
from spcp.readers.tables.table import Column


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
        return replace(option, members=partial(self._members, option)) if self.merges else option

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
        if _variants(site, column) - len(sites) >= 0.9 * repeats
        and (names_strata(column) or (key and repeats >= 0.2 * count))
    ]
    if not telling and not choices.merge_rows:
        return apart
    column = telling[0].name if telling else None
    amount = amount_option(site, options) if column else None
    where = f" A row counts where {quoted([amount.key])} is yes or above 0." if amount else ""
    findings.note(
        "merged_rows",
        f"The table has one row per site and {quoted([column or 'stratum'])}: "
        f"{counted(count, 'row')} make {counted(len(sites), 'site')}.{where}",
        (),
        Answer("Keep every row as a site", {"merge_rows": False}),
    )
    return Merge(site, np.unique(site, return_index=True)[1], column, amount)


def amount_option(site: Indices, options: Sequence[Option]) -> Option | None:
    """An unpivoted table lists every stratum for every site, with a value beside it."""
    varying = [
        option
        for option in options
        if option.basis in (Basis.YES_NO, Basis.COUNT)
        and option.key == option.columns[0].name
        and (option.basis is Basis.YES_NO or option.columns[0].words & (words.AMOUNT | words.STRATUM))
        and _variants(site, option.columns[0]) > site.max() + 1
    ]
    return varying[0] if len(varying) == 1 else None


def _variants(site: Indices, column: Column) -> int:
    return len(set(zip(site.tolist(), column.cells, strict=True)))
