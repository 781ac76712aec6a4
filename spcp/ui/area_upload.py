"""Areas from a polygon file."""

from collections.abc import Callable
from pathlib import PurePath

import shapely
import streamlit as st

from spcp.project import Area
from spcp.project.areas import area_of
from spcp.readers import Source
from spcp.readers.gis.areas import Polygons, read_polygons
from spcp.text import msg, plural
from spcp.ui.session import widget_key
from spcp.ui.text import markdown, plain, showing_errors, words

_MOST_SEPARATE_AREAS = 250


def area_uploader(on_add: Callable[[list[Area]], None], key: str = "areas") -> None:
    """`on_add` is called when the planner confirms, and the page is then run again."""
    label = markdown(msg("GeoJSON, GeoPackage, zipped shapefile, KML or KMZ"))
    if not (file := st.file_uploader(label, key=widget_key(f"{key}-file"))):
        return
    with showing_errors():
        polygons = read_polygons(Source(file.name, file.getvalue()))
        if polygons.skipped:
            skipped = plural(
                "{count} feature is not an area, and is not used.",
                "{count} features are not areas, and are not used.",
                polygons.skipped,
            )
            st.warning(plain(skipped))
        column = None
        if polygons.names and len(polygons.shapes) <= _MOST_SEPARATE_AREAS:
            column = st.selectbox(
                plain(plural("Its {count} shape makes", "Its {count} shapes make", len(polygons.shapes))),
                [None, *polygons.names],
                format_func=_choice,
                key=f"{key}-names",
            )
        if st.button(plain(msg("Add to the map")), key=f"{key}-add"):
            on_add(_areas(polygons, PurePath(file.name).stem, column))
            st.rerun()


def _choice(column: str | None) -> str:
    return words(msg("One area") if column is None else msg("An area each, named by {column}", column=column))


def _areas(polygons: Polygons, name: str, column: str | None) -> list[Area]:
    if column is None:
        return [area_of(name, shapely.GeometryCollection(polygons.shapes))]
    return list(map(area_of, polygons.names[column], polygons.shapes))
