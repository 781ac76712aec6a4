"""A file of sites, read with no cleaning first."""

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from spcp.model import ALL_SITES, Sites, SiteStatus
from spcp.model.arrays import Floats, Indices
from spcp.model.errors import counted
from spcp.readers.findings import Answer, Findings, in_rows, quoted
from spcp.readers.sites import companions, strata
from spcp.readers.sites.choices import NONE, Choices
from spcp.readers.sites.merging import Merge, find_merge
from spcp.readers.sites.options import Basis, Option, column_options
from spcp.readers.sites.position_columns import lookalikes
from spcp.readers.sites.positions import Positions, read_positions
from spcp.readers.sites.reading import Reading
from spcp.readers.sites.roles import Roles, choose_roles, read_counts, read_status
from spcp.readers.sites.rows import Naming, distinct_places, leave_out, not_data
from spcp.readers.sites.sheets import open_table
from spcp.readers.source import Source
from spcp.readers.tables.table import Table, distinct

_GUESS = Choices()
_EXPORTED_CENTERS = "centers"  # the sheet or layer, in a file of a whole plan


def read_sites(
    source: Source,
    choices: Choices = _GUESS,
    *,
    strata_file: Source | None = None,
    weights_file: Source | None = None,
    candidates_file: Source | None = None,
    existing_file: Source | None = None,
) -> Reading:
    """Raises `InputError` only if there is nothing to show; every other fault is a finding."""
    findings = Findings()
    reading = _read(source, choices, strata_file, findings)
    sites = reading.draft
    for file, status in ((candidates_file, SiteStatus.CANDIDATE), (existing_file, SiteStatus.EXISTING)):
        if file:
            centers = _read_centers(file, reading, choices)
            sites = companions.add_centers(sites, centers, status, choices, findings)
    weights = companions.read_weights(weights_file, sites, findings) if weights_file else {}
    return replace(reading, draft=sites, weights=weights, findings=findings.gravest_first())


def _read_centers(source: Source, sites: Reading, choices: Choices) -> Reading:
    """Where the file is in metres and does not say which, it shares the coordinate system of the sites."""
    plain = Choices(strata=(), population=NONE, status=NONE, keep_unlocated=choices.keep_unlocated)
    centers = _read(source, plain, None, Findings())
    if _EXPORTED_CENTERS in map(str.casefold, centers.sheets):
        return _read(source, replace(plain, sheet=_EXPORTED_CENTERS), None, Findings())
    if not centers.located and centers.table.names[:1] and centers.table.names[0] in sites.draft.ids:
        return _read(source, replace(plain, header_row=0), None, Findings())
    if choices.crs and any(question.kind == "unknown_crs" for question in centers.questions):
        return _read(source, replace(plain, crs=sites.guesses.crs), None, Findings())
    return centers


