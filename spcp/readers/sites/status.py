"""The column that marks existing centers, and sites where none may open."""

from spcp.model import SiteStatus
from spcp.readers import words
from spcp.readers.findings import Answer, Findings, in_rows, quoted
from spcp.readers.sites.choices import NONE
from spcp.readers.sites.merging import Merge
from spcp.readers.tables.table import Column, Table
from spcp.text import Joined, msg, plural


def as_status(column: Column) -> float:
    if words.STATUSES.get(words.folded(column.name)) and words.folded(column.name) not in ("new", "fixed"):
        return 1 if column.values and None not in map(words.yes_or_no, column.sample) else 0
    if not column.values or len(column.values) > 12:
        return 0
    said = [words.STATUSES.get(words.folded(value)) for value in column.values]
    if bool(column.words) and column.words <= words.STATUS:
        return 3 if set(said) & {SiteStatus.EXISTING, SiteStatus.FORBIDDEN} or all(said) else 0
    # In a displacement survey, 'new' and 'existing' are said of the site and not of a center.
    telling = {words.folded(value) for value in column.values} - {"new", "nouveau", "nuevo", "novo"}
    return 2 if all(said) and len({words.STATUSES[value] for value in telling}) > 1 else 0


def read_status(
    table: Table, column: Column | None, merge: Merge, findings: Findings
) -> tuple[SiteStatus, ...]:
    """By site. Where its rows disagree, existing comes before forbidden."""
    status = [SiteStatus.CANDIDATE] * len(merge.first)
    if column:
        for site, said in zip(merge.site.tolist(), _by_row(table, column, findings), strict=True):
            if said is not SiteStatus.CANDIDATE and status[site] is not SiteStatus.EXISTING:
                status[site] = said
    return tuple(status)


def _by_row(table: Table, column: Column, findings: Findings) -> list[SiteStatus]:
    name = quoted([column.name])
    meaning = {value: words.STATUSES.get(words.folded(value)) for value in column.values}
    if when_yes := words.STATUSES.get(words.folded(column.name)):
        when_no = SiteStatus.FORBIDDEN if when_yes is SiteStatus.CANDIDATE else SiteStatus.CANDIDATE
        answers = {True: when_yes, False: when_no, None: None}
        meaning = {value: answers[words.yes_or_no(value)] for value in column.values}
    if unknown := [value for value, status in meaning.items() if status is None]:
        rows = table.rows[column.holding(unknown)]
        message = msg(
            "{column} holds {cells} in {rows}, read as candidate. Write existing, candidate or forbidden.",
            column=name,
            cells=quoted(unknown),
            rows=in_rows(rows),
        )
        findings.warn("unknown_status", message, rows)
    status = [meaning.get(cell) or SiteStatus.CANDIDATE for cell in column.cells]
    existing, forbidden = status.count(SiteStatus.EXISTING), status.count(SiteStatus.FORBIDDEN)
    if marked := Joined(
        existing
        and plural(
            "{column} marks {count} row as an existing center.",
            "{column} marks {count} rows as existing centers.",
            existing,
            column=name,
        ),
        forbidden
        and plural(
            "{column} marks {count} row as forbidden.",
            "{column} marks {count} rows as forbidden.",
            forbidden,
            column=name,
        ),
    ):
        findings.note("status", marked, (), Answer(msg("Ignore this column"), {"status": NONE}))
    return status
