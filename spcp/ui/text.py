"""Showing a planner's own words as they wrote them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from html import escape

import streamlit as st

from spcp.model import InputError

_WORD_JOINER = "\u2060"


def plain(text: object) -> str:
    """For any Streamlit label or message, all of which are Markdown."""
    # Streamlit makes emoji, icons and arrows of these even when they are escaped.
    unjoined = re.sub(r":(?=[\w/+-]+:)|[<>-](?=[->=](\s|$))", rf"\g<0>{_WORD_JOINER}", str(text))
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", " ".join(unjoined.split()))


def table(rows: Sequence[Mapping[str, object]]) -> None:
    """A short table that wraps and prints. For a long one use `st.dataframe`, which is text too."""
    if not rows:
        return
    head = "".join(f"<th>{escape(name)}</th>" for name in rows[0])
    body = "".join(
        "<tr>" + "".join(f"<td><bdi>{escape(str(cell))}</bdi></td>" for cell in row.values()) + "</tr>"
        for row in rows
    )
    st.html(f'<div class="spcp-table"><table><tr>{head}</tr>{body}</table></div>')


@contextmanager
def showing_errors() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        st.error(plain(error))
