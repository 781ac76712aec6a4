"""Which columns hold the ID, the name and the status, and the sites' IDs."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from spcp.model.arrays import Indices
from spcp.readers import words
from spcp.readers.findings import Findings, in_rows, quoted
from spcp.readers.numbers import is_missing
from spcp.readers.sites.choices import NONE, Choices
from spcp.readers.sites.headers import own_words
from spcp.readers.sites.status import as_status
from spcp.readers.tables.table import Column, Table, distinct
from spcp.text import msg

_CODE = re.compile(r"\S*\d\S*\d\S*|(MULTI)?(POINT|POLYGON|LINESTRING)\b.*|\w+://.*")
_SITE = words.PLACE | words.FACILITY


@dataclass(frozen=True)
class Roles:
    id: Column | None
    name: Column | None
    status: Column | None

    @property
    def names(self) -> dict[str, str]:
        return {role: column.name if column else NONE for role, column in vars(self).items()}

    def within(self, table: Table) -> "Roles":
        """The same columns of a table that has lost some rows."""
        return Roles(**{role: table.column(name) if name else None for role, name in self.names.items()})


def choose_roles(table: Table, taken: list[str], places: int, choices: Choices) -> Roles:
    """`places` is the number of different positions, which an ID or a name should come near."""
    given = {role: getattr(choices, role) for role in ("status", "id", "name")}
    chosen = {role: table.column(name) if name else None for role, name in given.items()}
    taken = [*taken, *choices.numbers.values()]

    def best(score: Callable[[Column], float]) -> Column | None:
        free = [each for each in table.columns if each.name not in taken and each not in chosen.values()]
        found = max(free, key=score, default=None)
        return found if found and score(found) > 0 else None

    scores: dict[str, Callable[[Column], float]] = {
        "status": as_status,
        "id": lambda column: _as_id(column, places),
        "name": lambda column: _as_name(column, places),
    }
    for role, score in scores.items():
        if given[role] is None:
            chosen[role] = best(score)
    if given["id"] is None and table.header_row == 0:
        first = table.columns[0]
        if first.name not in taken and first not in chosen.values() and len(set(first.cells)) == len(table):
            chosen["id"] = first
    elif given["id"] is None and not chosen["id"] and (not chosen["name"] or _is_of_area(chosen["name"])):
        # Nothing finer is named, so each row is a whole area.
        chosen["id"] = best(lambda column: _as_area_code(column, len(table)))
    return Roles(**chosen)


def site_ids(table: Table, roles: Roles, first: Indices, findings: Findings) -> tuple[str, ...]:
    """With no column of IDs, the names serve if they can, and else the row numbers."""
    rows = table.rows[first]
    column = roles.id or roles.name
    cells = [column.cells[row] for row in first.tolist()] if column else []
    if not roles.id and (len(set(cells) - {""}) < len(rows)):
        message = msg("The file has no column of IDs, so each site's ID is its row number.")
        findings.note("row_ids", message, choice="id")
        return tuple(map(str, rows.tolist()))
    times = Counter(cells)
    # One NA may be a real ID; several are not.
    absent = {cell for cell in times if not cell or (times[cell] > 1 and _is_placeholder(cell))}
    if absent:
        blank = rows[[cell in absent for cell in cells]]
        message = msg(
            "There is no ID in {rows}, so '{example}' serves as one.",
            rows=in_rows(blank),
            example=f"row {blank[0]}",
        )
        findings.warn("blank_id", message, blank)
        cells = [
            f"row {row}" if cell in absent else cell for cell, row in zip(cells, rows.tolist(), strict=True)
        ]
        times = Counter(cells)
    if len(times) == len(cells):
        return tuple(cells)
    repeated = rows[[times[cell] > 1 for cell in cells]]
    ids = distinct(cells)
    message = msg(
        "Repeated ID {ids}, in {rows}. Each row is kept as a site of its own, with an ID such as {example}.",
        ids=quoted(cell for cell in times if times[cell] > 1),
        rows=in_rows(repeated),
        example=quoted([next(new for new, old in zip(ids, cells, strict=True) if new != old)]),
    )
    findings.warn("repeated_id", message, repeated)
    return tuple(ids)


def _is_placeholder(cell: str) -> bool:
    return is_missing(cell) or words.folded(cell) in words.NOT_GIVEN


def _variety(column: Column, places: int) -> float:
    return min(1.0, len(set(column.cells) - {""}) / max(places, 1))


def _is_of_area(column: Column) -> bool:
    return bool(column.words & words.AREA) or column.tag.startswith(("#adm", "#country"))


def _as_id(column: Column, places: int) -> float:
    own = own_words(column.name) - {"unique"}
    tagged = "+code" in column.tag and not _is_of_area(column)
    if not tagged and (not column.words & (words.ID | words.SERIAL) or own & words.NOT_THE_SITE):
        return 0
    if column.name.casefold() == "id":
        # ArcGIS gives every new layer an Id column of zeros.
        return 5 if any(column.cells) and (set(column.cells) != {"0"} or places == 1) else 0
    if _variety(column, places) < 0.8:
        return 0
    is_plain = own <= words.ID | words.SERIAL | _SITE
    if column.name.startswith(("_", "@")) or not (tagged or own & words.ID):
        # 'Number' and 'Number of schools' are counts, where 'School number' is an ID.
        is_count = "number" in own and (own == {"number"} or bool(column.words & words.FILLER))
        if is_plain:
            return 0 if is_count else 1 + 0.1 * bool(own & (words.ID | _SITE))
        return 0.8 * _holds_lettered_codes(column)
    if not (tagged or is_plain) and len(column.values) < column.values.total() + column.cells.count(""):
        # Typed by hand, with gaps or repeats: a program's whole key is better, unless rows repeat by design.
        return 0.9 if "" in column.cells or len(column.values) < places else 2
    return 2 + (tagged or own <= words.ID | _SITE) + _variety(column, places)


def _holds_lettered_codes(column: Column) -> bool:
    """Under 'Registration number', R-4215 is neither a count nor a telephone's number."""
    is_whole = len(column.values) == len(column.cells)
    return is_whole and all(cell[0].isalpha() and _CODE.fullmatch(cell) for cell in column.sample)


