"""What every page opens with: the project, the sidebar and the title."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NoReturn

import streamlit as st

from spcp.project.file import SUFFIX, project_bytes
from spcp.resources import APP_FOLDER
from spcp.ui import clicks, session, tasks
from spcp.ui.jobs import shared_pool
from spcp.ui.map_view import background_switch
from spcp.ui.server import keep_address_private
from spcp.ui.session import project, widget_key, workspace
from spcp.ui.text import plain

_HERE = Path(__file__).parent
_PAGES = {
    "Start": ("app.py", "home"),
    "Sites": ("pages/1_Sites.py", "location_on"),
    "Travel": ("pages/2_Travel.py", "route"),
    "Plan": ("pages/3_Plan.py", "target"),
    "Compare": ("pages/4_Compare.py", "compare"),
    "Uncertain demand": ("pages/5_Uncertain_demand.py", "cyclone"),
    "Methods": ("pages/6_Methods.py", "function"),
}


def open_page(title: str, lead: str = "") -> None:
    st.set_page_config(f"{title} · spcp", _HERE / "icon.svg", layout="wide", initial_sidebar_state=230)
    st.html(_HERE / "style.css")
    keep_address_private()
    clicks.count_each_once()
    shared_pool()
    session.restore()
    tasks.collect()
    clicks.allow_interruption()
    session.show_in_address()
    with st.sidebar:
        _sidebar()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header(title, anchor=False, width="content")
        if project().notice and lead:
            st.markdown(f":small[:orange-background[{plain(project().notice)}]]")
        else:
            st.caption(lead)
    # Always one element, so that a warning does not shift what follows and remount its map.
    with st.container():
        _saving_troubles()


def link_to(page: str, label: str | None = None) -> None:
    path, icon = _PAGES[page]
    st.page_link(path, label=label or page, icon=f":material/{icon}:", query_params=session.address())


def go_to(page: str) -> NoReturn:
    st.switch_page(_PAGES[page][0], query_params=session.address())


def require_sites() -> None:
    """End the page here, with the way on, if there are no sites."""
    if not len(project().inputs.sites):
        st.info("There are no sites yet.")
        link_to("Sites", "Upload or draw your sites")
        link_to("Start", "Open an example or a saved project")
        st.stop()


def file_stem(*names: str) -> str:
    return re.sub(r"\W+", "-", " ".join(names)).strip("-")[:80] or "spcp"


def _sidebar() -> None:
    for page, (path, _) in _PAGES.items():
        if (APP_FOLDER / path).exists():
            link_to(page)
    st.divider()
    if len(project().inputs.sites) or workspace().is_saved:
        key = widget_key("project-name")
        st.text_input("Project", project().name, key=key, on_change=_rename, args=[key])
        # Read when it is clicked: the page below may yet change the project.
        space = workspace()
        st.download_button(
            "Download project",
            lambda: project_bytes(space.project),
            file_stem(project().name) + SUFFIX,
            icon=":material/download:",
            on_click="ignore",
            width="stretch",
        )
        st.caption("Saved as you work." if space.store.autosave else "Autosave is off: download to keep it.")
    background_switch()


def _rename(key: str) -> None:
    workspace().update(replace(project(), name=st.session_state[key].strip() or "Project"))


def _saving_troubles() -> None:
    space = workspace()
    if space.save_failure:
        st.error(
            f"Your work could not be saved ({plain(space.save_failure)}). Download the project to keep it."
        )
    if space.split_from is not None:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(
                f"“{plain(space.split_from)}” was changed in another tab. So that neither is lost, this tab "
                f"now works on “{plain(project().name)}”. Both are on the start page."
            )
            st.button("OK", on_click=partial(setattr, space, "split_from", None))
