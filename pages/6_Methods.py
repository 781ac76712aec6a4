import streamlit as st

from spcp.ui.frame import open_page
from spcp.ui.methods.comparison import comparison
from spcp.ui.methods.mathematics import mathematics

VIEWS = {"Compare methods": comparison, "Mathematics and model files": mathematics}

open_page("Methods", "For specialists: the published models, beside the default method.")
view = st.segmented_control(
    "View", VIEWS, default="Compare methods", required=True, label_visibility="collapsed"
)
VIEWS[view]()
