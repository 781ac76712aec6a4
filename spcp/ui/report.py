"""Drawing a report on a page."""

import re
from collections.abc import Iterable
from html import escape

import streamlit as st

from spcp.project.inputs import Change
from spcp.report import Report, Section, Table
from spcp.text import Joined, Names, Text, msg
from spcp.ui.text import language, markdown, plain

# A figure that is parted from its unit by a line break is hard to read.
_FIGURE_AND_UNIT, _NO_BREAK = re.compile(r"(?<=\d) (?=(km|m|min|h)\b)"), "\N{NO-BREAK SPACE}"


def show_headline(report: Report) -> None:
    figures = [
        msg("{label}: **{value}**.", label=each.explained, value=each.value) for each in report.figures
    ]
    lines = [
        f"**{plain(report.verdict)}.** {plain(report.reason)}",
        markdown(Joined(*figures)),
        *(f":small[{plain(warning)}]" for warning in report.warnings),
    ]
    (st.success if report.is_proven else st.info)("  \n".join(filter(None, lines)))


def show_sections(sections: Iterable[Section]) -> None:
    for section in filter(None, sections):
        if section.title:
            st.subheader(plain(section.title), anchor=False)
        for line in section.lines:
            st.markdown(plain(line))
        if section.points:
            st.markdown("\n".join(f"- {plain(point)}" for point in section.points))
        show_table(section.table)
        if section.notes:
            st.caption(plain(Joined(*section.notes)))


def show_table(table: Table) -> None:
    """A short table that wraps and prints. For a long one use `st.dataframe`, which is text too."""
    if not table:
        return
    headings, *rows = table.rendered(language())
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    body = "".join(
        "<tr>"
        + "".join(f"<td><bdi>{escape(_FIGURE_AND_UNIT.sub(_NO_BREAK, cell))}</bdi></td>" for cell in row)
        + "</tr>"
        for row in rows
    )
    st.html(f'<div class="spcp-table"><table><tr>{head}</tr>{body}</table></div>')


def warn_if_stale(changes: list[Change], mend: Text) -> None:
    if changes:
        stale = msg("This plan is out of date: you have since changed {changes}.", changes=Names(changes))
        st.warning(plain(Joined(stale, mend)))
