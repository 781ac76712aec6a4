"""The files that may come with the sites: strata, weights, candidates and existing centers."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from spcp.model import ALL_SITES, InputError, Sites, SiteStatus
from spcp.model.arrays import Mask
from spcp.model.columns import POPULATION
from spcp.model.errors import counted
from spcp.readers import words
from spcp.readers.findings import Answer, Findings, Level, in_rows, quoted
from spcp.readers.numbers import decimal_mark, parse_number
from spcp.readers.sites import strata
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.merging import amount_option
from spcp.readers.sites.options import Option, category_options, column_options, names_strata
from spcp.readers.sites.reading import Reading
from spcp.readers.source import Source
from spcp.readers.tables.grid import read_grid
from spcp.readers.tables.table import Table, distinct, to_table

_SAME_PLACE_DEGREES = 0.0002  # about 20 m, which allows for rounding in an export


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
            f"No column of {source.name} holds the IDs of the sites, such as {quoted(ids[:3])}. "
            "Give a column of those IDs, with any leading zeros, and a column of strata."
        )
    if not known.all():
        strangers = dict.fromkeys(column.cells[index] for index in np.flatnonzero(~known))
        message = f"{source.name}: no site has the ID {quoted(strangers)}, in {in_rows(table.rows[~known])}."
        findings.warn("unknown_id", f"{message} Those rows are not used.", table.rows[~known])

    spare = [each for each in table.columns if each is not column]
    options = column_options(spare, (), choices)
    listing = next((each for each in spare if names_strata(each) and not each.numeric), None)
    if len(spare) == 1 and (not options or listing):
        listing, options = spare[0], category_options(spare[0].name, spare)
    elif len(spare) == 1 and options[0].group:
        listing = spare[0]
    proposed = strata.propose(options, len(spare), listing.name if listing else None)
    if not options:
        raise InputError(f"{source.name} has no strata. Give a column of their names, or a 0/1 column each.")
    _report_cells(source, table, proposed, options, choices, findings)
    amount = amount_option(np.unique(column.cells, return_inverse=True)[1], options) if listing else None

    def members(option: Option) -> Mask:
        rows = option.members() & known & (amount.members() if amount and option.group else True)
        held = {column.cells[index] for index in np.flatnonzero(rows)}
        return np.array([key in held for key in keys], dtype=bool)

    joined = {option: replace(option, members=partial(members, option)) for option in options}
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
        replace(each, message=f"{source.name}: {each.message}") for each in own.found if each.rows
    ]


def read_weights(source: Source, sites: Sites, findings: Findings) -> dict[str, float]:
    """Matched by name and never rescaled. The strata may run down a column or along a row."""
    grid = read_grid(source)
    known = {words.folded(name): name for name in sites.strata or [ALL_SITES]}
    lines = list(zip(grid.rows, grid.cells, strict=True))
    if len(lines) == 2 and sum(words.folded(cell) in known for cell in lines[0][1]) > 1:
        lines = [(lines[1][0], list(pair)) for pair in zip(lines[0][1], lines[1][1], strict=False)]
    if grid.separator and len({len(cells) for _, cells in lines if len(cells) > 1}) > 1:
        raise InputError(
            f"The rows of {source.name} differ in length. Give each a stratum and a weight, "
            "and write 0.5 in place of 0,5 where commas part the columns."
        )
    name_at, weight_at, lines = _weight_columns(source, lines, set(known))
    mark = decimal_mark(cells[weight_at] for _, cells in lines)
    weights: dict[str, float] = {}
    faults, strangers = [], []
    for row, cells in lines:
        name, cell = known.get(words.folded(cells[name_at])), cells[weight_at]
        number = cell.removesuffix("%").strip()
        weight = parse_number(number, mark or ("," if "," in cell else ".")) / (100 if "%" in cell else 1)
        if name is None:
            strangers.append(cells[name_at])
        elif math.isnan(weight) or weight < 0:
            faults.append(f"row {row} gives '{name}' the weight '{cell}'")
        elif weights.setdefault(name, weight) != weight:
            faults.append(f"row {row} gives '{name}' a second weight")
    if faults:
        raise InputError(f"In {source.name}, {'; '.join(faults[:8])}. Give each one number, 0 or more.")
    if strangers:
        findings.warn("unknown_stratum", f"{source.name}: {quoted(strangers)} is not among the strata.")
    if missing := [name for name in known.values() if name not in weights]:
        findings.warn("no_weight", f"{source.name} gives no weight for {quoted(missing)}, which keeps 1.")
    return weights


def _weight_columns(
    source: Source, lines: list[tuple[int, list[str]]], known: set[str]
) -> tuple[int, int, list[tuple[int, list[str]]]]:
    lines = [(row, cells) for row, cells in lines if len(cells) > 1]
    hits = [
        (index, at)
        for index, (_, cells) in enumerate(lines)
        for at, cell in enumerate(cells)
        if words.folded(cell) in known
    ]
    if not hits:
        raise InputError(
            f"{source.name} names none of the strata ({quoted(sorted(known))}). "
            "Give two columns, stratum and weight."
        )
    start, name_at = hits[0]
    for index, (_, cells) in enumerate(lines[:start]):
        for at, cell in enumerate(cells):
            if at != name_at and set(words.tokens(cell)) & words.WEIGHT:
                return name_at, at, lines[index + 1 :]
    numbers = [
        at for at, cell in enumerate(lines[start][1]) if at != name_at and not math.isnan(parse_number(cell))
    ]
    if len(numbers) > 1:
        raise InputError(f"{source.name} has several columns of numbers. Name the right one 'weight'.")
    return name_at, numbers[0] if numbers else int(name_at == 0), lines[start:]


def add_centers(
    sites: Sites, centers: Reading, status: SiteStatus, choices: Choices, findings: Findings
) -> Sites:
    """A row that is one of the sites, by ID and position, marks that site; the others are added."""
    file, new = centers.file_name, centers.draft
    index = {site_id: at for at, site_id in enumerate(sites.ids)}
    numbered = any(finding.kind == "row_ids" for finding in centers.findings)
    ids = [f"{status} {site_id}" for site_id in new.ids] if numbered else list(new.ids)
    same = {
        at: index[site_id]
        for at, site_id in enumerate(ids)
        if site_id in index and not _apart(new, at, sites, index[site_id])
    }
    added = [at for at in range(len(new)) if at not in same]
    for finding in centers.findings:
        if finding.kind == "no_positions" and not added:
            continue
        if finding.level is not Level.NOTE or finding.kind in ("coordinate_order", "encoding", "sheet"):
            mend = " Mend this in the file itself." if finding.answers or finding.choice else ""
            choice = finding.choice if finding.kind == "unknown_crs" else None
            message = f"{file}: {finding.message}{'' if choice else mend}"
            findings.found.append(replace(finding, message=message, answers=(), choice=choice))

    new_ids = distinct([ids[at] for at in added], sites.ids)
    if clashes := [ids[at] for at, given in zip(added, new_ids, strict=True) if given != ids[at]]:
        findings.warn(
            "repeated_id",
            f"{file}: a site elsewhere already has the ID {quoted(clashes)}. Both are kept, the new one "
            f"with an ID such as {quoted([f'{clashes[0]} (2)'])}.",
        )
    statuses = _statuses(sites, set(same.values()), status, choices)
    _tell(file, status, len(added), len(same), choices, findings)

    served = sites.strata or ({ALL_SITES: np.ones(len(sites), dtype=bool)} if added else {})
    centers_only = new.take(added)
    centers_only = replace(
        centers_only,
        ids=tuple(new_ids),
        status=(status,) * len(added),
        strata={},
        numbers={} if sites.population is None else {POPULATION.key: np.zeros(len(added))},
        extra=centers_only.extra if added else {},
        left_out=tuple(replace(each, file=file) for each in new.left_out),
    )
    return replace(sites, status=statuses, strata=served).joined(centers_only)


def _apart(one: Sites, at: int, other: Sites, other_at: int) -> bool:
    """False where either has no position: the ID is then all there is to go by."""
    offsets = np.abs([one.lat[at] - other.lat[other_at], one.lon[at] - other.lon[other_at]])
    return bool((offsets > _SAME_PLACE_DEGREES).any())


def _statuses(sites: Sites, named: set[int], status: SiteStatus, choices: Choices) -> tuple[SiteStatus, ...]:
    if status is SiteStatus.EXISTING:
        return tuple(status if at in named else old for at, old in enumerate(sites.status))
    return tuple(
        SiteStatus.FORBIDDEN if old is status and at not in named and not choices.keep_candidates else old
        for at, old in enumerate(sites.status)
    )


def _tell(file: str, status: SiteStatus, added: int, same: int, choices: Choices, findings: Findings) -> None:
    among = f", {same:,} of them among the sites" if same else ""
    if status is SiteStatus.EXISTING:
        findings.note("existing_file", f"{file} gives {counted(added + same, 'existing center')}{among}.")
        return
    keep = choices.keep_candidates
    findings.note(
        "candidates_file",
        f"{file} gives {counted(added + same, 'candidate')}{among}. "
        f"New centers may open {'there and at the sites' if keep else 'only there'}.",
        (),
        Answer("Only there" if keep else "Allow the sites too", {"keep_candidates": not keep}),
    )
