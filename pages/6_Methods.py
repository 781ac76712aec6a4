import streamlit as st

from spcp.text import msg
from spcp.ui.frame import Page, open_page
from spcp.ui.methods.comparison import comparison
from spcp.ui.methods.mathematics import mathematics
from spcp.ui.text import plain

VIEWS = {"comparison": comparison, "mathematics": mathematics}
LABELS = {"comparison": msg("Compare methods"), "mathematics": msg("Mathematics and model files")}

open_page(Page.METHODS, msg("For specialists: the published models, beside the default method."))
view = st.segmented_control(
    plain(msg("View")),
    VIEWS,
    default="comparison",
    format_func=lambda view: plain(LABELS[view]),
    required=True,
    label_visibility="collapsed",
)
VIEWS[view]()
