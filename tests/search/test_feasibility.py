import numpy as np
import pytest

from spcp import InfeasibleError, InputError, Problem, solve
from spcp.search import feasibility


def connected(reaches, p, **options):
    """Site i can get to the candidates in `reaches[i]` and no others."""
    distances = np.full((len(reaches), 1 + max(max(each, default=0) for each in reaches)), np.inf)
    for site, candidates in enumerate(reaches):
        distances[site, list(candidates)] = 1
    return Problem.from_matrix(distances, p=p, site_labels="ABCDEFGH"[: len(reaches)], **options)


# Candidate 2 reaches the most sites, but only 0 and 1 together reach them all.
GREED_FAILS = [{0, 2}, {0, 2}, {0}, {1, 2}, {1, 2}, {1}]


def test_a_site_that_reaches_no_candidate_is_named():
    with pytest.raises(InfeasibleError, match=r"No candidate can be reached from B and C\."):
        solve(connected([{0}, set(), {1}], p=1, forbidden=[1]))


def test_groups_that_are_cut_off_are_named_with_the_centers_it_takes():
    with pytest.raises(InfeasibleError, match=r"takes 3\. .* 3 groups .*: \[C\], \[D\] and \[A and B\]"):
        solve(connected([{0}, {0, 1}, {2}, {3}], p=2))


def test_one_group_can_still_take_several_centers():
    with pytest.raises(InfeasibleError, match=r"takes 2\. No one candidate can be reached from all of C and"):
        solve(connected(GREED_FAILS, p=1))


def test_an_existing_center_spares_its_group_a_new_one():
    assert solve(connected([{0}, {1}], p=1, existing=[0])).centers == (1,)


def test_the_one_plan_that_reaches_everyone_is_found_with_no_time():
    problem = connected([{0, 1}, {0, 1}, {2}, {0, 2}, {0, 2}, {1}], p=2)
    assert solve(problem, time_limit=0).centers == (1, 2)


def test_a_stop_before_any_plan_is_not_called_infeasible(monkeypatch):
    monkeypatch.setattr(feasibility, "_GRACE_SECONDS", -1)
    rng = np.random.default_rng(0)
    problem = Problem.from_matrix(np.where(rng.random((300, 300)) < 0.05, 1, np.inf), p=22)
    with pytest.raises(InputError, match="There may be such a plan") as raised:
        solve(problem, time_limit=0)
    assert not isinstance(raised.value, InfeasibleError)
