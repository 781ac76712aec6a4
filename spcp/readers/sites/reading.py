"""What was read from a file of sites."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from spcp.model import InputError, Sites
from spcp.readers.findings import Finding, Level
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.evidence import CloseCall, Evidence, Tally
from spcp.readers.sites.options import Option
from spcp.readers.tables.table import Table
from spcp.text import Joined


@dataclass(frozen=True, eq=False)
class Reading:
    """`guesses` holds every choice as it was made or guessed. `table` is the data rows as they are written.

    `draft` is for showing while questions are open; only `sites` may be solved. `evidence` is by the key
    of a number column, and `head_counts` by stratum. `place_columns` are those of a file of places.
    """

    file_name: str
    draft: Sites
    guesses: Choices
    findings: tuple[Finding, ...]
    table: Table
    sheets: tuple[str, ...] = ()
    options: tuple[Option, ...] = ()
    weights: Mapping[str, float] = field(default_factory=dict)
    evidence: Mapping[str, Evidence] = field(default_factory=dict)
    head_counts: Mapping[str, Tally] = field(default_factory=dict)
    place_columns: tuple[str, ...] = ()

    @property
    def sites(self) -> Sites:
        if self.questions:
            raise InputError(Joined(*(question.message for question in self.questions)))
        return self.draft

    @property
    def questions(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if finding.level is Level.QUESTION)

    @property
    def close_calls(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if isinstance(finding, CloseCall))

    @property
    def rows(self) -> int:
        return len(self.table)

    @property
    def located(self) -> int:
        return int(self.draft.located.sum())

    @property
    def bounds(self) -> tuple[float, float, float, float] | None:
        """West, south, east and north."""
        if not self.located:
            return None
        lat, lon = self.draft.lat[self.draft.located], self.draft.lon[self.draft.located]
        return float(lon.min()), float(lat.min()), float(lon.max()), float(lat.max())
