"""Every method and option against enumeration."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import spcp
from spcp.formulations import DESCRIPTIONS, highs
from spcp.formulations.building import build, to_program
from spcp.formulations.options import LOWER_BOUNDS, inequalities_for, takes
from spcp.formulations.preparation import Scale, begin, notation_for
from spcp.formulations.size import count
from spcp.model import Run
from tests.support.cases import KINDS, awkward_problem, brute_force, full_matrix

SWITCHES = ("relax_site_variables", "relax_stratum_variables", "fix_variables")


def every_option(method):
    options = {name: True for name in SWITCHES if takes(method, name)}
    if takes(method, "lower_bound"):
        options["lower_bound"] = "binary-search"
    return options | {"inequalities": list(inequalities_for(method))}


VARIANTS = {
    **{method: (method, {}) for method in DESCRIPTIONS},
    **{f"{method}+all": (method, every_option(method)) for method in DESCRIPTIONS if method > "f2-reduced"},
    **{f"f5+{name}": ("f5", {name: True}) for name in SWITCHES},
    **{f"f3+{name}": ("f3", {"lower_bound": name}) for name in LOWER_BOUNDS if name != "none"},
    **{f"f5-tied+{name}": ("f5-tied", {"inequalities": [name]}) for name in inequalities_for("f5-tied")},
}
variants = pytest.mark.parametrize("variant", VARIANTS)


def cases(variant):
    """One problem of each kind that has a plan. Each variant gets its own."""
    first_seed = 100 * list(VARIANTS).index(variant)
    for kind in KINDS:
        problems = (awkward_problem(kind, seed, most_sites=6) for seed in itertools.count(first_seed))
        yield kind, next(problem for problem in problems if math.isfinite(brute_force(problem)))


def plans(problem):
    every = (
        spcp.evaluate(problem, centers) for centers in itertools.combinations(problem.allowed, problem.p)
    )
    return sorted((plan for plan in every if math.isfinite(plan.objective)), key=lambda plan: plan.objective)


@pytest.fixture
def worst_start(monkeypatch):
    """On problems this small the heuristic is usually optimal, which would leave HiGHS nothing to find."""
    monkeypatch.setattr("spcp.search.first_plan", lambda problem, run: plans(problem)[-1].centers)


@variants
def test_solving_from_the_worst_plan_proves_the_optimum(variant, worst_start):
    method, options = VARIANTS[variant]
    for kind, problem in cases(variant):
        solution = spcp.solve(problem, method, options=options)
        assert solution.objective == pytest.approx(brute_force(problem), rel=1e-12), kind
        assert solution.status == "optimal", kind
        assert len(solution.centers) == problem.p, kind


@variants
def test_the_model_alone_has_the_optimum_and_the_size_that_was_counted(variant):
    for kind, problem in cases(variant):
        run = Run(problem)
        formulation, options, start = begin(problem, *VARIANTS[variant], run)
        notation = notation_for(start, options, Scale(), run)
        worst = plans(problem)[-1]
        program = to_program(build(formulation, notation, frozenset(worst.centers), run), run)

        size = count(formulation, notation)
        built = (len(program.costs), len(program.row_lower), len(program.columns))
        assert (size.variables, size.rows, size.nonzeros) == built, kind

        rows = np.add.reduceat(program.coefficients * program.start[program.columns], program.starts[:-1])
        assert ((program.row_lower - 1e-9 <= rows) & (rows <= program.row_upper + 1e-9)).all(), kind
        assert program.costs @ program.start + program.offset == pytest.approx(worst.objective), kind

        state = highs.solve_here(replace(program, start=None), {"mip_rel_gap": 0.0}, id, lambda: False)
        assert state.bound == pytest.approx(brute_force(problem), abs=1e-4), kind


def stretched(problem, change, **more):
    return spcp.Problem.from_matrix(
        change(full_matrix(problem)), problem.strata, p=problem.p, **({"weights": problem.weights} | more)
    )


HARD_NUMBERS = {
    "tiny unit": lambda problem: stretched(problem, lambda d: d * 1e-9),
    "huge unit": lambda problem: stretched(problem, lambda d: d * 1e9),
    "nearly equal trips": lambda problem: stretched(problem, lambda d: 1e6 + d / 10),
    "huge stand-in for no road": lambda problem: stretched(problem, lambda d: np.where(d > 60, 1e12, d)),
    "wide weights": lambda problem: stretched(problem, np.copy, weights={"a": 1e4, "b": 1, "c": 1e-3}),
}


@pytest.mark.parametrize("numbers", HARD_NUMBERS)
@pytest.mark.parametrize("method", ["f1", "f2-reduced", "f4", "f4-telescopic", "f5-best"])
def test_the_proof_holds_whatever_the_numbers(method, numbers, worst_start):
    for seed in range(3):
        problem = HARD_NUMBERS[numbers](awkward_problem("asymmetric", seed, most_sites=7))
        solution = spcp.solve(problem, method)
        assert solution.objective == pytest.approx(brute_force(problem), rel=1e-9, abs=0)
        assert solution.status == "optimal"


@pytest.mark.parametrize("seed", [51, 57])
def test_rows_that_mix_tiny_and_huge_steps_lose_no_plan(seed, worst_start):
    problem = HARD_NUMBERS["huge stand-in for no road"](awkward_problem("asymmetric", seed, most_sites=8))
    assert spcp.solve(problem, "f4-telescopic").objective == pytest.approx(brute_force(problem))


def test_a_plan_that_highs_undervalues_is_not_called_optimal(monkeypatch, worst_start):
    problem = awkward_problem("asymmetric", seed=1)
    honest, lies = highs.solve, []

    def lie_once(program, *rest):
        if lies:
            return honest(program, *rest)
        lies.append(program)
        return highs.State(bound=0.0, solution=program.start, finished=True)

    monkeypatch.setattr(highs, "solve", lie_once)
    solution = spcp.solve(problem, "f1")
    assert solution.details["rounds"] == 2
    assert solution.objective == pytest.approx(brute_force(problem))
    assert solution.objective < plans(problem)[-1].objective


@pytest.mark.parametrize("method", DESCRIPTIONS)
def test_a_site_that_no_candidate_reaches_is_named(method):
    problem = spcp.Problem.from_matrix([[1, 2], [np.inf, np.inf]], p=1, site_labels=["Bria", "Obo"])
    with pytest.raises(spcp.InfeasibleError, match="Obo"):
        spcp.solve(problem, method)
