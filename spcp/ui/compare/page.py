"""The page's three sections, of which only one is drawn at a time."""

import streamlit as st

from spcp.text import msg
from spcp.ui.compare.beside import beside
from spcp.ui.compare.library import library
from spcp.ui.compare.questions import questions
from spcp.ui.compare.state import BESIDE, QUESTIONS, SECTION, SECTIONS, on_offer
from spcp.ui.frame import require_sites
from spcp.ui.session import preset
from spcp.ui.text import option_words, plain


def compare_page() -> None:
    if not on_offer():
        require_sites()
    preset(SECTION, BESIDE if len(on_offer()) > 1 else QUESTIONS)
    left, right = st.columns(2)
    section = left.segmented_control(
        plain(msg("Section")),
        list(SECTIONS),
        format_func=option_words(SECTIONS),
        key=SECTION,
        required=True,
        label_visibility="collapsed",
    )
    if section == BESIDE:
        beside(right.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"))
    elif section == QUESTIONS:
        questions()
    else:
        library()
