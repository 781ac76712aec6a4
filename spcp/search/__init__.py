"""The default method: a search over the strata's radii that asks set covering questions."""

from spcp.search.start import first_plan
from spcp.search.ties import break_ties
from spcp.search.tree import search

__all__ = ["break_ties", "first_plan", "search", "warm_up"]


def warm_up() -> None:
    """Make the search ready, so that no solve waits for it."""
    from spcp.model import Problem, Run

    problem = Problem.from_matrix([[0, 1], [1, 0]], p=1)
    search(problem, Run(problem))
