"""Everything that was found in the file, gravest first, each with the buttons that settle it."""

from functools import partial

import streamlit as st

from spcp.exports import contents, delimited
from spcp.model.errors import counted
from spcp.readers import Finding, Level, Reading
from spcp.ui.frame import file_stem
from spcp.ui.text import plain
from spcp.ui.upload.guesses import crs_input
from spcp.ui.upload.state import Upload


def show_findings(upload: Upload, reading: Reading) -> None:
    if upload.error:
        st.error(plain(upload.error))
        st.button("Take back the last change", icon=":material/undo:", on_click=upload.take_back)
        return
    if all(finding.level is Level.NOTE for finding in reading.findings):
        st.markdown(
            ":green[:material/check_circle:] No fault found. Check that the map shows the right place."
        )
    for at, finding in enumerate(reading.findings):
        _show(upload, finding, f"upload-finding-{at}")
    if left_out := reading.draft.left_out:
        st.download_button(
            f"Download the {counted(len(left_out), 'row')} left out",
            lambda: delimited.write(contents.left_out(left_out)),
            f"{file_stem(reading.file_name.rpartition('.')[0])}-left-out.csv",
            icon=":material/download:",
            on_click="ignore",
        )


def _show(upload: Upload, finding: Finding, key: str) -> None:
    message = plain(finding.message)
    if finding.level is Level.QUESTION:
        where = " See **Columns** below." if finding.choice == "lat" else ""
        st.error(message + where, icon=":material/help:")
    elif finding.level is Level.WARNING:
        st.warning(f":small[{message}]")
    else:
        st.caption(message)
    if finding.kind == "unknown_crs":
        crs_input(upload, key, "Coordinate system of the file")
    # The swap has a button of its own beside the map.
    if finding.answers and not (finding.level is Level.NOTE and "swap" in finding.answers[0].changes):
        with st.container(horizontal=True, gap="xsmall"):
            for at, answer in enumerate(finding.answers):
                st.button(
                    plain(answer.label),
                    key=f"{key}-{at}",
                    on_click=partial(upload.choose, **answer.changes),
                    type="tertiary" if finding.level is Level.NOTE else "secondary",
                    icon=":material/edit:" if finding.level is Level.NOTE else None,
                )
