"""What every page opens with: the project, the sidebar and the title."""

import re
from dataclasses import replace
from enum import StrEnum, auto
from functools import partial
from pathlib import Path
from typing import NamedTuple, NoReturn

import streamlit as st

from spcp.project.file import SUFFIX, project_bytes
from spcp.resources import APP_FOLDER
from spcp.text import Message, Shown, msg
from spcp.ui import clicks, session, tasks
from spcp.ui.jobs import shared_pool
from spcp.ui.map_view import background_switch
from spcp.ui.server import keep_private
from spcp.ui.session import project, widget_key, workspace
from spcp.ui.text import plain, words

_HERE = Path(__file__).parent


class Page(StrEnum):
    START = auto()
    SITES = auto()
    TRAVEL = auto()
    PLAN = auto()
    COMPARE = auto()
    UNCERTAIN_DEMAND = auto()
    METHODS = auto()

    @classmethod
    def _missing_(cls, value: object) -> "Page | None":
        """The name in a page's address, such as "Uncertain_demand", finds it too."""
        return cls.__members__.get(str(value).upper().replace(" ", "_"))


class _Entry(NamedTuple):
    title: Message
    path: str
    icon: str


_PAGES = {
    Page.START: _Entry(msg("Start"), "app.py", "home"),
    Page.SITES: _Entry(msg("Sites"), "pages/1_Sites.py", "location_on"),
    Page.TRAVEL: _Entry(msg("Travel"), "pages/2_Travel.py", "route"),
    Page.PLAN: _Entry(msg("Plan"), "pages/3_Plan.py", "target"),
    Page.COMPARE: _Entry(msg("Compare"), "pages/4_Compare.py", "compare"),
    Page.UNCERTAIN_DEMAND: _Entry(msg("Uncertain demand"), "pages/5_Uncertain_demand.py", "cyclone"),
    Page.METHODS: _Entry(msg("Methods"), "pages/6_Methods.py", "function"),
}


def open_page(page: Page | Shown, lead: Shown = "") -> None:
    """`page` is the page, or a heading to show in place of its title."""
    keep_private()
    title = _PAGES[page].title if isinstance(page, Page) else page
    st.set_page_config(f"{words(title)} · spcp", _HERE / "icon.svg", layout="wide", initial_sidebar_state=230)
    st.html(_HERE / "style.css")
    clicks.count_each_once()
    shared_pool()
    session.restore()
    tasks.collect()
    clicks.allow_interruption()
    session.show_in_address()
    with st.sidebar:
        _sidebar()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header(plain(title), anchor=False, width="content")
        if project().notice and lead:
            st.markdown(f":small[:orange-background[{plain(project().notice)}]]")
        else:
            st.caption(plain(lead))
    # Always one element, so that a warning does not shift what follows and remount its map.
    with st.container():
        _saving_troubles()


def link_to(page: Page | str, label: Shown | None = None) -> None:
    title, path, icon = _PAGES[Page(page)]
    st.page_link(path, label=plain(label or title), icon=f":material/{icon}:", query_params=session.address())


def go_to(page: Page | str) -> NoReturn:
    st.switch_page(_PAGES[Page(page)].path, query_params=session.address())


def require_sites() -> None:
    """End the page here, with the way on, if there are no sites."""
    if not len(project().inputs.sites):
        st.info(plain(msg("There are no sites yet.")))
        link_to(Page.SITES, msg("Upload or draw your sites"))
        link_to(Page.START, msg("Open an example or a saved project"))
        st.stop()


def file_stem(*names: str) -> str:
    return re.sub(r"\W+", "-", " ".join(names)).strip("-")[:80] or "spcp"


def _sidebar() -> None:
    for page, entry in _PAGES.items():
        if (APP_FOLDER / entry.path).exists():
            link_to(page)
    st.divider()
    if len(project().inputs.sites) or workspace().is_saved:
        key = widget_key("project-name")
        st.text_input(plain(msg("Project")), project().name, key=key, on_change=_rename, args=[key])
        # Read when it is clicked: the page below may yet change the project.
        space = workspace()
        st.download_button(
            plain(msg("Download project")),
            lambda: project_bytes(space.project),
            file_stem(project().name) + SUFFIX,
            icon=":material/download:",
            on_click="ignore",
            width="stretch",
        )
        saving = (
            msg("Saved as you work.")
            if space.store.autosave
            else msg("Autosave is off: download to keep it.")
        )
        st.caption(plain(saving))
    background_switch()


def _rename(key: str) -> None:
    workspace().update(replace(project(), name=st.session_state[key].strip() or words(msg("Project"))))


def _saving_troubles() -> None:
    space = workspace()
    if space.save_failure:
        failure = msg(
            "Your work could not be saved ({reason}). Download the project to keep it.",
            reason=space.save_failure,
        )
        st.error(plain(failure))
    if space.split_from is not None:
        with st.container(horizontal=True, vertical_alignment="center"):
            split = msg(
                "“{original}” was changed in another tab. So that neither is lost, this tab now works on "
                "“{copy}”. Both are on the start page.",
                original=space.split_from,
                copy=project().name,
            )
            st.warning(plain(split))
            st.button(plain(msg("OK")), on_click=partial(setattr, space, "split_from", None))
