"""Maps of scenarios, or a word on why there is none."""

import secrets
from collections.abc import Sequence

import streamlit as st

from spcp.maps.comparison import side_by_side
from spcp.maps.scene import Scene
from spcp.project import Scenario
from spcp.text import msg
from spcp.ui.map_view import show_map
from spcp.ui.text import plain


def map_if_located(scene: Scene, key: str, height: int) -> None:
    if any(len(getattr(layer, "lat", ())) for layer in scene.layers):
        show_map(scene, key, height)
    else:
        st.caption(plain(msg("There is no map, because these sites have no positions.")))


def linked_maps(pair: Sequence[Scenario], key: str, height: int) -> None:
    # A channel reaches every tab of the browser, and only this tab's maps should follow each other.
    channel = st.session_state.setdefault("map-channel", secrets.token_hex(8))
    for side, (column, scene) in enumerate(zip(st.columns(2), side_by_side(pair, channel), strict=True)):
        with column:
            map_if_located(scene, f"{key}-{side}", height)
