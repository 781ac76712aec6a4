"""Faults in pages go to the fault log, and not to Streamlit's own, which would print their messages."""

import logging

import streamlit as st

from spcp.faults import log_fault
from spcp.text import Joined, msg
from spcp.ui.internals import Internals
from spcp.ui.text import plain

INTERNALS = Internals(
    "A fault in a page may be missing from the log, and its message may be printed in the terminal.",
    functions={"error_util:_log_uncaught_app_exception": "ex"},
)


def log_page_faults() -> None:
    # Streamlit's loggers do not propagate, so each needs the filter.
    for name in list(logging.root.manager.loggerDict):
        if name.startswith("streamlit."):
            logging.getLogger(name).addFilter(_divert_faults)
    if INTERNALS.fit:
        from streamlit import error_util

        error_util._log_uncaught_app_exception = _log_and_tell


def _log_and_tell(ex: BaseException) -> None:
    how_to_report = log_fault(ex, "a page")
    st.error(plain(Joined(msg("A fault in spcp kept this page from being finished."), how_to_report)))


def _divert_faults(record: logging.LogRecord) -> bool:
    """For a fault outside a page's run, such as in making a file to download."""
    if record.levelno < logging.ERROR or not record.exc_info or record.exc_info[1] is None:
        return True
    log_fault(record.exc_info[1], record.name)
    return False