def _as_area_code(column: Column, rows: int) -> float:
    is_code = bool(column.words & words.ID) or "+code" in column.tag
    return float(is_code and _is_of_area(column) and rows > 2 and len(column.values) == rows)


def _as_name(column: Column, places: int) -> float:
    own = own_words(column.name)
    if own & words.NAME and own <= words.NAME | _SITE and column.values:
        rank = 0 if column.numeric and "nombre" in own else 4 - 0.5 * (own <= {"label", "title"})
    elif column.numeric or own & (words.ID | words.SERIAL) or not _holds_names(column):
        rank = 0
    elif _is_of_area(column):
        rank = 1.1 if _variety(column, places) > 0.8 and not own & (words.LABEL - words.NAME) else 0
    elif own & (words.BOOKKEEPING | words.NOT_THE_SITE):
        is_named = own & words.NAME and not own & words.BOOKKEEPING
        rank = 0.5 if is_named and _variety(column, places) > 0.9 else 0
    elif (own and own <= words.PLACE) or "+name" in column.tag:
        rank = 3
    elif own & words.NAME or (own & _SITE and len(own) <= 2 and not own & words.NEED):
        # 'Kiosk name' says more than 'City' does, if it tells the sites apart as well.
        rank = (3.05 if own & words.NAME and len(own) <= 2 else 2) if _variety(column, places) > 0.3 else 0
    else:
        wordy = all(len(cell) < 60 and cell[0].isalpha() for cell in column.sample)
        digits = sum(any(map(str.isdigit, cell)) for cell in column.sample) > len(column.sample) / 2
        plain = wordy and not own & (words.STRATUM | words.NEED) and len(column.sample) > 2
        rank = 1 - 0.5 * digits if plain and _variety(column, places) > 0.8 else 0
    return rank and rank + 1.5 * round(_variety(column, places), 1)


def _holds_names(column: Column) -> bool:
    """Codes, positions, links and answers are no names, whatever the header hints at."""
    sample = column.sample[:50]
    is_called_so = bool(column.words & words.NAME)
    worded = sum(
        sum(map(str.isalpha, cell)) > 1
        and (is_called_so or not _CODE.fullmatch(cell))
        and words.yes_or_no(cell) is None
        for cell in sample
    )
    return worded > len(sample) / 2 or (
        bool(sample) and all(cell.isalpha() and len(cell) == 1 for cell in sample)
    )
