"""The default method beside the paper's best formulation, and beside PySAL spopt on the classic problem."""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import geometric_mean

import numpy as np
import pulp
from spopt.locate import PCenter

from benchmarks.problems import published, without_strata
from benchmarks.report import hardware, print_table, timed
from spcp import Problem, Status, evaluate, solve
from spcp.search import warm_up

# The objective that a rival reaches within a time limit, and whether it proved it.
Rival = Callable[[Problem, float], tuple[float, bool]]


def f5_best(problem: Problem, time_limit: float) -> tuple[float, bool]:
    solution = solve(problem, "f5-best", time_limit)
    return solution.objective, solution.status == Status.OPTIMAL


def spopt(problem: Problem, time_limit: float) -> tuple[float, bool]:
    sites = np.arange(problem.site_count)
    model = PCenter.from_cost_matrix(problem.distances.block(sites, sites), problem.p)
    model.solve(pulp.HiGHS(msg=False, timeLimit=time_limit), results=False)
    centers = [site for site, opened in enumerate(model.fac_vars) if opened.value() > 0.5]
    return evaluate(problem, centers).objective, model.problem.sol_status == pulp.LpSolutionOptimal


def rows(problems: dict[str, Problem], rival: Rival, time_limit: float) -> Iterator[list[object]]:
    """A rival that runs out of time would have taken longer, which '>' marks."""
    ratios, marks = [], ""
    for name, problem in problems.items():
        solution, ours, _ = timed(solve, problem)
        (objective, proven), theirs, _ = timed(rival, problem, time_limit)
        if objective < solution.objective - 1e-9 or (proven and objective > solution.objective + 1e-9):
            raise SystemExit(f"{name}: {solution.objective} here, but {objective} by {rival.__name__}.")
        mark = "" if proven else "> "
        ratios.append(theirs / ours)
        marks = marks or mark
        yield [
            name,
            f"{solution.objective:.1f}",
            f"{ours:.3f}",
            f"{mark}{theirs:.1f}",
            f"{mark}{ratios[-1]:,.0f}",
        ]
    yield ["Geometric mean", "", "", "", f"{marks}{geometric_mean(ratios):,.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds reference.csv and stratified/")
    parser.add_argument("--time-limit", type=float, default=300, help="for each of a rival's solves")
    parser.add_argument("--sites", type=int, help="for a quick trial: this many sites, and p = 3")
    given = parser.parse_args()
    problems = {
        row["instance"]: problem for row, problem in published(given.folder, range(1, 6), given.sites)
    }
    classic = {name: without_strata(problem) for name, problem in problems.items()}
    warm_up()
    # The first use of each imports its libraries, which is not what is being compared.
    for rival in (f5_best, spopt):
        rival(Problem.from_matrix([[0, 1], [1, 0]], p=1), given.time_limit)
    print(hardware(), end="\n\n")
    for name, rival, instances in (("f5-best", f5_best, problems), ("spopt", spopt, classic)):
        header = ["Instance", "Objective", "auto, seconds", f"{name}, seconds", "Times faster"]
        print_table(header, rows(instances, rival, given.time_limit))


if __name__ == "__main__":
    main()
