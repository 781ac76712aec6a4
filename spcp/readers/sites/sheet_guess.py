"""Which of several sheets or layers is the likeliest to hold the sites."""

from spcp.readers.findings import Answer, Findings, quoted
from spcp.readers.sites.position_columns import named_positions
from spcp.readers.tables.table import Table
from spcp.text import msg, plural

MOST_ANSWERS = 12


def guess_table(tables: list[Table], findings: Findings) -> int:
    located = [table for table in tables if table.shapes or named_positions(table)]
    plausible = [table for table in located if not table.hidden] or located
    best = max(plausible or tables, key=lambda table: (not table.hidden, len(table) * len(table.columns)))
    if len(plausible) > 1:
        findings.ask(
            "sheet",
            msg(
                "{sheets} all have positions. Which holds the sites?",
                sheets=quoted(table.sheet or "" for table in plausible),
            ),
            *(read_instead(each.sheet, len(each)) for each in plausible[:MOST_ANSWERS]),
        )
    elif others := [table.sheet or "" for table in tables if table is not best]:
        message = msg("'{sheet}' was read, and not {others}.", sheet=best.sheet, others=quoted(others))
        findings.note("sheet", message, choice="sheet")
    return tables.index(best)


def read_instead(sheet: str | None, rows: int) -> Answer:
    return Answer(
        plural("{sheet} ({count} row)", "{sheet} ({count} rows)", rows, sheet=sheet), {"sheet": sheet}
    )
