"""Positions from a second file of places or boundaries, by code or by exact name. Never by likeness."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spcp.model import InputError
from spcp.model.arrays import Mask
from spcp.readers import words
from spcp.readers.findings import Answer, Finding, Findings, Level, quoted
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.evidence import close_call
from spcp.readers.sites.positions import Positions, read_positions
from spcp.readers.sites.rows import Fault
from spcp.readers.sites.sheets import open_table
from spcp.readers.source import Source
from spcp.readers.tables.table import Column, Table
from spcp.text import Joined, Message, msg, plural

_MOST_LAYERS = 12
_CODE_OVER_NAME = 3  # names repeat from district to district, so more of them must match to win
_SAME_PLACE_DECIMALS = 3  # about 100 m
_KEY_WORDS = words.ID | words.NAME | words.PLACE | words.FACILITY | words.AREA


@dataclass(frozen=True)
class Placed:
    """`columns` are those of the file of places, for the planner to choose among."""

    positions: Positions
    faults: tuple[Fault, ...]
    choices: dict[str, str]
    columns: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class _Keys:
    """A column's cells as they are compared: case and spacing aside, every letter counts."""

    column: Column

    @cached_property
    def cells(self) -> list[str]:
        same = {
            cell: " ".join(unicodedata.normalize("NFC", cell).casefold().split())
            for cell in self.column.values
        }
        return [same.get(cell, "") for cell in self.column.cells]

    @cached_property
    def times(self) -> Counter[str]:
        return Counter(filter(None, self.cells))

    @cached_property
    def is_code(self) -> bool:
        sample = self.column.sample
        return sum(any(map(str.isdigit, cell)) for cell in sample) > 0.8 * len(sample)

    @property
    def is_numbering(self) -> bool:
        """1, 2, 3… match in any two files."""
        return all(
            cell.isdecimal() and len(cell) < 9 and int(cell) <= 2 * len(self.cells) for cell in self.times
        )


@dataclass(frozen=True, eq=False)
class _Layer:
    table: Table
    positions: Positions
    findings: list[Finding]


@dataclass(frozen=True, eq=False)
class _Match:
    own: _Keys
    theirs: _Keys
    layer: _Layer

    @cached_property
    def rows(self) -> dict[str, int | None]:
        """For each key that both files hold, its row among the places; None where that is not one place."""
        positions = self.layer.positions
        found: dict[str, list[int]] = defaultdict(list)
        for row in np.flatnonzero(positions.valid).tolist():
            if (key := self.theirs.cells[row]) in self.own.times:
                found[key].append(row)
        spots = np.round(positions.lat + 1j * positions.lon, _SAME_PLACE_DECIMALS).tolist()
        return {
            key: rows[0]
            if len({spots[row] for row in rows}) == 1 and (self.own.is_code or self.own.times[key] == 1)
            else None
            for key, rows in found.items()
        }

    @cached_property
    def count(self) -> int:
        return sum(self.own.times[key] for key, row in self.rows.items() if row is not None)

    @property
    def strength(self) -> float:
        """The code of a village tells more sites apart than that of its district does."""
        distinct = sum(row is not None for row in self.rows.values())
        weight = 0.01 if self.own.is_numbering else _CODE_OVER_NAME if self.own.is_code else 1
        return weight * distinct * len(self.own.times) / self.own.times.total()

    @property
    def choices(self) -> dict[str, str]:
        return {"match_column": self.own.column.name, "places_column": self.theirs.column.name}

    def answer(self) -> Answer:
        label = plural(
            "Match {own} with {theirs} ({count} row)",
            "Match {own} with {theirs} ({count} rows)",
            self.count,
            own=quoted([self.own.column.name]),
            theirs=quoted([self.theirs.column.name]),
        )
        return Answer(label, self.choices)


