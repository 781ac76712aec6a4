"""Time and memory of the default method as sites and strata grow, each solve in a new process."""

import argparse
import multiprocessing
import threading
from collections.abc import Iterator

import psutil

from benchmarks.problems import LAYOUTS, clustered
from benchmarks.report import hardware, print_table, timed
from spcp import Progress, solve
from spcp.search import warm_up

# Layout, sites, strata, p, and the gap asked for.
Case = tuple[str, int, int, int, float]
CASES: dict[str, list[Case]] = {
    "layouts": [
        (layout, *size) for size in [(20_000, 5, 10, 0.01), (100_000, 5, 20, 0.05)] for layout in LAYOUTS
    ],
    "sites": [("regional", sites, 5, 10, 0.01) for sites in (1000, 10_000, 100_000)],
    "strata": [("regional", 10_000, strata, 10, 0.05) for strata in (3, 10, 30, 100)],
}


def measure(case: Case, seed: int, time_limit: float) -> list[object]:
    layout, sites, strata, p, gap = case
    problem = clustered(sites, p, strata, layout, seed)
    reports: list[Progress] = []
    peak, done = 0, threading.Event()

    def watch_memory() -> None:
        nonlocal peak
        while not done.wait(0.02):
            peak = max(peak, psutil.Process().memory_info().rss)

    threading.Thread(target=watch_memory, daemon=True).start()
    warm_up()
    solution, *seconds = timed(solve, problem, time_limit=time_limit, gap=gap, on_progress=reports.append)
    done.set()
    times = f"{reports[0].seconds:.2f}", *(f"{each:.1f}" for each in seconds)
    return [
        layout,
        f"{sites:,}",
        strata,
        p,
        f"{gap:.0%}",
        f"{solution.gap:.1%}",
        *times,
        f"{peak / 1e6:,.0f}",
    ]


def rows(cases: list[Case], seed: int, time_limit: float) -> Iterator[list[object]]:
    for case in cases:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            yield pool.apply(measure, (case, seed, time_limit))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=CASES, nargs="+", default=list(CASES))
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0, help="which map to generate")
    given = parser.parse_args()
    warm_up()
    print(hardware(), end="\n\n")
    header = ["Layout", "Sites", "Strata", "p", "Gap asked", "Gap proven"]
    header += ["First plan, seconds", "Seconds", "CPU seconds", "Peak MB"]
    cases = [case for name in given.only for case in CASES[name]]
    print_table(header, rows(cases, given.seed, given.time_limit))


if __name__ == "__main__":
    main()
