"""Widgets that show a part of the upload and change it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from spcp.model import InputError
from spcp.readers import NONE, Source
from spcp.readers.source import bundled
from spcp.text import Message, Shown
from spcp.ui.text import option_words, plain
from spcp.ui.upload.state import Upload


def bound(name: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments for a widget that always shows `value`, which a new guess may have changed."""
    key = f"upload-{name}"
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}


def select(
    name: str, label: Shown, options: Mapping[str, Shown], value: str | None, change: Callable[[str], None]
) -> None:
    """`value` need not be among the options: a sum of columns is not."""
    value = value or NONE
    labels = {**options, value: options.get(value, value)}
    st.selectbox(
        plain(label),
        labels,
        format_func=option_words(labels),
        filter_mode="contains",
        **bound(name, value, change),
    )


def file_input(
    upload: Upload, name: str, label: Message, take: Callable[[Sequence[UploadedFile]], None], **options: Any
) -> None:
    """Hands the files over and empties itself. It takes any extension, since the content decides.

    Files that are refused stay, so that the missing parts of a shapefile can be added to them.
    """
    key = f"upload-file-{name}-{upload.received}"
    st.file_uploader(
        plain(label),
        key=key,
        accept_multiple_files=True,
        on_change=partial(_receive, upload, key, take),
        **options,
    )
    if st.session_state.get(key) and key in upload.refusals:
        st.error(plain(upload.refusals[key]))


def as_source(files: Sequence[UploadedFile]) -> Source:
    return bundled([Source(file.name, file.getvalue()) for file in files])


def _receive(upload: Upload, key: str, take: Callable[[Sequence[UploadedFile]], None]) -> None:
    upload.refusals = {}
    if files := st.session_state[key]:
        try:
            take(files)
            upload.received += 1
        except InputError as error:
            upload.refusals = {key: error.message}