def place_sites(
    table: Table, own: Positions | None, source: Source, choices: Choices, findings: Findings
) -> Placed:
    """A row that has a position of its own keeps it."""
    layers = list(_layers(source, choices))
    matches = sorted(_matches(table, layers, choices), key=lambda match: -match.strength)
    if not matches:
        raise InputError(
            msg(
                "No code or name of the sites was found in {file}. Both files need a column of the same "
                "p-codes or names, written alike. Its columns are {columns}.",
                file=source.name,
                columns=quoted(layers[0].table.names, 20),
            )
        )
    best = matches[0]
    for finding in best.layer.findings:
        if finding.level is not Level.NOTE:
            message = msg("{file}: {message}", file=source.name, message=finding.message)
            findings.found.append(Finding(finding.kind, finding.level, message, choice=_crs_choice(finding)))

    missing = np.ones(len(table), dtype=bool) if own is None else ~own.valid
    rows = np.array([-1 if (row := best.rows.get(key)) is None else row for key in best.own.cells])
    found = missing & (rows >= 0)
    base = own or Positions(np.full(len(table), np.nan), np.full(len(table), np.nan), None)
    theirs = best.layer.positions
    positions = replace(
        base,
        lat=np.where(found, theirs.lat[rows], base.lat),
        lon=np.where(found, theirs.lon[rows], base.lon),
        unsettled=base.unsettled or theirs.unsettled,
    )
    several = missing & ~found & np.array([key in best.rows for key in best.own.cells])
    _tell(matches, source.name, found, missing, choices, findings)
    faults = Fault("several_matches", several), Fault("no_match", missing & ~found)
    return Placed(positions, faults, best.choices, tuple(best.layer.table.names))


def _crs_choice(finding: Finding) -> str | None:
    return finding.choice if finding.kind == "unknown_crs" else None


def _layers(source: Source, choices: Choices) -> Iterator[_Layer]:
    """Every sheet or layer with positions, since a file of boundaries has one for each level."""
    first, sheets = open_table(source, Choices(), Findings())
    others = [sheet for sheet in sheets[:_MOST_LAYERS] if sheet != first.sheet]
    is_any = False
    for table in (first, *(open_table(source, Choices(sheet=sheet), Findings())[0] for sheet in others)):
        findings = Findings()
        positions = read_positions(table, Choices(), findings)
        if choices.crs and any(each.kind == "unknown_crs" for each in findings.found):
            positions = read_positions(table, Choices(crs=choices.crs), findings := Findings())
        if positions is not None:
            is_any = True
            yield _Layer(table, positions, findings.found)
    if not is_any:
        raise InputError(
            msg(
                "{file} has no positions. Give a file of places with coordinates, or of boundaries.",
                file=source.name,
            )
        )


def _matches(table: Table, layers: list[_Layer], choices: Choices) -> Iterator[_Match]:
    mine = _keys(table, choices.match_column)
    wanted = choices.places_column
    having = [layer for layer in layers if wanted in layer.table.names]
    for layer in having or (layers[:1] if wanted else layers):
        for theirs in _keys(layer.table, wanted):
            for own in mine:
                if own.times.keys() & theirs.times.keys() and (match := _Match(own, theirs, layer)).count:
                    yield match


def _keys(table: Table, chosen: str | None) -> list[_Keys]:
    """Counts and answers would match by chance, so numbers need the name of a code."""
    if chosen:
        return [_Keys(table.column(chosen))]
    return [
        _Keys(column)
        for column in table.columns
        if column.values
        and (
            column.words & words.ID or "+code" in column.tag
            if column.numeric
            else column.words & _KEY_WORDS or len(column.values) > column.values.total() / 2
        )
    ]


def _tell(
    matches: list[_Match], file: str, found: Mask, missing: Mask, choices: Choices, findings: Findings
) -> None:
    best = matches[0]
    message = Joined(
        plural(
            "{count} of {rows} rows took its position from {file}, where {own} is the same as {theirs}.",
            "{count} of {rows} rows took their positions from {file}, where {own} is the same as {theirs}.",
            int(found.sum()),
            rows=int(missing.sum()),
            file=file,
            own=quoted([best.own.column.name]),
            theirs=quoted([best.theirs.column.name]),
        ),
        doubt := _doubt(best),
    )
    better = [match.answer() for match in matches[1:] if match.count > best.count][:3]
    if doubt and not (choices.match_column and choices.places_column):
        close_call(findings, "matched_places", message, best.answer(), *better)
    else:
        findings.note("matched_places", message, (), *better, choice=None if better else "match_column")


def _doubt(match: _Match) -> Message | None:
    if match.own.is_numbering:
        return msg("These may be mere row numbers, which match in any two files.")
    if match.count > 2 * len(match.rows):
        return msg("Many rows share a code, and so one position.")
    if not match.own.is_code and match.count < match.own.times.total() / 2:
        return msg("Few names were found, so those may be other places of the same name.")
    return None
