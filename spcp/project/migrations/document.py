"""A project file as plain JSON."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

Json: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class Document:
    """`parts` holds the `sites/` and `travel/` members by name. Arrays stay names."""

    project: Json
    parts: dict[str, Json]

    def scenarios(self) -> Iterator[Json]:
        latest = (self.project["plan"], self.project["uncertain_plan"])
        return filter(None, (*latest, *self.project["scenarios"]))

    def tables_of_sites(self) -> Iterator[Json]:
        return (part for name, part in self.parts.items() if name.startswith("sites/"))
