"""The sheet or layer of a file that holds the sites."""

from spcp.model import InputError
from spcp.readers.archives import identify
from spcp.readers.findings import Answer, Findings, in_rows
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.sheet_guess import guess_table
from spcp.readers.source import Source
from spcp.readers.tables.grid import read_grids, sheet_index
from spcp.readers.tables.table import Table, to_table
from spcp.text import msg, plural


def open_table(source: Source, choices: Choices, findings: Findings) -> tuple[Table, tuple[str, ...]]:
    """The table, and the names of all the file's sheets."""
    kind, source = identify(source)
    if kind.is_table:
        grids = read_grids(source, choices.encoding, choices.separator)
        names = [grid.sheet for grid in grids]
        if choices.sheet is None and len(grids) > 1:
            at = guess_table([to_table(grid) for grid in grids], findings)
        else:
            at = 0 if choices.sheet is None else sheet_index(names, choices.sheet, source.name)
        table = to_table(grids[at], choices.header_row)
    else:
        from spcp.readers.sites.layers import open_layer

        table, names = open_layer(source, choices, findings)
    if not len(table):
        raise InputError(
            msg("{file} has no rows under its header. Add one row for each site.", file=source.name)
        )
    findings.found += table.findings
    _report_hidden(table, choices, findings)
    return table, tuple(name for name in names if name is not None)


def _report_hidden(table: Table, choices: Choices, findings: Findings) -> None:
    if hidden := sorted(table.hidden_rows - set(choices.skip_rows)):
        message = plural(
            "{count} row is hidden in the spreadsheet, and was read all the same: {rows}.",
            "{count} rows are hidden in the spreadsheet, and were read all the same: {rows}.",
            len(hidden),
            rows=in_rows(hidden),
        )
        skipped = tuple(sorted({*hidden, *choices.skip_rows}))
        findings.note(
            "hidden_rows", message, hidden, Answer(msg("Leave out the hidden rows"), {"skip_rows": skipped})
        )