def _read(source: Source, choices: Choices, strata_file: Source | None, findings: Findings) -> Reading:
    written, sheets = open_table(source, choices, findings)
    positions = read_positions(written, choices, findings)
    data = ~not_data(written, positions, findings)
    written = written.only(data)
    positions = positions and replace(positions, lat=positions.lat[data], lon=positions.lon[data])
    lat, lon = _usable(positions, len(written))
    placing = positions.columns.used if positions and positions.columns else []
    roles = choose_roles(written, placing, distinct_places(lat, lon) or len(written) // 2, choices)
    if positions is None:
        _no_positions(written, roles, findings)
    keep, left_out = leave_out(written, positions, choices, Naming(written, roles.id, roles.name), findings)
    if not keep.any():
        findings.ask("no_sites", f"No row of {source.name} can be used as a site. Check its columns.")

    table, lat, lon = written.only(keep), lat[keep], lon[keep]
    named = {role: column.name if column else NONE for role, column in vars(roles).items()}
    roles = Roles(**{role: table.column(name) if name else None for role, name in named.items()})
    spare = [column for column in table.columns if column.name not in (*placing, *named.values())]
    offered = [*spare, *filter(None, [roles.population])]
    options = column_options(offered, [table.column(name) for name in choices.pool], choices)
    merge = find_merge(roles.id or roles.name, lat, lon, options, choices, findings)
    ids = _ids(table, roles, merge.first, findings)
    names = tuple(roles.name.cells[row] if roles.name else "" for row in merge.first.tolist())

    options = [merge.by_site(option) for option in options]
    proposed = strata.propose(
        [each for each in options if each.key != named["population"]], len(spare), merge.column
    )
    if choices.pool:
        proposed = strata.needs_among([each for each in options if each.group == options[0].group])
    if strata_file:
        written_ids = [roles.id.cells[row] for row in merge.first] if roles.id else ids
        joined, proposed = companions.strata_options(strata_file, written_ids, names, choices, findings)
        options = joined + options
    options.insert(0, Option(ALL_SITES, ALL_SITES, Basis.ALL, lambda: np.ones(len(ids), dtype=bool)))
    picked = proposed if choices.strata is None else strata.pick(options, choices.strata)
    as_strata = {option.key for option in picked if option.basis is Basis.YES_NO}

    sites = Sites(
        ids,
        names,
        lat[merge.first],
        lon[merge.first],
        _status(table, roles, merge, findings),
        strata.build(picked, options, table, choices, findings),
        {},
        {column.name: merge.texts(column.cells) for column in spare if column.name not in as_strata},
        tuple(left_out),
    ).with_numbers(population=_population(table, roles, merge, choices, findings))
    _check_served(sites, table.rows[merge.first], picked, findings)
    columns: dict[str, Any] = named | (
        positions.columns.as_choices if positions and positions.columns else {}
    )
    guesses = replace(
        choices,
        sheet=table.sheet,
        header_row=table.header_row,
        encoding=table.encoding,
        separator=table.separator,
        crs=positions.crs if positions else None,
        strata=tuple(option.key for option in picked),
        merge_rows=merge.merges,
        **columns,
    )
    return Reading(source.name, sites, guesses, findings.gravest_first(), written, sheets, tuple(options))


def _usable(positions: Positions | None, count: int) -> tuple[Floats, Floats]:
    if positions is None:
        return np.full(count, np.nan), np.full(count, np.nan)
    return np.where(positions.valid, positions.lat, np.nan), np.where(positions.valid, positions.lon, np.nan)


def _no_positions(table: Table, roles: Roles, findings: Findings) -> None:
    likely = lookalikes(table)
    mend = (
        f"If {quoted(likely, 4)} hold them, choose those columns."
        if len(likely) > 1
        else f"Name two columns lat and lon, or choose them from {quoted(table.names)}."
    )
    message = f"No positions were found. {mend}"
    if roles.id or roles.name:
        findings.warn("no_positions", f"{message} Without them, a travel matrix is needed.", choice="lat")
    else:
        findings.ask("no_positions", message, choice="lat")


def _ids(table: Table, roles: Roles, first: Indices, findings: Findings) -> tuple[str, ...]:
    """With no column of IDs, the names serve if they can, and else the row numbers."""
    rows = table.rows[first]
    column = roles.id or roles.name
    cells = [column.cells[row] for row in first.tolist()] if column else []
    if not roles.id and (len(set(cells) - {""}) < len(rows)):
        findings.note(
            "row_ids", "The file has no column of IDs, so each site's ID is its row number.", choice="id"
        )
        return tuple(map(str, rows.tolist()))
    if "" in cells:
        blank = rows[[not cell for cell in cells]]
        findings.warn(
            "blank_id", f"There is no ID in {in_rows(blank)}, so 'row {blank[0]}' serves as one.", blank
        )
        cells = [cell or f"row {row}" for cell, row in zip(cells, rows.tolist(), strict=True)]
    if len(set(cells)) == len(cells):
        return tuple(cells)
    times = Counter(cells)
    repeated = rows[[times[cell] > 1 for cell in cells]]
    ids = distinct(cells)
    example = next(new for new, old in zip(ids, cells, strict=True) if new != old)
    findings.warn(
        "repeated_id",
        f"Repeated ID {quoted(cell for cell in times if times[cell] > 1)}, in {in_rows(repeated)}. "
        f"Each row is kept as a site of its own, with an ID such as {quoted([example])}.",
        repeated,
    )
    return tuple(ids)


def _status(table: Table, roles: Roles, merge: Merge, findings: Findings) -> tuple[SiteStatus, ...]:
    by_row = read_status(table, roles.status, findings)
    status = [SiteStatus.CANDIDATE] * len(merge.first)
    for site, said in zip(merge.site.tolist(), by_row, strict=True):
        if said is not SiteStatus.CANDIDATE and status[site] is not SiteStatus.EXISTING:
            status[site] = said
    return tuple(status)


def _population(
    table: Table, roles: Roles, merge: Merge, choices: Choices, findings: Findings
) -> Floats | None:
    if roles.population is None:
        return None
    by_row = read_counts(table, roles.population, choices.decimal, "unknown", findings)
    population = merge.largest(by_row)
    if (differs := by_row < population[merge.site]).any():
        findings.warn(
            "population_differs",
            f"The rows of one site give different populations ({in_rows(table.rows[differs])}). "
            "The largest was taken, since the same people may be in several strata.",
            table.rows[differs],
        )
    return population


def _check_served(sites: Sites, rows: Indices, picked: list[Option], findings: Findings) -> None:
    if not len(sites):
        return
    add_all = Answer("Add a stratum of all sites", {"strata": (*(each.key for each in picked), ALL_SITES)})
    unserved = ~sites.served & ~sites.having(SiteStatus.EXISTING)
    if not sites.served.any():
        findings.ask("no_members", "No site is in any stratum, so there is nobody to serve.", add_all)
    elif unserved.any():
        findings.warn(
            "in_no_stratum",
            f"In no stratum: {counted(int(unserved.sum()), 'site')} ({in_rows(rows[unserved])}). "
            "A center may open there, but the plan does not try to serve them.",
            rows[unserved],
            add_all,
        )
