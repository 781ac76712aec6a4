"""The weights of the strata, from a table of their own."""

import math

from spcp.model import ALL_SITES, InputError, Sites
from spcp.readers import words
from spcp.readers.findings import Findings, quoted
from spcp.readers.numbers import decimal_mark, parse_number
from spcp.readers.source import Source
from spcp.readers.tables.grid import read_grid
from spcp.text import Joined, msg


def read_weights(source: Source, sites: Sites, findings: Findings) -> dict[str, float]:
    """Matched by name and never rescaled. The strata may run down a column or along a row."""
    grid = read_grid(source)
    known = {words.folded(name): name for name in sites.strata or [ALL_SITES]}
    lines = list(zip(grid.rows, grid.cells, strict=True))
    if len(lines) == 2 and sum(words.folded(cell) in known for cell in lines[0][1]) > 1:
        lines = [(lines[1][0], list(pair)) for pair in zip(lines[0][1], lines[1][1], strict=False)]
    if grid.separator and len({len(cells) for _, cells in lines if len(cells) > 1}) > 1:
        raise InputError(
            msg(
                "The rows of {file} differ in length. Give each a stratum and a weight, "
                "and write 0.5 in place of 0,5 where commas part the columns.",
                file=source.name,
            )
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
            faults.append(
                msg("In row {row}, '{name}' has the weight '{cell}'.", row=str(row), name=name, cell=cell)
            )
        elif weights.setdefault(name, weight) != weight:
            faults.append(msg("In row {row}, '{name}' has a second weight.", row=str(row), name=name))
    if faults:
        mend = msg("Give each stratum in {file} one number, 0 or more.", file=source.name)
        raise InputError(Joined(*faults[:8], mend))
    if strangers:
        message = msg("{file}: {names} is not among the strata.", file=source.name, names=quoted(strangers))
        findings.warn("unknown_stratum", message)
    if missing := [name for name in known.values() if name not in weights]:
        message = msg(
            "{file} gives no weight for {names}, which keeps 1.", file=source.name, names=quoted(missing)
        )
        findings.warn("no_weight", message)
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
            msg(
                "{file} names none of the strata ({names}). Give two columns, stratum and weight.",
                file=source.name,
                names=quoted(sorted(known)),
            )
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
        raise InputError(
            msg("{file} has several columns of numbers. Name the right one 'weight'.", file=source.name)
        )
    return name_at, numbers[0] if numbers else int(name_at == 0), lines[start:]
