"""Giving the sites their chances of needing help. Each edit gives a new table."""

import numpy as np

from spcp.model import InputError, Sites
from spcp.model.arrays import Floats, Mask
from spcp.model.errors import counted, listed
from spcp.project.phrases import percent
from spcp.project.uncertain.records import known_chances
from spcp.readers.numbers import is_missing, parse_number

_PERCENT_SIGNS = "%٪％"


def unknown_chances(sites: Sites) -> Mask:
    """The sites that still need a chance. One in no stratum is only a candidate, and needs none."""
    return sites.served if sites.chances is None else sites.served & np.isnan(sites.chances)


def with_chance(sites: Sites, chance: float, rows: Mask | None = None) -> Sites:
    """One chance for `rows`; without them, for every site in a stratum and for no other."""
    if not 0 <= chance <= 1:
        raise InputError(f"A chance of {chance:g} is not possible. Give one from 0 to 1, as 0.2 for 20%.")
    before = np.nan if rows is None or sites.chances is None else sites.chances
    return sites.with_numbers(chances=np.where(sites.served if rows is None else rows, chance, before))


def with_column(sites: Sites, column: str, *, in_percent: bool) -> Sites:
    """A cell with a percent sign is in percent whatever `in_percent` says. A blank one stays unknown."""
    cells = cells_of(sites, column)
    parsed = {cell: _chance(cell, in_percent) for cell in set(cells)}
    chances = np.array([parsed[cell] for cell in cells])
    given = np.array([not is_missing(cell) for cell in cells], dtype=bool)

    def refuse(faulty: Mask, fault: str) -> None:
        if faulty.any():
            where = listed((f"'{cells[row]}' for {sites.labels[row]}" for row in np.flatnonzero(faulty)), 3)
            raise InputError(f"Column '{column}' has {where}. {fault}")

    refuse(given & np.isnan(chances), "A chance must be a number: mend the file, or choose another column.")
    refuse(
        (chances < 0) | (chances > 1),
        "A chance in percent is from 0 to 100: mend the file, or choose another column."
        if in_percent
        else "A chance is from 0 to 1. If the column is in percent, say so.",
    )
    if not given.any():
        raise InputError(f"Column '{column}' is empty. Choose another.")
    return sites.with_numbers(chances=chances)


def says_percent(sites: Sites, column: str) -> bool:
    """Whether the cells settle their own scale. Bare numbers never do: 0.5 may mean a half or 0.5%."""
    return all(is_missing(cell) or _has_sign(cell) for cell in set(cells_of(sites, column)))


def cells_of(sites: Sites, column: str) -> tuple[str, ...]:
    if column in sites.extra:
        return sites.extra[column]
    if column in sites.strata:
        raise InputError(
            f"Column '{column}' was read as a stratum. Read the file again without that stratum."
        )
    others = f"The spare columns are {listed(sites.extra, 20)}." if sites.extra else "It has none to spare."
    raise InputError(f"The file of sites has no spare column '{column}'. {others}")


def chances_to_plan_with(sites: Sites) -> Floats:
    if sites.chances is None:
        raise InputError("The sites have no chances yet. Give one for all, or take them from a column.")
    if len(rows := np.flatnonzero(unknown_chances(sites))):
        raise InputError(
            f"There is no chance for {listed(sites.labels[row] for row in rows)}. "
            "Give one, which may be 0 for a site that will not need help."
        )
    return known_chances(sites)


def describe_chances(sites: Sites) -> str:
    chances = known_chances(sites)
    if not len(above := chances[chances > 0]):
        return "No site has a chance above 0."
    low, high = percent(above.min()), percent(above.max())
    span = low if low == high else f"{low} to {high}"
    return (
        f"At risk: {counted(len(above), 'site')}, with a chance of {span}. "
        f"On average {round(above.sum(), 2 if above.sum() < 1 else 1):,g} would need help at once."
    )


def _has_sign(cell: str) -> bool:
    return cell.strip(_PERCENT_SIGNS) != cell


def _chance(cell: str, in_percent: bool) -> float:
    # No chance runs into thousands, so the mark in '12,500' is a decimal one.
    number = parse_number(cell.strip(_PERCENT_SIGNS).strip(), "," if "," in cell else ".")
    return number / 100 if in_percent or _has_sign(cell) else number
