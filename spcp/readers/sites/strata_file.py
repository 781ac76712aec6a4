"""Strata from a second table, joined to the sites by ID or by name."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from spcp.model import InputError
from spcp.model.arrays import Floats, Mask
from spcp.readers.findings import Findings, in_rows, quoted
from spcp.readers.sites import strata
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.lists import names_strata
from spcp.readers.sites.merging import amount_option
from spcp.readers.sites.options import Option, category_options, column_options
from spcp.readers.sites.proposing import propose
from spcp.readers.source import Source
from spcp.readers.tables.grid import read_grid
from spcp.readers.tables.table import Table, to_table
from spcp.text import msg


def strata_options(
    source: Source, ids: Sequence[str], names: Sequence[str], choices: Choices, findings: Findings
) -> tuple[list[Option], list[Option]]:
    """The options of a second table, joined by ID or else by name, and those of them to propose."""
    grid = read_grid(source)
    headless = grid.cells[0][0] in set(ids) - {""}
    table = to_table(grid, 0 if headless else None)
    keys, column = max(
        ((keys, column) for keys in (ids, names) for column in table.columns),
        key=lambda pair: len((set(pair[0]) - {""}) & set(pair[1].cells)),
    )
    known = column.holding(set(keys) - {""})
    if not known.any():
        raise InputError(
            msg(
                "No column of {file} holds the IDs of the sites, such as {ids}. "
                "Give a column of those IDs, with any leading zeros, and a column of strata.",
                file=source.name,
                ids=quoted(ids[:3]),
            )
        )
    if not known.all():
        strangers = dict.fromkeys(column.cells[index] for index in np.flatnonzero(~known))
        message = msg(
            "{file}: no site has the ID {ids}, in {rows}. Those rows are not used.",
            file=source.name,
            ids=quoted(strangers),
            rows=in_rows(table.rows[~known]),
        )
        findings.warn("unknown_id", message, table.rows[~known])

    spare = [each for each in table.columns if each is not column]
    options = column_options(spare, (), choices)
    listing = next((each for each in spare if names_strata(each) and not each.numeric), None)
    if len(spare) == 1 and (not options or listing):
        listing, options = spare[0], category_options(spare[0].name, spare)
    elif len(spare) == 1 and options[0].group:
        listing = spare[0]
    proposed = propose(options, len(spare), listing.name if listing else None)
    if not options:
        raise InputError(
            msg("{file} has no strata. Give a column of their names, or a 0/1 column each.", file=source.name)
        )
    _report_cells(source, table, proposed, options, choices, findings)
    amount = amount_option(np.unique(column.cells, return_inverse=True)[1], options) if listing else None

    def members(option: Option) -> Mask:
        rows = option.members() & known & (amount.members() if amount and option.group else True)
        held = {column.cells[index] for index in np.flatnonzero(rows)}
        return np.array([key in held for key in keys], dtype=bool)

    def counts(option: Option, by_row: Callable[[], Floats]) -> Floats:
        values = by_row()
        rows = np.flatnonzero(known & ~np.isnan(values) & (option.members() if option.group else True))
        largest = {column.cells[index]: values[index] for index in sorted(rows, key=values.__getitem__)}
        return np.array([largest.get(key, np.nan) for key in keys])

    def by_site(option: Option) -> Option:
        counted = amount if amount and option.group else option
        return replace(
            option,
            members=partial(members, option),
            counts=counted.counts and partial(counts, option, counted.counts),
            counted_in=counted.counted_in,
        )

    joined = {option: by_site(option) for option in options}
    return list(joined.values()), [joined[option] for option in proposed]


def _report_cells(
    source: Source,
    table: Table,
    proposed: list[Option],
    options: list[Option],
    choices: Choices,
    findings: Findings,
) -> None:
    own = Findings()
    strata.build(proposed, options, table, replace(choices, at_least={}), own)
    findings.found += [
        each.reworded(msg("{file}: {message}", file=source.name, message=each.message))
        for each in own.found
        if each.rows
    ]
