"""What a reader or a check has to say."""

from collections.abc import Iterable

import streamlit as st

from spcp.readers import Finding, Level
from spcp.ui.text import plain


def show_findings(findings: Iterable[Finding]) -> None:
    notes: list[str] = []
    for finding in findings:
        (notes.append if finding.level == Level.NOTE else st.warning)(plain(finding.message))
    if notes:
        st.caption(" ".join(notes))
