from spcp.text import msg
from spcp.ui.frame import Page, open_page
from spcp.ui.travel.page import travel_page

open_page(Page.TRAVEL, msg("How long it takes to get from a site to a center."))
travel_page()
