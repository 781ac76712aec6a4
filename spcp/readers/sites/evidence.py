"""What a guess rests on, and the guesses that could as well have gone the other way."""

from dataclasses import dataclass

import numpy as np

from spcp.model.arrays import Floats
from spcp.readers.findings import Answer, Finding, Findings, Level, quoted, shortened
from spcp.text import Message, Number, Shown, msg


class CloseCall(Finding):
    """The app waits for one of its answers, of which the first confirms the guess.

    The command line only warns, so that a script which ran before still runs.
    """


def close_call(findings: Findings, kind: str, message: Shown, *answers: Answer) -> None:
    findings.found.append(CloseCall(kind, Level.WARNING, message, (), answers))


@dataclass(frozen=True)
class Tally:
    """What a column adds up to over `sites` sites, of which `known` have a number."""

    column: str
    total: float
    known: int
    sites: int
    objection: Message | None = None  # why it was passed over

    @classmethod
    def of(cls, column: str, values: Floats, objection: Message | None = None) -> "Tally":
        return cls(column, float(np.nansum(values)), int((~np.isnan(values)).sum()), len(values), objection)

    @property
    def summary(self) -> Message:
        """'Individual, 144,857'."""
        values = {"column": shortened(self.column), "total": Number(self.total)}
        if self.known == self.sites:
            return msg("{column}, {total} in all", **values)
        return msg(
            "{column}, {total} in all, known for {known} of {sites} sites",
            known=self.known,
            sites=self.sites,
            **values,
        )

    @property
    def offer(self) -> Message:
        """The label of the answer that takes this column."""
        return msg("Use {column} ({total} in all)", column=quoted([self.column]), total=Number(self.total))

    @property
    def verdict(self) -> Message:
        """The summary, with the reason against it."""
        if self.objection is None:
            return self.summary
        return msg("{summary} ({objection})", summary=self.summary, objection=self.objection)


@dataclass(frozen=True)
class Evidence:
    """For a column of numbers: the one that was taken, and the runners-up, best first."""

    chosen: Tally | None
    others: tuple[Tally, ...] = ()
