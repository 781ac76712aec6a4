"""The start page. Run it with `spcp app` or `streamlit run app.py`."""

import streamlit as st

from spcp.ui.frame import open_page
from spcp.ui.start import examples, own_work, unsaved_work

open_page("Where should relief centers open?")
st.write(
    "Give spcp your sites and what people there need, and it places the centers so that the longest trip "
    "for each need (a *stratum*) is as short as it can be."
)
unsaved_work()
examples()
own_work()
