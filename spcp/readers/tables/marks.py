"""What a sheet says of its cells besides their values: errors, merged ranges and hidden rows."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from spcp.readers.findings import shortened
from spcp.text import Names, msg


@dataclass(frozen=True, order=True)
class CellError:
    """A cell that holds no value, but an error such as #REF!, or a formula that was never calculated.

    `row` is as the spreadsheet numbers it, and `column` counts from 0.
    """

    row: int
    column: int
    text: str

    @property
    def name(self) -> str:
        return f"{letters(self.column)}{self.row}"


@dataclass(frozen=True, order=True)
class Merged:
    """A range of merged cells, whose value is in the first. Numbered like a `CellError`."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def name(self) -> str:
        return f"{letters(self.left)}{self.top}:{letters(self.right)}{self.bottom}"


@dataclass
class Marks:
    errors: list[CellError] = field(default_factory=list)
    merged: list[Merged] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)


@dataclass(frozen=True)
class Sheet:
    """`rows` start at the sheet's first row, and include the blank ones."""

    name: str
    hidden: bool
    rows: list[list[str]]
    marks: Marks


def named(errors: Iterable[CellError]) -> Names:
    """'E5 (#DIV/0!) and F3 (#REF!)', as a value for a message."""
    return Names(msg("{cell} ({error})", cell=each.name, error=shortened(each.text, 20)) for each in errors)


def letters(index: int) -> str:
    """0 is A and 26 is AA, as a spreadsheet heads its columns."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)
