from spcp.ui.frame import open_page
from spcp.ui.travel.page import travel_page

open_page("Travel", "How long it takes to get from a site to a center.")
travel_page()
