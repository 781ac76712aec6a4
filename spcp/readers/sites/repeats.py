"""The same place in several rows: reported on several dates, or entered twice."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spcp.model.arrays import Floats, Indices, Mask
from spcp.readers import words
from spcp.readers.findings import Answer, Findings, in_rows, quoted
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.dates import Dates, date_columns, read_dates
from spcp.readers.sites.evidence import close_call
from spcp.readers.sites.lists import names_strata
from spcp.readers.sites.merging import variants
from spcp.readers.sites.roles import Roles
from spcp.readers.sites.rows import distinct_places
from spcp.readers.tables.table import Column, Table
from spcp.text import Joined, Number, Text, msg, plural

_DRIFT_DEGREES = 0.001  # about 100 m, between two visits with a GPS
_SERIES = 0.2  # with this share of earlier rows, repeating is the file's design and not a slip
_KEEP_LATEST = Answer(msg("Keep only the latest"), {"latest_only": True})
_KEEP_ALL = Answer(msg("Keep every row"), {"latest_only": False})


@dataclass(frozen=True)
class _Reports:
    place: Indices
    dates: Dates
    earlier: Mask


def earlier_reports(
    table: Table,
    roles: Roles,
    position: tuple[Floats, Floats],
    people: Callable[[], Floats | None],
    choices: Choices,
    findings: Findings,
) -> Mask:
    """The rows to leave out, because their place has a later one. `people` are by row."""
    nothing = np.zeros(len(table), dtype=bool)
    if not (reports := _find(table, roles, *position)):
        return nothing
    earlier = reports.earlier
    leaves_out = earlier.mean() >= _SERIES if choices.latest_only is None else choices.latest_only
    message = _told(reports, people(), leaves_out, is_located=not np.isnan(position[0]).all())
    answers = (_KEEP_LATEST, _KEEP_ALL) if leaves_out else (_KEEP_ALL, _KEEP_LATEST)
    if choices.latest_only is not None:
        findings.note("repeated_reports", message, table.rows[earlier], answers[1])
    elif leaves_out:
        close_call(findings, "repeated_reports", message, *answers)
    else:
        findings.warn("repeated_reports", message, table.rows[earlier], answers[1])
    return earlier if leaves_out else nothing


def check_entered_twice(
    table: Table,
    name: Column,
    position: tuple[Floats, Floats],
    people: Floats,
    choices: Choices,
    findings: Findings,
) -> None:
    """With no dates to go by, both rows stay. It matters only because their people are added up."""
    lat, lon = position
    if distinct_places(lat, lon) == (~np.isnan(lat)).sum():
        return
    first = np.unique(_places(name, lat, lon, drift=0), return_index=True)[1]
    again = ~np.isnan(lat) & (people > 0)
    again[first] = False
    if again.any():
        rows = table.rows[again]
        message = msg(
            "An earlier row has the same name and position as {rows}. If they are the same sites, "
            "{people} people are counted twice.",
            rows=in_rows(rows),
            people=Number(float(people[again].sum())),
        )
        leave = Answer(msg("Leave out"), {"skip_rows": (*choices.skip_rows, *rows.tolist())})
        findings.warn("entered_twice", message, rows, leave)


def _find(table: Table, roles: Roles, lat: Floats, lon: Floats) -> _Reports | None:
    if not (columns := date_columns(table)):
        return None
    # An ID that never repeats may be that of the report.
    key = roles.id if roles.id and len(roles.id.values) < roles.id.values.total() else roles.name
    place = _places(key, lat, lon, _DRIFT_DEGREES)
    places = len(np.unique(place))
    if not (repeats := len(table) - places):
        return None
    # A table with a row for each site and need may have collected each need on a day of its own.
    if any(names_strata(each) and _is_long(place, places, repeats, each) for each in table.columns):
        return None
    reports = [_Reports(place, dates, _earlier(place, dates.order)) for dates in read_dates(columns)]
    found = [each for each in reports if each.earlier.any()]
    return max(found, key=lambda each: int(each.earlier.sum()), default=None)


def _is_long(place: Indices, places: int, repeats: int, listing: Column) -> bool:
    return not listing.numeric and variants(place, listing) - places >= 0.9 * repeats


def _places(key: Column | None, lat: Floats, lon: Floats, drift: float) -> Indices:
    """A number for each row, the same for rows with the same key at nearly the same position."""
    first: dict[str, complex] = {}
    numbers: dict[object, int] = {}
    place = []
    cells = key.cells if key else [""] * len(lat)
    for row, (cell, at) in enumerate(zip(cells, np.nan_to_num(lat + 1j * lon).tolist(), strict=True)):
        if at:
            # At one position, 'AMBERLY' and 'Amberly.' are the same name typed on another day.
            cell = words.folded(cell) or cell
        if cell and abs(first.setdefault(cell, at) - at) <= drift:
            at = first[cell]
        place.append(numbers.setdefault((cell, at) if cell or at else row, len(numbers)))
    return np.array(place, dtype=np.intp)


def _earlier(place: Indices, order: Floats) -> Mask:
    """A row with no date is kept."""
    latest = np.full(len(place), np.nan)
    np.fmax.at(latest, place, order)
    return order < latest[place]


def _told(reports: _Reports, people: Floats | None, leaves_out: bool, is_located: bool) -> Text:
    place, dates, earlier = reports.place, reports.dates, reports.earlier
    last = int(np.nanargmax(dates.order))
    lapsed = len(np.unique(place)) - len(np.unique(place[dates.order == dates.order[last]]))
    other = dates.if_month_first
    count, column = len(np.unique(place[earlier])), quoted(each.name for each in dates.columns)
    return Joined(
        plural(
            "{count} place repeats, with the same name and position on several dates in {column}.",
            "{count} places repeat, with the same name and position on several dates in {column}.",
            count,
            column=column,
        )
        if is_located
        else plural(
            "{count} name or ID repeats on several dates in {column}, and was taken for one place.",
            "{count} names or IDs repeat on several dates in {column}, and each was taken for one place.",
            count,
            column=column,
        ),
        people is not None
        and msg(
            "All rows add up to {every} people, and the latest reports to {latest}.",
            every=Number(float(np.nansum(people))),
            latest=Number(float(np.nansum(people[~earlier]))),
        ),
        plural("{count} earlier row was left out.", "{count} earlier rows were left out.", int(earlier.sum()))
        if leaves_out
        else msg("Every row was kept as a site."),
        leaves_out
        and lapsed
        and plural(
            "{count} place has no report for the last date, {date}, and may have closed.",
            "{count} places have no report for the last date, {date}, and may have closed.",
            lapsed,
            date=dates.written(last),
        ),
        other is not None
        and (_earlier(place, other) != earlier).any()
        and msg("Dates such as {date} were read with the day before the month.", date=dates.written(last)),
    )
