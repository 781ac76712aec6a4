"""The default method: a search over the strata's radii that asks set covering questions."""

from spcp.search.compilation import warm_up
from spcp.search.method import Search, search
from spcp.search.start import first_plan
from spcp.search.targets import fewest
from spcp.search.ties import break_ties

__all__ = ["Search", "break_ties", "fewest", "first_plan", "search", "warm_up"]
