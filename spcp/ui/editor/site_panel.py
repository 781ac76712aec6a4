"""Adding a site, and changing the selected one."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from spcp.model import Sites, SiteStatus
from spcp.project.editing import add_sites, change_cells, delete_sites, set_members
from spcp.ui.editor.state import edit_sites, editor_state
from spcp.ui.session import project, widget_key, workspace
from spcp.ui.text import plain

_STATUS_WORDS = {
    SiteStatus.CANDIDATE: "Candidate: a center may open here",
    SiteStatus.EXISTING: "Existing: a center is already here",
    SiteStatus.FORBIDDEN: "Forbidden: no center may open here",
}


def add_site(lat: float, lon: float) -> None:
    state = editor_state()
    joined = set(project().inputs.sites.strata) - state.strata_not_joined
    edit_sites("the new site", lambda sites: add_sites(sites, [lat], [lon], joined))


def adding_panel() -> None:
    state, strata = editor_state(), list(project().inputs.sites.strata)
    st.markdown("**Click the map to add a site.**")
    if strata:
        joined = [name for name in strata if name not in state.strata_not_joined]
        joined = st.multiselect("New sites join these strata", strata, joined, key=widget_key("joined"))
        state.strata_not_joined = set(strata) - set(joined)
    else:
        st.caption(
            "With no strata, every site is served alike. Add needs such as water or health under Strata."
        )
    with st.expander("Or type a position"):
        lat = st.number_input("Latitude", -90.0, 90.0, None, format="%.6f", key="typed-lat")
        lon = st.number_input("Longitude", -180.0, 180.0, None, format="%.6f", key="typed-lon")
        st.button("Add this site", on_click=add_site, args=[lat, lon], disabled=lat is None or lon is None)


def site_panel() -> None:
    sites, row = project().inputs.sites, editor_state().selected_row()
    if row is None:
        st.markdown("**Click a site to change it.**")
        st.caption(
            "You can rename it, drag it, set its strata or delete it. Every site is also in the table below."
        )
        return

    def bound(field: str, change: Callable[[Sites, Any], Sites]) -> dict[str, Any]:
        key = widget_key(f"site-{field}-{row}-{len(workspace().undo_steps)}")
        return {
            "key": key,
            "on_change": lambda: edit_sites(
                f"the change of {field}", lambda s: change(s, st.session_state[key])
            ),
        }

    def with_strata(sites: Sites, chosen: list[str]) -> Sites:
        for name in dict.fromkeys([*sites.strata, *chosen]):
            sites = set_members(sites, name, [row], member=name in chosen)
        return sites

    st.caption(f"ID {plain(sites.ids[row])}. Drag its orange ring to move it.")
    st.text_input(
        "Name", sites.names[row], **bound("name", lambda s, name: change_cells(s, names={row: name}))
    )
    st.multiselect(
        "Its strata",
        list(sites.strata),
        [name for name, mask in sites.strata.items() if mask[row]],
        accept_new_options=True,
        placeholder="Choose, or type a new one",
        **bound("strata", with_strata),
    )
    st.radio(
        "As a center",
        list(SiteStatus),
        list(SiteStatus).index(sites.status[row]),
        format_func=_STATUS_WORDS.__getitem__,
        **bound("status", lambda s, status: change_cells(s, status={row: status})),
    )
    deletion = (f"deleting {sites.labels[row]}", lambda s: delete_sites(s, [row]))
    st.button("Delete this site", icon=":material/delete:", on_click=edit_sites, args=deletion)
