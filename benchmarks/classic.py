"""The classic p-center problem, with one stratum of all sites, against published radii."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.spatial.distance import cdist

from benchmarks.problems import published, without_strata
from benchmarks.report import hardware, print_table, timed
from spcp import Problem, Status, solve
from spcp.search import warm_up

# The best known radii with unrounded Euclidean distances, by p.
TSPLIB = {
    "u1060": {10: 2273.08, 20: 1580.80, 50: 904.92, 100: 570.01},
    "rl1323": {10: 3077.30, 20: 2016.40, 50: 1187.27, 100: 789.70},
}


def rows(folder: Path, time_limit: float) -> Iterator[list[object]]:
    matched, clock, processor = 0, 0.0, 0.0
    for reference, problem in published(folder, range(1, 41)):
        solution, *seconds = timed(solve, without_strata(problem), time_limit=time_limit)
        matched += (solution.status, solution.objective) == (
            Status.OPTIMAL,
            float(reference["classic_radius"]),
        )
        clock, processor = clock + seconds[0], processor + seconds[1]
    yield [
        "pmed1 to pmed40",
        "",
        f"{matched} of 40 matched and proven",
        "",
        "",
        f"{clock:.1f}",
        f"{processor:.1f}",
    ]
    for name, radii in TSPLIB.items():
        lines = [line.split() for line in (folder / f"{name}.tsp").read_text().splitlines()]
        points = np.array([line[1:] for line in lines if line and line[0].isdigit()], dtype=float)
        for p, known in radii.items():
            problem = Problem.from_matrix(cdist(points, points), p=p)
            solution, *seconds = timed(solve, problem, time_limit=time_limit)
            figures = f"{solution.objective:.2f}", f"{known:.2f}", f"{solution.gap:.2%}"
            yield [name, p, *figures, *(f"{each:.1f}" for each in seconds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds reference.csv, stratified/ and the .tsp files")
    parser.add_argument("--time-limit", type=float, default=60)
    given = parser.parse_args()
    warm_up()
    print(hardware(), end="\n\n")
    header = ["Instance", "p", "Radius", "Published", "Gap", "Seconds", "CPU seconds"]
    print_table(header, rows(given.folder, given.time_limit))


if __name__ == "__main__":
    main()
