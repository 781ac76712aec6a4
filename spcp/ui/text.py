"""The edge where text becomes strings for Streamlit, in the visitor's language."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

import streamlit as st

from spcp.model import InputError
from spcp.text import ENGLISH, Language, Shown, Text, render

Key = TypeVar("Key")

_WORD_JOINER = "\u2060"
# Everyday punctuation is left alone where it cannot be markup, since a screen reader is given the raw label.
_MARKUP = re.compile(r"""[!#$&*+\-/<=>@\[-`{-~] | [.:](?=\S) | (?<=\d)[.)](?=\s|$)""", re.VERBOSE)


def language() -> Language:
    return st.session_state.get("language", ENGLISH)


def words(text: object) -> str:
    """For the places that take no Markdown: options, placeholders, table cells, charts and file names."""
    return render(text, language())


def option_words(labels: Mapping[Key, Shown]) -> Callable[[Key], str]:
    """A `format_func` for a widget whose options are keys. It may be called outside the visitor's run."""
    return {key: words(label) for key, label in labels.items()}.__getitem__


def plain(text: object) -> str:
    """For any Streamlit label or message, all of which are Markdown. Nothing in `text` is markup."""
    return _escaped(" ".join(words(text).split()))


def markdown(text: Text) -> str:
    """For a message whose own template has Markdown, such as **bold**. Its values are still escaped."""
    return render(text, language(), lambda value: _escaped(" ".join(value.split())))


def _escaped(text: str) -> str:
    # Streamlit makes emoji, icons and arrows of these even when they are escaped.
    unjoined = re.sub(r":(?=[\w/+-]+:)|[<>-](?=[->=](\s|$))", rf"\g<0>{_WORD_JOINER}", text)
    return _MARKUP.sub(r"\\\g<0>", unjoined)


@contextmanager
def showing_errors() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        st.error(plain(error.message))
