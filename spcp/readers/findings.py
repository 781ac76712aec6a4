"""What the planner should know about a file, with the answers that settle it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from spcp.text import English, Names, Shown, plural


class Level(StrEnum):
    QUESTION = "question"  # nothing is solved until it is answered
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True, init=False)
class Answer:
    """A button in the app and flags on the command line. `changes` are fields of `Choices`."""

    label: str
    changes: Mapping[str, Any]

    def __init__(self, label: Shown, changes: Mapping[str, Any]) -> None:
        vars(self).update(label=English(label), changes=changes)


@dataclass(frozen=True, init=False)
class Finding:
    """`rows` are as the planner's spreadsheet numbers them. `choice` names the field that mends it.

    `message` is an English string for scripts, which `spcp.text.render` can still translate.
    """

    kind: str
    level: Level
    message: str
    rows: tuple[int, ...] = ()
    answers: tuple[Answer, ...] = ()
    choice: str | None = None

    def __init__(
        self,
        kind: str,
        level: Level,
        message: Shown,
        rows: tuple[int, ...] = (),
        answers: tuple[Answer, ...] = (),
        choice: str | None = None,
    ) -> None:
        vars(self).update(
            kind=kind, level=level, message=English(message), rows=rows, answers=answers, choice=choice
        )

    def reworded(self, message: Shown) -> "Finding":
        return replace(self, message=English(message))


@dataclass
class Findings:
    """Gathers findings, so that they can all be shown at once."""

    found: list[Finding] = field(default_factory=list)

    def ask(self, kind: str, message: Shown, *answers: Answer, choice: str | None = None) -> None:
        self.found.append(Finding(kind, Level.QUESTION, message, (), answers, choice))

    def warn(
        self, kind: str, message: Shown, rows: Iterable[int] = (), *answers: Answer, choice: str | None = None
    ) -> None:
        self.found.append(Finding(kind, Level.WARNING, message, tuple(map(int, rows)), answers, choice))

    def note(
        self, kind: str, message: Shown, rows: Iterable[int] = (), *answers: Answer, choice: str | None = None
    ) -> None:
        self.found.append(Finding(kind, Level.NOTE, message, tuple(map(int, rows)), answers, choice))

    def gravest_first(self) -> tuple[Finding, ...]:
        return tuple(sorted(self.found, key=lambda finding: list(Level).index(finding.level)))


def in_rows(rows: Iterable[int]) -> English:
    """'row 5', 'rows 5, 9 and 12', as a value for a message."""
    numbers = [str(row) for row in rows]
    return English(plural("row {rows}", "rows {rows}", len(numbers), rows=Names(numbers)))


def quoted(texts: Iterable[str], most: int = 8) -> English:
    """The planner's texts in quotes, each shortened to a line, as a value for a message."""
    return English(Names(map(shortened, texts), most, quoted=True))


def shortened(text: str, most: int = 60) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1] + "…"
