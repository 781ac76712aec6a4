"""The start page: examples, a new project, and those already saved."""

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from spcp.project import Project
from spcp.project.examples import EXAMPLES
from spcp.project.file import SUFFIX, read_project
from spcp.project.store import Entry
from spcp.readers.archives import identify, is_project
from spcp.readers.source import Source, bundled
from spcp.text import Day, Joined, msg, plural
from spcp.ui.frame import go_to
from spcp.ui.plan.solving import start_solving
from spcp.ui.session import is_served_to_others, project, workspace
from spcp.ui.text import plain, showing_errors
from spcp.ui.upload import hand_over

_RECENT_SHOWN = 5
_MOST_MEGABYTES = 2000


def unsaved_work() -> None:
    if len(project().inputs.sites) and (not workspace().store.autosave or workspace().save_failure):
        warning = msg("“{name}” is not being saved. Download it before you open another project.")
        st.warning(plain(warning.filled(name=project().name)))


def examples() -> None:
    st.subheader(plain(msg("See an example")), anchor=False)
    for column, example in zip(st.columns(len(EXAMPLES), border=True), EXAMPLES, strict=True):
        if column.button(plain(example.title), icon=":material/play_arrow:", type="primary", width="stretch"):
            workspace().start(example.build())
            start_solving()
            go_to("Plan")
        column.caption(plain(example.description))


def own_work() -> None:
    begin, resume = st.columns(2, gap="large")
    with begin:
        st.subheader(plain(msg("Plan with your own sites")), anchor=False)
        if st.button(plain(msg("New project: upload or draw sites")), icon=":material/add:", width="stretch"):
            workspace().start(Project())
            go_to("Sites")
        label = plain(msg("Or open a project file or a file of sites"))
        if files := st.file_uploader(label, accept_multiple_files=True, max_upload_size=_MOST_MEGABYTES):
            with showing_errors():
                _open(files)
    with resume:
        st.subheader(plain(msg("Recent projects")), anchor=False)
        _recent()
        _autosave_settings()


def _open(files: list[UploadedFile]) -> None:
    """A refused file stays in the uploader, so a project is looked for in the newest alone."""
    newest = files[-1]
    if newest.name.lower().endswith(SUFFIX) or is_project(newest.getvalue()):
        workspace().start(read_project(newest))
        _resume()
        return
    source = bundled([Source(each.name, each.getvalue()) for each in files])
    identify(source)  # What is plainly no data is refused before it displaces the open project.
    workspace().start(Project())
    hand_over(source)
    go_to("Sites")


def _resume() -> None:
    go_to("Plan" if project().plan else "Sites")


def _recent() -> None:
    entries = workspace().store.recent()
    if not entries:
        st.caption(plain(msg("None yet.")))
    for entry in entries[:_RECENT_SHOWN]:
        _entry(entry)
    if older := entries[_RECENT_SHOWN:]:
        with st.expander(plain(plural("{count} older", "{count} older", len(older)))):
            for entry in older:
                _entry(entry)


def _entry(entry: Entry) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen = st.button(plain(entry.name), key=f"open-{entry.key}", width="stretch")
        st.caption(
            plain(msg("{day}, {time}", day=Day(entry.saved.date()), time=f"{entry.saved:%H:%M}")), width=170
        )
        with st.popover(plain(msg("Delete")), key=f"ask-{entry.key}"):
            st.write(
                plain(msg("The saved copy will be gone for good. Files that you downloaded are not touched."))
            )
            st.button(
                plain(msg("Delete it")),
                key=f"delete-{entry.key}",
                on_click=workspace().forget,
                args=[entry.key],
            )
    if chosen:
        with showing_errors():
            workspace().open(entry.key)
            _resume()


def _autosave_settings() -> None:
    store = workspace().store
    st.toggle(
        plain(msg("Save my work automatically")), store.autosave, key="autosave", on_change=_switch_autosave
    )
    where = (
        msg(
            "Copies are kept, unencrypted, on the computer that serves this app, and only this browser can "
            "open them here."
        )
        if is_served_to_others()
        else msg("Copies are kept, unencrypted, on this computer, in {folder}.", folder=store.folder)
    )
    st.caption(plain(Joined(where, msg("If your sites are sensitive, delete them and turn this off."))))


def _switch_autosave() -> None:
    with showing_errors():
        workspace().store.set_autosave(st.session_state["autosave"])
    if len(project().inputs.sites):
        workspace().save()
