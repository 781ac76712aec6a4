"""The sheet or layer of a file that holds the sites."""

from spcp.model import InputError
from spcp.readers.archives import identify
from spcp.readers.findings import Answer, Findings, quoted
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.position_columns import named_positions
from spcp.readers.source import Source
from spcp.readers.tables.grid import read_grids, sheet_index
from spcp.readers.tables.table import Table, to_table


def open_table(source: Source, choices: Choices, findings: Findings) -> tuple[Table, tuple[str, ...]]:
    """The table, and the names of all the file's sheets."""
    kind, source = identify(source)
    if kind.is_table:
        grids = read_grids(source, choices.encoding, choices.separator)
        names = [grid.sheet for grid in grids]
        if choices.sheet is None and len(grids) > 1:
            at = _guess([to_table(grid) for grid in grids], findings)
        else:
            at = 0 if choices.sheet is None else sheet_index(names, choices.sheet, source.name)
        table = to_table(grids[at], choices.header_row)
    else:
        from spcp.readers.gis.layers import read_tables

        tables = read_tables(source, choices.encoding)
        names = [table.sheet for table in tables]
        guessed = choices.sheet is None
        table = tables[
            _guess(tables, findings) if guessed else sheet_index(names, choices.sheet or "", source.name)
        ]
    if not len(table):
        raise InputError(f"{source.name} has no rows under its header. Add one row for each site.")
    findings.found += table.findings
    return table, tuple(name for name in names if name is not None)


def _guess(tables: list[Table], findings: Findings) -> int:
    located = [table for table in tables if table.shapes or named_positions(table)]
    plausible = [table for table in located if not table.hidden] or located
    best = max(plausible or tables, key=lambda table: (not table.hidden, len(table) * len(table.columns)))
    if len(plausible) > 1:
        findings.ask(
            "sheet",
            f"{quoted(table.sheet or '' for table in plausible)} all have positions. Which holds the sites?",
            *(Answer(f"{each.sheet} ({len(each):,} rows)", {"sheet": each.sheet}) for each in plausible[:12]),
        )
    elif others := [table.sheet or "" for table in tables if table is not best]:
        findings.note("sheet", f"'{best.sheet}' was read, and not {quoted(others)}.", choice="sheet")
    return tables.index(best)
