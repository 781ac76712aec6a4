"""What the guessed columns of numbers add up to, and which columns were passed over."""

from functools import partial

import streamlit as st

from spcp.model.columns import POPULATION, read_columns
from spcp.readers import NONE, Reading
from spcp.readers.findings import shortened
from spcp.report import Column, Table
from spcp.text import Number, Shown, msg
from spcp.ui.report import show_table
from spcp.ui.text import markdown, plain
from spcp.ui.upload.state import Upload
from spcp.ui.upload.widgets import select

_HEAD_COUNT_COLUMNS = (
    Column("stratum", msg("Stratum"), is_figure=False),
    Column("sites", msg("Sites")),
    Column("people", msg("People")),
    Column("source", msg("Counted in"), is_figure=False),
)


def show_evidence(reading: Reading) -> None:
    for column in read_columns():
        evidence = reading.evidence[column.key]
        if evidence.chosen or evidence.others or column is POPULATION:
            chosen = evidence.chosen.summary if evidence.chosen else msg("no column")
            st.markdown(markdown(msg("**{label}:** {chosen}", label=column.label, chosen=chosen)))
        if evidence.others:
            lines = [plain(msg("Not taken: {column}", column=each.verdict)) for each in evidence.others]
            st.caption("  \n".join(lines))


def head_count_choices(upload: Upload, reading: Reading) -> None:
    """Each stratum beside the column that counts its people."""
    strata = dict(zip(reading.guesses.head_counts, reading.guesses.strata or (), strict=True))
    numeric = {column.name: column.name for column in reading.table.columns if column.numeric}
    if reading.head_counts:
        show_table(Table.of(_HEAD_COUNT_COLUMNS, [_row(reading, name) for name in strata]))
    if not strata or not numeric:
        return

    def change(name: str, column: str) -> None:
        upload.choose(head_counts={**upload.choices.head_counts, name: column})

    with st.expander(plain(msg("Choose a column that counts each stratum's people"))):
        for name, key in strata.items():
            options = {NONE: msg("None: use the population")} | numeric
            select(
                f"count-{key}",
                shortened(name),
                options,
                reading.guesses.head_counts[name],
                partial(change, name),
            )


def _row(reading: Reading, name: str) -> dict[str, Shown | int]:
    count, sites = reading.head_counts.get(name), int(reading.draft.strata[name].sum())
    people: Shown = Number(count.total) if count else ""
    if count and count.known < count.sites:
        known = msg("{people}, known for {known} of {sites} sites")
        people = known.filled(people=people, known=count.known, sites=count.sites)
    source = shortened(count.column, 40) if count else ""
    return {"stratum": name, "sites": sites, "people": people, "source": source}
