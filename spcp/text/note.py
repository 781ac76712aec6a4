"""Our own words where a project file has to keep them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar, Self

from immutabledict import immutabledict

from spcp.text.language import Language
from spcp.text.message import FIELD, Escape, Message, Text

VERBATIM = "text"


@dataclass(frozen=True)
class Note(Text):
    """Stored as a code and its values, so that it can be reworded, and shown in any language.

    A subclass lists its codes in `wording`. A code that was ever stored must stay, with the same fields.
    """

    wording: ClassVar[Mapping[str, Message]]

    code: str
    values: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", immutabledict(self.values))
        fields = ["text"] if self.code == VERBATIM else FIELD.findall(self.wording[self.code].template)
        if missing := set(fields) - set(self.values):
            raise ValueError(f"The note '{self.code}' lacks the values {sorted(missing)}.")

    @classmethod
    def verbatim(cls, text: str) -> Self:
        """Shown as it is, like the notes in files of format 1."""
        return cls(VERBATIM, {"text": text})

    def rendered(self, language: Language, escape: Escape) -> str:
        if self.code == VERBATIM:
            return escape(self.values["text"])
        return self.wording[self.code].filled(**self.values).rendered(language, escape)
