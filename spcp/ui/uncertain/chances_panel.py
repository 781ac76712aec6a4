"""Giving the sites their chances: one for all, from a column, or by area. A change applies at once."""

from contextlib import suppress

import numpy as np
import streamlit as st

from spcp.maps.chances import risk_scene
from spcp.model import InputError, Sites
from spcp.model.arrays import Mask
from spcp.model.errors import counted
from spcp.project import Area
from spcp.project.areas import inside
from spcp.project.phrases import INDEPENDENT_SITES
from spcp.project.uncertain.chances import (
    describe_chances,
    says_percent,
    unknown_chances,
    with_chance,
    with_column,
)
from spcp.ui.session import project, widget_key, workspace
from spcp.ui.text import plain
from spcp.ui.uncertain.risk_map import risk_map, upload_areas
from spcp.ui.uncertain.state import page_state

_ALL, _COLUMN, _AREA = "One for all", "Column", "By area"
_EDIT = "the change of chances"
_SCALES = {False: "0 to 1, so 0.2 is 20%", True: "Percent, so 0.2 is 0.2%"}


def chances_view() -> bool:
    """False while a column is chosen that cannot be used, so that no plan is made from earlier chances."""
    panel, chart = st.columns([1, 2.3], gap="medium")
    sites, ready = project().inputs.sites, True
    with panel:
        way = st.segmented_control(
            "The chance that a site needs help",
            [_ALL, _COLUMN, _AREA],
            default=_ALL,
            required=True,
            key="chance-way",
        )
        if way == _ALL:
            _chance_box(f"Chance for each of {counted(int(sites.served.sum()), 'site')}", "all", None)
        elif way == _COLUMN:
            ready = _from_column(sites)
        else:
            _by_area(sites)
        _standing(sites)
    with chart:
        risk_map(risk_scene(sites), _select if way == _AREA else None)
    return ready


def _chance_box(label: str, name: str, rows: Mask | None) -> None:
    """It shows the chance that its sites share, and is empty if they share none."""
    sites, key = project().inputs.sites, widget_key(f"chance-{name}")
    chosen = sites.served if rows is None else rows
    present = np.unique([] if sites.chances is None else sites.chances[chosen])
    shared = round(float(present[0]) * 100, 10) if len(present) == 1 and not np.isnan(present[0]) else None

    def apply() -> None:
        if (value := st.session_state[key]) is not None:
            _change(with_chance(project().inputs.sites, value / 100, rows))

    st.number_input(
        f"{label}, in %",
        0.0,
        100.0,
        shared,
        step=5.0,
        format="%g",
        placeholder="They differ" if len(present) > 1 else "Such as 20",
        key=key,
        on_change=apply,
        disabled=not chosen.any(),
    )


def _from_column(sites: Sites) -> bool:
    if not sites.extra:
        st.info("Your file has no spare column. Upload it again with a column of chances that is no stratum.")
        return True
    key = f"chance-column-{workspace().key}"
    column = st.selectbox(
        "Column of chances", list(sites.extra), None, key=key, on_change=_apply_column, args=[key]
    )
    if column is None:
        return True
    in_percent = says_percent(sites, column) or st.radio(
        "Its numbers are",
        list(_SCALES),
        None,
        format_func=_SCALES.__getitem__,
        key=f"{key}-{column}",
        on_change=_apply_column,
        args=[key],
    )
    if in_percent is None:
        return False
    try:
        with_column(sites, column, in_percent=in_percent)
    except InputError as error:
        st.error(plain(error))
        return False
    return True


def _apply_column(key: str) -> None:
    if (column := st.session_state[key]) is None:
        return
    # The panel shows the reason for a refusal.
    with suppress(InputError):
        sites = project().inputs.sites
        if (in_percent := says_percent(sites, column) or st.session_state.get(f"{key}-{column}")) is not None:
            _change(with_column(sites, column, in_percent=in_percent))


def _by_area(sites: Sites) -> None:
    st.caption("Click the corners of an area on the map, then its first corner again.")
    if areas := {area.name: area for area in project().areas}:
        names, state = list(areas), page_state()
        at = names.index(state.area) if state.area in areas else 0
        name = state.area = st.selectbox("Area", names, at, key=widget_key("chance-area"))
        rows = sites.served & inside(areas[name], sites.lat, sites.lon)
        _chance_box(f"Chance for its {counted(int(rows.sum()), 'site')}", f"in-{name}", rows)
    upload_areas(_select)


def _select(areas: tuple[Area, ...]) -> None:
    page_state().area = areas[0].name


def _standing(sites: Sites) -> None:
    if sites.chances is not None:
        if (unknown := unknown_chances(sites)).any():
            _chance_box(
                f"Chance for the {counted(int(unknown.sum()), 'site')} still without one", "rest", unknown
            )
        st.markdown(plain(describe_chances(sites)))
    if (steps := workspace().undo_steps) and steps[-1][0] == _EDIT:
        st.button("Undo", icon=":material/undo:", on_click=workspace().undo)
    idle = ~sites.served & (True if sites.chances is None else np.isnan(sites.chances))
    if idle.any():
        st.caption(f"In no stratum, so not served: {counted(int(idle.sum()), 'site')}.")
    st.caption(f"{INDEPENDENT_SITES} For a hazard that hits neighbours together, use a list of disasters.")


def _change(sites: Sites) -> None:
    workspace().edit(project().with_inputs(sites=sites), _EDIT)
