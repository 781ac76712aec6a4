"""Widgets that show a part of the upload and change it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from spcp.model import InputError
from spcp.readers import Source
from spcp.ui.upload.state import Upload


def bound(name: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments for a widget that always shows `value`, which a new guess may have changed."""
    key = f"upload-{name}"
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}


def file_input(upload: Upload, label: str, take: Callable[[Source], None], **options: Any) -> None:
    """Hands the file over and empties itself. It takes any extension, since the content decides."""
    key = f"upload-file-{label}-{upload.received}"
    st.file_uploader(label, key=key, on_change=partial(_receive, upload, key, take), **options)


def _receive(upload: Upload, key: str, take: Callable[[Source], None]) -> None:
    if file := st.session_state[key]:
        upload.received += 1
        try:
            take(Source(file.name, file.getvalue()))
        except InputError as error:
            upload.error = str(error)
