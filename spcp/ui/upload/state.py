"""The files and choices of an upload. They are kept outside the widgets, which a page switch empties."""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from spcp.model import InputError
from spcp.readers import Choices, Reading, Source, read_sites
from spcp.ui.sites_page import turn_to_upload

# Choices that lay the table out anew, after which its columns and row numbers are other ones.
_LAYOUT = ("sheet", "header_row", "encoding", "separator")


@dataclass
class Upload:
    """While there is an `error`, `reading` is the last one that worked and must not be used."""

    source: Source | None = None
    others: dict[str, Source] = field(default_factory=dict)
    choices: Choices = field(default_factory=Choices)
    reading: Reading | None = None
    error: str = ""
    received: int = 0
    _worked: tuple[Choices, dict[str, Source]] | None = None
    _tried: tuple[Choices, dict[str, Source]] | None = None

    def open(self, source: Source) -> None:
        vars(self).update(vars(Upload(source, received=self.received)))

    def choose(self, **changes: Any) -> None:
        if any(name in _LAYOUT for name in changes):
            kept = set(_LAYOUT) - ({"header_row"} if "sheet" in changes else set())
            self.choices = Choices(**{name: getattr(self.choices, name) for name in kept})
        self.choices = replace(self.choices, **changes)

    def attach(self, role: str, source: Source | None) -> None:
        self.others = {name: each for name, each in (self.others | {role: source}).items() if each}
        if role == "strata_file":
            self.choose(strata=None)

    def forget_choices(self) -> None:
        self.choices = Choices()

    def take_back(self) -> None:
        self.choices, self.others = self._worked or (Choices(), {})

    def shown(self, name: str) -> Any:
        """What the planner chose, or else what was guessed."""
        chosen = getattr(self.choices, name)
        return getattr(self.reading.guesses, name) if chosen is None and self.reading else chosen

    def read(self) -> None:
        wanted = self.choices, self.others
        if self.source is None or wanted == self._tried:
            return
        try:
            self.reading, self.error = read_sites(self.source, self.choices, **self.others), ""
            self._worked = wanted
        except InputError as error:
            self.error = str(error)
        self._tried = wanted


def upload_state() -> Upload:
    upload: Upload = st.session_state.setdefault("upload", Upload())
    return upload


def hand_over(source: Source) -> None:
    """Have the Sites page show a file of sites that was given somewhere else."""
    upload_state().open(source)
    turn_to_upload()
