"""The start page: examples, a new project, and those already saved."""

import streamlit as st

from spcp.project import Project
from spcp.project.examples import EXAMPLES
from spcp.project.file import SUFFIX, read_project
from spcp.project.store import Entry
from spcp.ui.frame import go_to
from spcp.ui.plan.solving import start_solving
from spcp.ui.session import is_served_to_others, project, workspace
from spcp.ui.text import plain, showing_errors

_RECENT_SHOWN = 5
_MOST_MEGABYTES = 2000


def unsaved_work() -> None:
    if len(project().inputs.sites) and (not workspace().store.autosave or workspace().save_failure):
        st.warning(
            f"“{plain(project().name)}” is not being saved. Download it before you open another project."
        )


def examples() -> None:
    st.subheader("See an example", anchor=False)
    for column, example in zip(st.columns(len(EXAMPLES), border=True), EXAMPLES, strict=True):
        if column.button(example.title, icon=":material/play_arrow:", type="primary", width="stretch"):
            workspace().start(example.build())
            start_solving()
            go_to("Plan")
        column.caption(example.description)


def own_work() -> None:
    begin, resume = st.columns(2, gap="large")
    with begin:
        st.subheader("Plan with your own sites", anchor=False)
        if st.button("New project: upload or draw sites", icon=":material/add:", width="stretch"):
            workspace().start(Project())
            go_to("Sites")
        if file := st.file_uploader("Or open a project file", type=SUFFIX, max_upload_size=_MOST_MEGABYTES):
            with showing_errors():
                workspace().start(read_project(file))
                _resume()
    with resume:
        st.subheader("Recent projects", anchor=False)
        _recent()
        _autosave_settings()


def _resume() -> None:
    go_to("Plan" if project().plan else "Sites")


def _recent() -> None:
    entries = workspace().store.recent()
    if not entries:
        st.caption("None yet.")
    for entry in entries[:_RECENT_SHOWN]:
        _entry(entry)
    if older := entries[_RECENT_SHOWN:]:
        with st.expander(f"{len(older)} older"):
            for entry in older:
                _entry(entry)


def _entry(entry: Entry) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen = st.button(plain(entry.name), key=f"open-{entry.key}", width="stretch")
        st.caption(f"{entry.saved:%d %b %Y, %H:%M}", width=125)
        with st.popover("Delete", key=f"ask-{entry.key}"):
            st.write("The saved copy will be gone for good. Files that you downloaded are not touched.")
            st.button("Delete it", key=f"delete-{entry.key}", on_click=workspace().forget, args=[entry.key])
    if chosen:
        with showing_errors():
            workspace().open(entry.key)
            _resume()


def _autosave_settings() -> None:
    store = workspace().store
    st.toggle("Save my work automatically", store.autosave, key="autosave", on_change=_switch_autosave)
    where = (
        "on the computer that serves this app, and only this browser can open them here"
        if is_served_to_others()
        else f"on this computer, in {plain(store.folder)}"
    )
    st.caption(
        f"Copies are kept, unencrypted, {where}. If your sites are sensitive, delete them and turn this off."
    )


def _switch_autosave() -> None:
    with showing_errors():
        workspace().store.set_autosave(st.session_state["autosave"])
    if len(project().inputs.sites):
        workspace().save()
