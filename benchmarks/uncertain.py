"""Sample average approximation on the paper's instances: its gaps, its speed and its interval.

python -m benchmarks.uncertain FOLDER [PART ...], where FOLDER holds pmed1_esce.txt to pmed5_esce.txt.
"""

import argparse
import itertools
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

import numpy as np
import psutil

from benchmarks.report import hardware, print_table
from spcp import Problem
from spcp.readers.instances import Instance, read_instance
from spcp.search import warm_up
from spcp.uncertain import ProbabilisticSolution, solve_probabilistic
from spcp.uncertain.expectation import expectations

# The paper's average gaps, in percent, by n and p: with F1, and with Binary*.
PAPER_GAPS = dict.fromkeys(
    [
        (6, 2),
        (10, 3),
        (10, 5),
        (13, 3),
        (13, 5),
        (15, 3),
        (15, 7),
        (20, 3),
        (20, 7),
        (25, 3),
        (25, 7),
        (30, 3),
        (30, 7),
    ],
    (0.0, 0.0),
) | {
    (10, 5): (0, 0.03),
    (13, 5): (0, 0.24),
    (15, 7): (0, 0.10),
    (20, 7): (0.64, 0),
    (25, 7): (0.05, 0.23),
    (30, 7): (0.14, 0.15),
}
PAPER_SECONDS = {10: 492, 15: 449, 25: 851}
_PLANS_AT_ONCE = 20_000
_INTERVAL_RUNS = 200
# A formulation takes seconds over each sample, so a whole run would take minutes.
_METHOD_SAMPLES = 3


def solved(instance: Instance, **settings: object) -> ProbabilisticSolution:
    return solve_probabilistic(instance.distances, instance.probabilities, instance.problem.p, **settings)


def optimum(instance: Instance) -> float:
    """The least exact value among all plans."""
    at_risk = instance.probabilities > 0
    trips_to, chances = instance.distances[at_risk].T.copy(), instance.probabilities[at_risk]
    plans, least = itertools.combinations(range(len(trips_to)), instance.problem.p), np.inf
    while batch := list(itertools.islice(plans, _PLANS_AT_ONCE)):
        least = min(least, expectations(trips_to[np.transpose(batch)].min(axis=0), chances).min())
    return float(least)


def cpu_seconds() -> float:
    """With those of the workers that have ended."""
    return sum(psutil.Process().cpu_times()[:4])


def gaps(instances: list[Instance]) -> None:
    def rows() -> Iterator[list[object]]:
        for (n, p), paper in PAPER_GAPS.items():
            small = [instance.first(n, p) for instance in instances]
            runs = [(solved(instance), optimum(instance)) for instance in small]
            before = [100 * (found.sampled_objective / best - 1) for found, best in runs]
            after = [100 * (found.objective / best - 1) for found, best in runs]
            figures = (f"{abs(gap):.2f}%" for gap in (*paper, mean(before), mean(after)))
            yield [n, p, *figures, f"{sum(gap < 1e-9 for gap in after)} of {len(runs)}"]

    print_table(["n", "p", "Paper, F1", "Paper, Binary*", "Without swaps", "With swaps", "Optimal"], rows())


def speed(instances: list[Instance]) -> None:
    def rows() -> Iterator[list[object]]:
        for p, paper in PAPER_SECONDS.items():
            started = cpu_seconds()
            runs = [solved(instance.first(100, p)) for instance in instances]
            seconds = [found.seconds for found in runs]
            above = max(found.objective / found.estimated_bound.low - 1 for found in runs)
            times = (mean(seconds), max(seconds), (cpu_seconds() - started) / len(runs))
            samples = mean(len(found.trace) for found in runs)
            yield [100, p, paper, *(f"{value:.1f}" for value in times), f"{samples:.0f}", f"{above:.1%}"]

    header = [
        "n",
        "p",
        "Paper, s",
        "Mean, s",
        "Slowest, s",
        "Mean CPU, s",
        "Samples",
        "Most above the interval's low end",
    ]
    print_table(header, rows())


def methods(instances: list[Instance]) -> None:
    def rows() -> Iterator[list[object]]:
        for method in ("auto", "f1", "f5-best"):
            started = cpu_seconds()
            found = solved(instances[0].first(30, 7), method=method, max_samples=_METHOD_SAMPLES, workers=1)
            times = (f"{seconds:.1f}" for seconds in (found.seconds, cpu_seconds() - started))
            yield [
                f"`{method}`",
                *times,
                len(found.trace),
                f"{found.estimated_bound.mean:.3f}",
                f"{found.objective:.3f}",
            ]

    print_table(
        ["pmed1, n = 30, p = 7", "Seconds", "CPU, s", "Samples", "Estimated bound", "Objective"], rows()
    )


def interval(instances: list[Instance]) -> None:
    """With one candidate there is one plan, so the mean that the interval should hold is known exactly."""

    def rows() -> Iterator[list[object]]:
        distances = instances[0].distances[:30, :1]
        for scale, (rule, settings) in itertools.product(
            (1, 0.2), {"Until settled": {}, "Always 20": {"tolerance": 0, "max_samples": 20}}.items()
        ):
            chances = instances[0].probabilities[:30] * scale
            runs = [
                solve_probabilistic(distances, chances, 1, seed, workers=1, **settings)
                for seed in range(_INTERVAL_RUNS)
            ]
            high = mean(found.estimated_bound.low > found.objective for found in runs)
            low = mean(found.estimated_bound.high < found.objective for found in runs)
            samples = mean(len(found.trace) for found in runs)
            yield [f"q × {scale}", rule, f"{samples:.0f}", f"{1 - high - low:.1%}", f"{high:.1%}"]

    print_table(["Chances", "Rule", "Samples", "Holds the true mean", "Lies above it"], rows())


def large(_: list[Instance]) -> None:
    def rows() -> Iterator[list[object]]:
        for count in (500, 5_000, 50_000):
            rng = np.random.default_rng(0)
            distances = Problem.from_coordinates(*rng.uniform(0, 5, (2, count)), p=1).distances
            found = solve_probabilistic(distances, rng.uniform(0, 40 / count, count), 8, time_limit=30)
            plans = (found.baseline_objective, found.sampled_objective, found.objective)
            yield [
                f"{count:,}",
                f"{found.seconds:.0f}",
                found.status,
                len(found.trace),
                *(f"{km:.1f}" for km in plans),
            ]

    print_table(
        ["Sites", "Seconds", "Status", "Samples", "Ignoring chances, km", "Sampled, km", "Swapped, km"],
        rows(),
    )


PARTS = {part.__name__: part for part in (gaps, speed, methods, interval, large)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; default: the first three"
    )
    args = parser.parse_args()
    if unknown := set(args.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(unknown)}")
    instances = [read_instance(args.folder / f"pmed{number}_esce.txt") for number in range(1, 6)]
    warm_up()
    print(hardware(), end="\n\n")
    for name in args.parts or list(PARTS)[:3]:
        PARTS[name](instances)


if __name__ == "__main__":
    main()
