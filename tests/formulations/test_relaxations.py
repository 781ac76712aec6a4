import csv

import pytest

from spcp.formulations import lp_bound
from spcp.readers.instances import generate_instance, read_instance
from tests.support.cases import awkward_problem, brute_force
from tests.support.files import shared

PROBLEMS = [
    generate_instance(10, 3, seed=1, strata=4).problem,
    *(awkward_problem(kind, seed=4) for kind in ("rectangular", "zeros", "existing", "nested")),
]
problems = pytest.mark.parametrize("problem", PROBLEMS)


def published(number):
    with shared("benchmarks/reference.csv").open() as file:
        row = next(row for row in csv.DictReader(file) if row["instance"] == f"pmed{number}")
    problem = read_instance(shared(f"benchmarks/stratified/pmed{number}_esce.txt")).problem
    return problem, float(row["best_known"]), float(row["paper_lp_gap"])


@pytest.mark.parametrize("number", range(1, 6))
def test_lp_gap_of_the_best_formulation_is_the_published_one(number):
    problem, optimum, gap = published(number)
    assert 100 * (1 - lp_bound(problem, "f5-best") / optimum) == pytest.approx(gap, abs=0.005)


@problems
def test_the_six_tight_formulations_have_one_lp_value(problem):
    others = ("f2-reduced", "f3", "f3-reduced", "f5", "f5-disaggregated")
    assert [lp_bound(problem, method) for method in others] == pytest.approx([lp_bound(problem, "f2")] * 5)


@problems
def test_telescopic_rows_never_weaken_f4(problem):
    assert lp_bound(problem, "f4-telescopic") >= lp_bound(problem, "f4") - 1e-7


def test_aggregation_weakens_the_bound_and_each_lower_bound_wins_more_back():
    problem = PROBLEMS[0]
    none, classic, binary, exact = (
        lp_bound(problem, "f5-aggregated", {"lower_bound": kind})
        for kind in ("none", "classic-relaxation", "binary-search", "exact")
    )
    assert none < lp_bound(problem, "f5") < brute_force(problem)
    assert none < classic < binary <= exact + 1e-7
