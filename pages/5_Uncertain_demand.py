from spcp.ui.frame import open_page, require_sites
from spcp.ui.uncertain.page import example_offer, uncertain_demand

open_page("Uncertain demand", "Place the centers before it is known who will need help.")
example_offer()
require_sites()
uncertain_demand()
