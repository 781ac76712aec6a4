"""The default method on 2,430 real villages: single solves, and a sweep beside separate solves."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.problems import villages
from benchmarks.report import hardware, print_table, timed
from spcp import solve
from spcp.search import warm_up
from spcp.solve import sweep


def rows(path: Path) -> Iterator[list[object]]:
    problem, counts = villages(path, 1), range(1, 21)
    for p in (5, 12, 30):
        solution, *seconds = timed(solve, replace(problem, p=p))
        yield [f"p = {p}", f"{solution.objective:.3f} km, {solution.status}", *(f"{s:.2f}" for s in seconds)]
    separate, *seconds = timed(lambda: [solve(replace(problem, p=p)).objective for p in counts])
    yield ["p = 1 to 20, separately", "", *(f"{s:.2f}" for s in seconds)]
    swept, *seconds = timed(lambda: [solution.objective for solution in sweep(problem, counts)])
    same = "the same optima" if swept == separate else "OTHER OPTIMA"
    yield ["p = 1 to 20, as a sweep", same, *(f"{s:.2f}" for s in seconds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="caf_villages_pcodes_dtm.csv")
    path = parser.parse_args().file
    warm_up()
    print(hardware(), end="\n\n")
    print_table(["Solve", "Result", "Seconds", "CPU seconds"], rows(path))


if __name__ == "__main__":
    main()
