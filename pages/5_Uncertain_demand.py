from spcp.text import msg
from spcp.ui.frame import Page, open_page, require_sites
from spcp.ui.uncertain.page import example_offer, uncertain_demand

open_page(Page.UNCERTAIN_DEMAND, msg("Place the centers before it is known who will need help."))
example_offer()
require_sites()
uncertain_demand()
