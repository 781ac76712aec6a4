"""What the planner should know about a file, with the answers that settle it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from spcp.model.errors import listed


class Level(StrEnum):
    QUESTION = "question"  # nothing is solved until it is answered
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True)
class Answer:
    """A button in the app and flags on the command line. `changes` are fields of `Choices`."""

    label: str
    changes: Mapping[str, Any]


@dataclass(frozen=True)
class Finding:
    """`rows` are as the planner's spreadsheet numbers them. `choice` names the field that mends it."""

    kind: str
    level: Level
    message: str
    rows: tuple[int, ...] = ()
    answers: tuple[Answer, ...] = ()
    choice: str | None = None


@dataclass
class Findings:
    """Gathers findings, so that they can all be shown at once."""

    found: list[Finding] = field(default_factory=list)

    def ask(self, kind: str, message: str, *answers: Answer, choice: str | None = None) -> None:
        self.found.append(Finding(kind, Level.QUESTION, message, (), answers, choice))

    def warn(
        self, kind: str, message: str, rows: Iterable[int] = (), *answers: Answer, choice: str | None = None
    ) -> None:
        self.found.append(Finding(kind, Level.WARNING, message, tuple(map(int, rows)), answers, choice))

    def note(
        self, kind: str, message: str, rows: Iterable[int] = (), *answers: Answer, choice: str | None = None
    ) -> None:
        self.found.append(Finding(kind, Level.NOTE, message, tuple(map(int, rows)), answers, choice))

    def gravest_first(self) -> tuple[Finding, ...]:
        return tuple(sorted(self.found, key=lambda finding: list(Level).index(finding.level)))


def in_rows(rows: Iterable[int]) -> str:
    """'row 5', 'rows 5, 9 and 12'."""
    numbers = list(rows)
    return f"row{'' if len(numbers) == 1 else 's'} {listed(numbers)}"


def quoted(texts: Iterable[str], most: int = 8) -> str:
    return listed((f"'{shortened(text)}'" for text in texts), most)


def shortened(text: str, most: int = 60) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1] + "…"
