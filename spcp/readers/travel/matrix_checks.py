"""What is odd among a matrix's trips: blanks, zeros, trips to a place itself, and IDs spelt two ways."""

from collections.abc import Sequence

import numpy as np

from spcp.model.arrays import Floats, Mask
from spcp.readers.findings import Findings
from spcp.readers.words import folded
from spcp.text import Joined, Names, msg, plural


def check_trips(
    origins: Sequence[str], destinations: Sequence[str], values: Floats, findings: Findings
) -> None:
    """NaN is a trip that the file does not give. If no trip to a place itself is given, those become 0."""
    _check_spellings(origins, findings)
    _check_spellings(destinations, findings)
    column_of = {each: column for column, each in enumerate(destinations)}
    rows = np.array([row for row, each in enumerate(origins) if each in column_of], dtype=np.intp)
    columns = np.array([column_of[origins[row]] for row in rows], dtype=np.intp)

    def first_of(mask: Mask) -> dict[str, str]:
        row, column = divmod(int(mask.argmax()), mask.shape[1])
        return {"origin": origins[row], "destination": destinations[column]}

    if len(rows) and not np.isfinite(values[rows, columns]).any():
        values[rows, columns] = 0
        findings.note("own-trips", msg("The file gives no trip from a place to itself. Those are 0."))
    elif len(odd := rows[values[rows, columns] != 0]):
        findings.warn(
            "own-trips",
            msg(
                "The trip from a place to itself is not 0 for {places}, and is used as given. If origins "
                "and destinations are different places, they need different IDs.",
                places=Names(origins[row] for row in odd),
            ),
        )
    if (blank := np.isnan(values)).any():
        shared = blank[np.ix_(rows, columns)]
        one_way = len(rows) > 2 and (shared != shared.T).sum() >= 0.9 * len(rows) * (len(rows) - 1)
        blanks = plural(
            "Blank or not listed, so no way through: {count} trip, from {origin} to {destination}.",
            "Blank or not listed, so no way through: {count} trips, such as from {origin} to {destination}.",
            int(blank.sum()),
            **first_of(blank),
        )
        mend = msg("Most trips are given one way only: fill in the way back if there is one.")
        say = findings.warn if one_way or blank.mean() > 0.25 else findings.note
        say("blank", Joined(blanks, mend if one_way else None))
    zeros = values == 0
    zeros[rows, columns] = False
    if zeros.any():
        findings.warn(
            "zeros",
            plural(
                "0 between two places: {count} trip, from {origin} to {destination}. If that means no way, "
                "leave it blank.",
                "0 between two places: {count} trips, such as from {origin} to {destination}. If that means "
                "no way, leave it blank.",
                int(zeros.sum()),
                **first_of(zeros),
            ),
        )


def _check_spellings(ids: Sequence[str], findings: Findings) -> None:
    """A row typed as 'ASPEN' leaves 'Aspen' with no way through on that trip."""
    first_spelling: dict[str, str] = {}
    for each in ids:
        if (first := first_spelling.setdefault(folded(each) or each, each)) != each:
            findings.warn(
                "spelling",
                msg(
                    "'{one}' and '{other}' are taken as two places. If they are one, spell them alike.",
                    one=first,
                    other=each,
                ),
            )
            return
