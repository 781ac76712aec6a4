"""The default method on the 40 instances of the stratified p-center paper."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from benchmarks.problems import published
from benchmarks.report import hardware, print_table, timed
from spcp import Status, solve
from spcp.search import warm_up


def rows(folder: Path, numbers: list[int], time_limit: float) -> Iterator[list[object]]:
    proven, totals = 0, [0.0, 0.0, 0.0]
    for reference, problem in published(folder, numbers):
        solution, *seconds = timed(solve, problem, time_limit=time_limit)
        if solution.objective < float(reference["proven_bound"]) - 1e-9:
            raise SystemExit(f"{reference['instance']}: the plan is under the reference's bound.")
        if solution.bound > float(reference["best_known"]) + 1e-9:
            raise SystemExit(f"{reference['instance']}: the bound is above a known plan.")
        seconds.append(float(reference["paper_seconds"]))
        totals = [total + each for total, each in zip(totals, seconds, strict=True)]
        proven += solution.status == Status.OPTIMAL
        size = reference["instance"], problem.site_count, problem.p
        yield [*size, f"{solution.objective:.1f}", f"{solution.gap:.1%}", *(f"{s:,.2f}" for s in seconds)]
    yield ["All", "", "", "", f"{proven} of {len(numbers)} proven", *(f"{total:,.0f}" for total in totals)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds reference.csv and stratified/")
    parser.add_argument("--instances", type=int, nargs="+", default=list(range(1, 41)))
    parser.add_argument("--time-limit", type=float, default=300)
    given = parser.parse_args()
    warm_up()
    print(hardware(), end="\n\n")
    header = ["Instance", "Sites", "p", "Objective", "Gap", "Seconds", "CPU seconds", "The paper's seconds"]
    print_table(header, rows(given.folder, given.instances, given.time_limit))


if __name__ == "__main__":
    main()
