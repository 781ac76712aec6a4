"""The memory budget, the time limit, Stop and progress."""

import re
from functools import cache

import highspy
import numpy as np
import psutil
import pytest

import spcp
from spcp.formulations import DESCRIPTIONS, highs, size
from spcp.formulations.solver import solve_formulation
from spcp.model import Run, StopReason
from spcp.model.distances import GreatCircle
from spcp.readers.instances import generate_instance
from tests.support.cases import brute_force

SMALL = generate_instance(14, 3, seed=2, strata=4).problem
SLOW = generate_instance(45, 5, seed=1).problem


def scattered(sites, **options):
    rng = np.random.default_rng(0)
    strata = {name: rng.random(sites) < 0.5 for name in "abc"}
    return spcp.Problem.from_coordinates(*rng.uniform(0, 9, (2, sites)), strata, p=5, **options)


@cache
def optimum_of_slow():
    return spcp.solve(SLOW).objective


def children():
    return {child.pid for child in psutil.Process().children()}


@pytest.mark.parametrize("method", DESCRIPTIONS)
def test_a_huge_problem_is_refused_from_a_few_of_its_rows(method, monkeypatch):
    cells, block = [], GreatCircle.block
    monkeypatch.setattr(
        GreatCircle, "block", lambda self, a, b: cells.append(len(a) * len(b)) or block(self, a, b)
    )
    with pytest.raises(spcp.InputError, match=r"too large: about [\d,]+ variables.* GB.*'auto'"):
        spcp.solve(scattered(100_000, existing=range(50)), method)
    assert sum(cells) < 1_000_000


def test_forbidden_candidates_take_no_room():
    assert spcp.solve(scattered(2000, forbidden=range(6, 2000)), "f1", time_limit=0).centers


def test_a_sample_of_the_sites_tells_the_size_within_a_tenth(monkeypatch):
    def rows():
        with pytest.raises(spcp.InputError) as refusal:
            spcp.solve(scattered(400), "f5", options={"memory_budget_gb": 0.01})
        return int(re.search(r"([\d,]+) rows", str(refusal.value))[1].replace(",", ""))

    exact = rows()
    monkeypatch.setattr(size, "_QUICK_TRIPS", 60_000)
    assert rows() != exact
    assert rows() == pytest.approx(exact, rel=0.1)


@pytest.mark.parametrize("stage", ["Sorting", "Bounding", "Building", "Handing", "Solving"])
def test_stop_at_any_stage_keeps_a_plan_and_a_true_bound(stage):
    seen, before = [], children()
    solution = spcp.solve(
        SLOW,
        "f5-best",
        on_progress=seen.append,
        should_stop=lambda: sum(report.stage.startswith(stage) for report in seen) > (stage == "Solving"),
    )
    assert solution.status == "cancelled"
    assert len(solution.centers) == SLOW.p
    assert solution.bound <= optimum_of_slow()
    assert stage == "Solving" or "solving_seconds" not in solution.details
    assert children() == before


def test_no_time_gives_the_first_plan():
    solution = spcp.solve(SLOW, "f3", time_limit=0)
    assert (solution.status, len(solution.centers)) == ("time_limit", SLOW.p)


def test_a_gap_ends_the_search_with_a_true_bound():
    solution = spcp.solve(SMALL, "f1", gap=0.6)
    assert solution.status == "within_gap"
    assert 0.4 * solution.objective <= solution.bound <= brute_force(SMALL)


@pytest.mark.parametrize("where", ["solve_here", "solve_apart"])
def test_progress_closes_in_on_the_optimum_in_either_process(where, monkeypatch):
    monkeypatch.setattr(highs, "solve", getattr(highs, where))
    seen, optimum = [], brute_force(SMALL)
    assert spcp.solve(SMALL, "f1", on_progress=seen.append).status == "optimal"
    assert all(report.bound <= optimum + 1e-9 <= report.objective + 2e-9 for report in seen)
    assert (seen[-1].bound, seen[-1].objective) == pytest.approx((optimum, optimum))


def ending_the_solver():
    before = children()

    def end_the_solver(report):
        for pid in children() - before:
            psutil.Process(pid).kill()

    return end_the_solver


def test_a_solver_process_that_dies_is_reported(monkeypatch):
    monkeypatch.setattr(highs, "_SCARCE_MEMORY", 0)
    with pytest.raises(spcp.InputError, match="its process ended"):
        spcp.solve(SLOW, "f5-best", on_progress=ending_the_solver())


def test_a_solver_process_that_is_killed_while_memory_is_scarce_leaves_its_plan(monkeypatch):
    monkeypatch.setattr(highs, "_SCARCE_MEMORY", 1.1)
    outcome = solve_formulation(SLOW, "f5-best", {}, Run(SLOW, on_progress=ending_the_solver()))
    assert (outcome.stopped_by, len(outcome.centers)) == (StopReason.MEMORY, SLOW.p)
    assert outcome.bound <= optimum_of_slow()


@pytest.mark.parametrize("where", ["solve_here", "solve_apart"])
def test_highs_ending_at_a_limit_of_its_own_is_not_put_down_to_the_clock(where, monkeypatch):
    real = getattr(highs, where)
    monkeypatch.setattr(highs, "solve", lambda program, _, *rest: real(program, {"mip_max_nodes": 0}, *rest))
    outcome = solve_formulation(SMALL, "f1", {}, Run(SMALL, time_limit=600))
    assert (outcome.stopped_by, len(outcome.centers)) == (StopReason.NO_PROOF, SMALL.p)
    assert outcome.bound < brute_force(SMALL)


@pytest.mark.parametrize(
    ("method", "without_memory"),
    [
        ("getModelStatus", lambda _: highspy.HighsModelStatus.kMemoryLimit),
        ("run", lambda _: bytearray(2**60)),
    ],
)
def test_highs_running_out_of_memory_leaves_the_plan_and_says_so(method, without_memory, monkeypatch):
    monkeypatch.setattr(highspy.Highs, method, without_memory)
    solution = spcp.solve(SMALL, "f1")
    assert (solution.status, solution.stopped_by, len(solution.centers)) == ("time_limit", "memory", SMALL.p)
    assert solution.bound <= brute_force(SMALL)


@pytest.mark.parametrize("limits", [{}, {"time_limit": 0}, {"should_stop": lambda: True}])
def test_a_proof_the_clock_and_stop_are_left_for_the_run_to_tell(limits):
    assert solve_formulation(SMALL, "f1", {}, Run(SMALL, **limits)).stopped_by is None


def test_an_error_in_a_progress_callback_reaches_the_caller():
    solving = []

    def fail_inside_highs(report):
        solving.append(report.stage.startswith("Solving"))
        if sum(solving) == 2:
            raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        spcp.solve(SMALL, "f1", on_progress=fail_inside_highs)
