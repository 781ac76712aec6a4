"""The files and choices of an upload. They are kept outside the widgets, which a page switch empties."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from spcp.model import InputError
from spcp.project import Project
from spcp.readers import Choices, Reading, Source, read_sites
from spcp.text import Shown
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
    error: Shown = ""
    refusals: dict[str, Shown] = field(default_factory=dict)  # of files, by the uploader that holds them
    waiting_project: Project | None = None
    received: int = 0
    _worked: tuple[Choices, dict[str, Source]] | None = None
    _tried: tuple[Choices, dict[str, Source]] | None = None

    def open(self, source: Source) -> None:
        vars(self).update(vars(Upload(source, received=self.received)))

    def choose(self, **changes: Any) -> None:
        if any(name in _LAYOUT for name in changes):
            kept = set(_LAYOUT) - ({"header_row"} if "sheet" in changes else set())
            self.choices = Choices(**{name: getattr(self.choices, name) for name in kept})
        if "strata" in changes:
            changes = {"head_counts": self._head_counts_among(changes["strata"] or ()), **changes}
        self.choices = self.choices.changed(**changes)

    def attach(self, role: str, source: Source | None) -> None:
        self.others = {name: each for name, each in (self.others | {role: source}).items() if each}
        if role == "strata_file":
            self.choose(strata=None)
        elif role == "places_file":
            self.choose(match_column=None, places_column=None)

    def forget_choices(self) -> None:
        self.choices = Choices()

    def take_back(self) -> None:
        self.choices, self.others = self._worked or (Choices(), {})

    def shown(self, name: str) -> Any:
        """What the planner chose, or else what was guessed."""
        chosen = self.choices.get(name)
        return self.reading.guesses.get(name) if chosen is None and self.reading else chosen

    def read(self) -> None:
        wanted = self.choices, self.others
        if self.source is None or wanted == self._tried:
            return
        try:
            self.reading, self.error = read_sites(self.source, self.choices, **self.others), ""
            self._worked = wanted
        except InputError as error:
            self.error = error.message
        self._tried = wanted

    @property
    def is_ready(self) -> bool:
        """Whether nothing is left to answer. In the app a close call is a question too."""
        return bool(self.reading and not (self.error or self.reading.questions or self.reading.close_calls))

    def _head_counts_among(self, keys: tuple[str, ...]) -> dict[str, str]:
        """The chosen columns of the strata that stay, under keys: a stratum's name depends on the others."""
        guesses = self.reading.guesses if self.reading else Choices()
        key_of = dict(zip(guesses.head_counts, guesses.strata or (), strict=True))
        chosen = {key_of.get(name, name): column for name, column in self.choices.head_counts.items()}
        return {key: column for key, column in chosen.items() if key in keys}


def upload_state() -> Upload:
    upload: Upload = st.session_state.setdefault("upload", Upload())
    return upload


def hand_over(source: Source) -> None:
    """Have the Sites page show a file of sites that was given somewhere else."""
    upload_state().open(source)
    turn_to_upload()
