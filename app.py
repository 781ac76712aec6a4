"""The start page. Run it with `spcp app` or `streamlit run app.py`."""

import streamlit as st

from spcp.text import msg
from spcp.ui.frame import open_page
from spcp.ui.start import examples, own_work, unsaved_work
from spcp.ui.text import markdown

open_page(msg("Where should relief centers open?"))
introduction = msg(
    "Give spcp your sites and their needs (*strata*), and it places the centers that make the longest trips "
    "as short as they can be, with each need counting as much as you choose."
)
st.markdown(markdown(introduction))
unsaved_work()
examples()
own_work()
