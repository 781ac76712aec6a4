from spcp.text import msg
from spcp.ui.compare.page import compare_page
from spcp.ui.frame import Page, open_page

open_page(Page.COMPARE, msg("Put plans side by side, and test them before you commit to one."))
compare_page()
