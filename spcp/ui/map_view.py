"""A scene in the app, the clicks that come back from it, and the choice of background."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import streamlit as st
from streamlit_folium import st_folium

from spcp.maps.render import Tiles, base_map, scene_layer
from spcp.maps.scene import Scene
from spcp.text import Names, msg
from spcp.ui.session import workspace
from spcp.ui.text import language, plain


@dataclass(frozen=True)
class MapEvent:
    """`points` are (longitude, latitude). The first is within ±180°; an outline may run on past it.

    The "pick" tool gives "picked", with the key of the nearest point if one is close; "point" gives
    "clicked"; "outline" gives "outlined"; and a draggable point gives "moved".
    """

    kind: Literal["picked", "clicked", "outlined", "moved"]
    key: str | None
    points: list[list[float]]


def show_map(
    scene: Scene, key: str, height: int = 480, on_event: Callable[[MapEvent], None] | None = None
) -> None:
    """`on_event` runs once for each event, before the page does. Panning and zooming run nothing."""

    def deliver() -> None:
        events = st.session_state[key].get("all_drawings") or []
        seen = st.session_state.get(f"{key}-seen", ())
        st.session_state[f"{key}-seen"] = [event["id"] for event in events]
        for event in events:
            if on_event and event["id"] not in seen:
                on_event(MapEvent(event["kind"], event["key"], event["points"]))

    layer = scene_layer(scene, st.session_state.get("tiles"), f"{workspace().key}-{key}", language())
    st_folium(
        base_map(),
        key=key,
        height=height,
        use_container_width=True,
        feature_group_to_add=layer,
        returned_objects=["all_drawings"] if on_event else [],
        on_change=deliver,
        render=False,
    )


def background_switch() -> None:
    """Off in every new tab, whatever it was before: tiles tell their server where the planner looks."""
    online = st.toggle(
        plain(msg("Online street map")),
        key="online-map",
        help=plain(
            msg("Off, nothing leaves this computer. On, the map's server learns which area you look at.")
        ),
    )
    tiles = Tiles() if online else None
    if online and (
        url := st.text_input(plain(msg("Own tile address (optional)")), placeholder=Tiles.url, key="tile-url")
    ):
        tiles = _own_tiles(url.strip())
    st.session_state["tiles"] = tiles


def _own_tiles(url: str) -> Tiles | None:
    if url.startswith(("http://", "https://")) and all(f"{{{axis}}}" in url for axis in "xyz"):
        return Tiles(url, msg("Tiles: {server}", server=url.split("/")[2].rpartition("@")[2]))
    fields = Names(["{z}", "{x}", "{y}"])
    st.error(plain(msg("A tile address starts with http:// or https:// and holds {fields}.", fields=fields)))
    return None
