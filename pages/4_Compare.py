from spcp.ui.compare.page import compare_page
from spcp.ui.frame import open_page

open_page("Compare", "Put plans side by side, and test them before you commit to one.")
compare_page()
