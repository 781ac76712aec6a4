"""The map on which areas are outlined, for their chances or as disasters."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from spcp.maps.areas import area_layer
from spcp.maps.scene import PURPLE, Scene
from spcp.project import Area
from spcp.project.areas import outlined_area
from spcp.text import msg
from spcp.ui.area_upload import area_uploader
from spcp.ui.map_view import MapEvent, show_map
from spcp.ui.session import project, workspace
from spcp.ui.text import plain, showing_errors, words

OnAreas = Callable[[tuple[Area, ...]], None]
_HEIGHT = 480


def risk_map(scene: Scene, on_outline: OnAreas | None) -> None:
    """With `on_outline`, clicks outline an area, which joins the project and is then handed to it."""
    if not project().inputs.sites.located.any():
        return
    if on_outline is None:
        show_map(scene, "uncertain-risk", _HEIGHT)
        return

    def outlined(event: MapEvent) -> None:
        with showing_errors():
            _add(
                [outlined_area(words(msg("Area {number}", number=len(project().areas) + 1)), event.points)],
                on_outline,
            )

    layers = [*area_layer(project().areas, msg("Area"), PURPLE), *scene.layers]
    show_map(replace(scene, layers=layers, tool="outline"), "uncertain-areas", _HEIGHT, outlined)


def upload_areas(on_added: OnAreas) -> None:
    with st.expander(plain(msg("Upload areas"))):
        area_uploader(lambda areas: _add(areas, on_added), "uncertain-upload")


def _add(areas: list[Area], then: OnAreas) -> None:
    known = len(project().areas)
    workspace().edit(project().with_areas(areas), msg("the new areas"))
    then(project().areas[known:])
