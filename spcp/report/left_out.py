"""The rows of the planner's file that a plan takes no account of."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from spcp.model import Sites
from spcp.report.parts import Cell, Column, Section, Table
from spcp.text import Names, Text, msg, plural

_MOST_ROWS = 20
_MOST_COLUMNS = 5
_MOST_RANGES = 60
_LONGEST_CELL = 60
_UNCOUNTED = msg(
    "The plan takes no account of the people in these rows, who may be farther from a center than any trip "
    "shown."
)
_REASON_COLUMNS = (
    Column("why", msg("Why"), is_figure=False),
    Column("count", msg("Count"), is_figure=False),
    Column("rows", msg("Rows of the file"), is_figure=False),
)


def left_out_sections(sites: Sites) -> list[Section]:
    """Every row is accounted for by its reason, and the first are spelled out."""
    if not sites.left_out:
        return []
    title, rows = msg("Rows left out"), _first_rows(sites)
    if len(sites.left_out) <= _MOST_ROWS:
        return [Section("left_out", title, rows, (_UNCOUNTED,), is_detail=True)]
    more = msg(
        "The first {rows} follow. All of them can be downloaded with the plan, as “Rows left out”.",
        rows=len(rows),
    )
    return [
        Section("left_out", title, _by_reason(sites), (_UNCOUNTED,), is_detail=True),
        Section("first_left_out", None, rows, (more,), is_detail=True),
    ]


def _by_reason(sites: Sites) -> Table:
    by_reason = defaultdict(list)
    for each in sites.left_out:
        by_reason[each.why].append(each.row)
    return Table.of(
        _REASON_COLUMNS,
        ({"why": why, "count": len(rows), "rows": _ranges(sorted(rows))} for why, rows in by_reason.items()),
    )


def _first_rows(sites: Sites) -> Table:
    """Only the cells that say which place a row is: the file's other columns may be private."""
    shown = sites.left_out[:_MOST_ROWS]
    filled = dict.fromkeys(name for each in shown for name, cell in each.cells.items() if cell)
    names = [name for name in filled if name not in sites.extra and name not in sites.strata][:_MOST_COLUMNS]
    columns = [
        Column("row", msg("Row of the file"), is_figure=False),
        *(Column(f"cell-{name}", name, is_figure=False) for name in names),
        Column("why", msg("Why it is left out"), is_figure=False),
    ]
    rows: list[dict[str, Cell]] = [
        {
            "row": str(each.row),
            "why": each.why,
            **{f"cell-{name}": _shortened(each.cells.get(name, "")) for name in names},
        }
        for each in shown
    ]
    return Table.of(columns, rows)


def _ranges(rows: Sequence[int]) -> Text:
    """'4, 7–9 and 12'."""
    runs = [[row for _, row in run] for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0])]
    items: list[object] = [
        f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_MOST_RANGES]
    ]
    if rest := sum(map(len, runs[_MOST_RANGES:])):
        items.append(plural("{count} more", "{count} more", rest))
    return Names(items, len(items))


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + "…"
