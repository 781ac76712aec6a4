"""Areas from a polygon file."""

from collections.abc import Callable
from pathlib import PurePath

import shapely
import streamlit as st

from spcp.model.errors import counted
from spcp.project import Area
from spcp.project.areas import area_of
from spcp.readers import Source
from spcp.readers.gis.areas import Polygons, read_polygons
from spcp.ui.session import widget_key
from spcp.ui.text import showing_errors

_MOST_SEPARATE_AREAS = 250


def area_uploader(on_add: Callable[[list[Area]], None], key: str = "areas") -> None:
    """`on_add` is called when the planner confirms, and the page is then run again."""
    label = "GeoJSON, GeoPackage, zipped shapefile, KML or KMZ"
    if not (file := st.file_uploader(label, key=widget_key(f"{key}-file"))):
        return
    with showing_errors():
        polygons = read_polygons(Source(file.name, file.getvalue()))
        if polygons.skipped:
            st.warning(f"Not used, being no area: {counted(polygons.skipped, 'feature')}.")
        column = None
        if polygons.names and len(polygons.shapes) <= _MOST_SEPARATE_AREAS:
            column = st.selectbox(
                f"Its {len(polygons.shapes)} shapes make",
                [None, *polygons.names],
                format_func=lambda name: "One area" if name is None else f"An area each, named by {name}",
                key=f"{key}-names",
            )
        if st.button("Add to the map", key=f"{key}-add"):
            on_add(_areas(polygons, PurePath(file.name).stem, column))
            st.rerun()


def _areas(polygons: Polygons, name: str, column: str | None) -> list[Area]:
    if column is None:
        return [area_of(name, shapely.GeometryCollection(polygons.shapes))]
    return list(map(area_of, polygons.names[column], polygons.shapes))
