"""The rows of a planner's file that are not among the sites, and why."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from spcp.text import Message, Note, Text, msg


class Reason(Note):
    wording: ClassVar[Mapping[str, Message]] = {
        "skipped": msg("left out by your choice"),
        "extra_cells": msg("more cells than the header has"),
        "no_position": msg("no position"),
        "unreadable_position": msg("a position that cannot be read"),
        "zero_position": msg("the position 0/0"),
        "out_of_range": msg("a position out of range"),
        "earlier_report": msg("a later report of the same place"),
        "no_match": msg("no match in the file of places"),
        "several_matches": msg("a code or name that several places share"),
    }


@dataclass(frozen=True)
class LeftOut:
    """`row` is as the planner's spreadsheet shows it. `file` is blank for the file of sites itself."""

    row: int
    reason: Reason
    cells: Mapping[str, str]
    file: str = ""

    @property
    def why(self) -> Text:
        return msg("{reason}, in {file}", reason=self.reason, file=self.file) if self.file else self.reason
