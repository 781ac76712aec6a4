"""What a report is made of. Keys are for code and never shown; everything shown is still a message."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self, TypeAlias

from spcp.text import ENGLISH, Language, Shown, Text, msg, render

Cell: TypeAlias = Shown | int | float


@dataclass(frozen=True)
class Column:
    """Figures are set flush right, and kept on one line."""

    key: str
    label: Shown
    is_figure: bool = True


@dataclass(frozen=True)
class Table:
    """Each row holds its cells by their column's key. A cell that is absent is blank."""

    columns: tuple[Column, ...] = ()
    rows: tuple[Mapping[str, Cell], ...] = ()

    @classmethod
    def of(cls, columns: Iterable[Column], rows: Iterable[Mapping[str, Cell]]) -> Self:
        """Without the columns for which no row has a cell."""
        kept = tuple(rows)
        return cls(tuple(each for each in columns if any(each.key in row for row in kept)), kept)

    def __len__(self) -> int:
        return len(self.rows)

    def rendered(self, language: Language = ENGLISH) -> list[list[str]]:
        """The headings, and then each row."""
        lines: list[Sequence[Cell]] = [[each.label for each in self.columns]]
        lines += [[row.get(each.key, "") for each in self.columns] for row in self.rows]
        return [[render(cell, language) for cell in line] for line in lines]


@dataclass(frozen=True)
class Figure:
    """A headline number. `meaning` explains a label that a planner would not know."""

    label: Text
    value: Text
    meaning: Text | None = None

    @property
    def explained(self) -> Text:
        return (
            msg("{label} ({meaning})", label=self.label, meaning=self.meaning) if self.meaning else self.label
        )


@dataclass(frozen=True)
class Section:
    """Drawn as its title, `lines`, `points` as a list, `table`, and `notes` in small print.

    A section that `is_detail` is for readers who never saw the app, so only a briefing draws it.
    """

    key: str
    title: Text | None
    table: Table = Table()
    lines: tuple[Shown, ...] = ()
    points: tuple[Shown, ...] = ()
    notes: tuple[Shown, ...] = ()
    is_detail: bool = False

    def __bool__(self) -> bool:
        return bool(self.table or self.lines or self.points)


@dataclass(frozen=True)
class Report:
    """
    Attributes:
        proposal: The centers to open, in a sentence.
        reach: How many are served, and the longest trip.
        verdict: How good the plan is proven to be, in a few words with no full stop.
        reason: Why that is the verdict.
        is_proven: Whether the plan is proven optimal.
        figures: The goal's headline numbers.
        warnings: Who is missing from the figures, and which centers do little.
        travel: How the trips were measured.
        map_note: How to read the plan's map.
        sections: Tables and explanations, in reading order.
    """

    proposal: Text
    reach: Text
    verdict: Text
    reason: Shown
    is_proven: bool
    figures: tuple[Figure, ...]
    warnings: tuple[Shown, ...]
    travel: Shown
    map_note: Shown
    sections: tuple[Section, ...]

    @property
    def main_sections(self) -> tuple[Section, ...]:
        return tuple(each for each in self.sections if not each.is_detail)

    @property
    def result(self) -> Text:
        return msg("{verdict}. {reason}", verdict=self.verdict, reason=self.reason)

    def section(self, key: str) -> Section:
        """An empty one if the report has none of that key."""
        return next((each for each in self.sections if each.key == key), Section(key, None))
