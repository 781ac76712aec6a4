"""The upload, laid out: findings and choices on the left, the map and the rows on the right."""

from functools import partial
from pathlib import PurePath

import streamlit as st

from spcp.maps.sites import sites_scene
from spcp.model.errors import counted
from spcp.readers import Reading
from spcp.readers.sites.template import TEMPLATE, template_workbook
from spcp.readers.source import MAX_FILE_BYTES, MAX_ROWS, MEGABYTE
from spcp.ui.map_view import show_map
from spcp.ui.session import project
from spcp.ui.sites_page import adopt_sites
from spcp.ui.text import plain, table
from spcp.ui.upload.findings import show_findings
from spcp.ui.upload.guesses import column_choices, file_choices, other_files
from spcp.ui.upload.preview import preview
from spcp.ui.upload.state import Upload, upload_state
from spcp.ui.upload.strata import strata_choices
from spcp.ui.upload.widgets import file_input

_FORMATS = (
    "A table (Excel, CSV, ODS, a Kobo or ODK export) or a GIS file (GeoJSON, GeoPackage, zipped shapefile, "
    f"KML, KMZ, GPX), of up to {MAX_FILE_BYTES // MEGABYTE} MB and {MAX_ROWS:,} rows."
)


def upload_panel() -> None:
    upload = upload_state()
    with st.container(), st.spinner("Reading the file"):
        upload.read()
    if upload.reading is None:
        _invitation(upload)
        return
    reading = upload.reading
    _heading(upload, reading)
    left, right = st.columns([4, 5], gap="medium")
    with left:
        with st.container(gap="xsmall"):
            show_findings(upload, reading)
        tabs = st.tabs(["Strata", "Columns", "File layout", "More files"])
        for tab, draw in zip(tabs, (strata_choices, column_choices, file_choices, other_files), strict=True):
            with tab:
                draw(upload, reading)
    with right:
        show_map(sites_scene(reading.draft), "upload-map", height=340)
        preview(upload, reading)


def _invitation(upload: Upload) -> None:
    if upload.error:
        st.error(plain(upload.error))
    file_input(upload, "Your file of sites, as it is", upload.open)
    st.caption(_FORMATS)
    st.markdown(
        "**A name and a position for each site are enough.** Other columns can give the population and the "
        "strata: the groups of sites, such as those that need water, that a plan must each serve well. "
        "You will see how the file was read before it is used."
    )
    table([dict(zip(TEMPLATE[0], row, strict=True)) for row in TEMPLATE[1:]])
    _template_button()


def _template_button() -> None:
    st.download_button(
        "Download a template",
        template_workbook,
        "sites-template.xlsx",
        icon=":material/download:",
        on_click="ignore",
    )


def _heading(upload: Upload, reading: Reading) -> None:
    sites, present = reading.draft, len(project().inputs.sites)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"**{plain(reading.file_name)}** gives **{counted(len(sites), 'site')}** "
            f"from {counted(reading.rows, 'row')}.",
            width="stretch",
        )
        with st.popover("Another file", icon=":material/upload:", key=f"upload-another-{upload.received}"):
            file_input(upload, "Your file of sites, as it is", upload.open)
            st.caption(_FORMATS)
            _template_button()
        blocked = bool(upload.error or reading.questions)
        replaces = f"Replaces the project's {counted(present, 'site')}. You can undo it." if present else None
        st.button(
            "Use these sites",
            type="primary",
            icon=":material/check:",
            disabled=blocked,
            help="First settle what is marked in red." if blocked else replaces,
            on_click=partial(_use, upload),
        )


def _use(upload: Upload) -> None:
    # A choice can arrive together with the click, and may raise a question.
    upload.read()
    if (reading := upload.reading) and not upload.error and not reading.questions:
        adopt_sites(reading.sites, reading.weights, PurePath(reading.file_name).stem)
