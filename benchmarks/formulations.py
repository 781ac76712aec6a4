"""The paper's comparisons of formulations, preprocessing and inequalities, and its published LP gaps."""

import csv
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

import spcp
from benchmarks.report import hardware, print_table
from spcp.formulations import lp_bound
from spcp.formulations.options import INEQUALITIES
from spcp.formulations.trials import Trial, run_trial
from spcp.readers.instances import generate_instance, read_instance
from spcp.search import warm_up

# For 100 sites, 200 sites, and so on.
_FIRST_INSTANCE_OF_SIZE = (1, 6, 11, 16, 21, 26, 31, 35, 38)
_FIXED = {"fix_variables": True}
COMPARISONS = {
    "formulations": {method: (method, {}) for method in spcp.METHODS},
    "preprocessing": {
        "none": ("f5-aggregated", {}),
        "z relaxed": ("f5-aggregated", {"relax_site_variables": True}),
        "fixing, classic-relaxation": ("f5-aggregated", _FIXED | {"lower_bound": "classic-relaxation"}),
        "fixing, binary-search": ("f5-aggregated", _FIXED | {"lower_bound": "binary-search"}),
        "fixing, binary-search, z relaxed": ("f5-best", {}),
        "fixing, exact, z relaxed": ("f5-best", {"lower_bound": "exact"}),
    },
    "inequalities": {"none": ("f5-best", {})}
    | {name: ("f5-best", {"inequalities": [name]}) for name in INEQUALITIES},
}
HEADER = (
    "Sites, p",
    "Variant",
    "Proven",
    "Variables",
    "Rows",
    "z fixed",
    "u fixed",
    "LP gap",
    "Nodes",
    "Preprocessing, s",
    "Total, s",
)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument(
        "tables",
        nargs="*",
        metavar="TABLE",
        help=f"any of {', '.join(COMPARISONS)} (the default is all three) and published",
    )
    parser.add_argument("--sizes", type=size, nargs="+", default=[(15, 3)], metavar="SITES:P")
    parser.add_argument("--instances", type=int, metavar="N", help="2 of each size, or 10 published ones")
    parser.add_argument("--time-limit", type=float, default=60, metavar="S")
    parser.add_argument(
        "--folder",
        type=Path,
        help="holds reference.csv and stratified/pmed1_esce.txt onwards; without it, instances are generated",
    )
    args = parser.parse_args()
    if unknown := set(args.tables) - {*COMPARISONS, "published"}:
        parser.error(f"there is no table {', '.join(unknown)}")
    if "published" in args.tables and not args.folder:
        parser.error("the published instances need --folder")

    warm_up()
    print(hardware(), end="\n\n")
    for table in args.tables or COMPARISONS:
        print(f"{table.capitalize()}:\n")
        if table == "published":
            print_table(("Instance", "Published LP gap", "Ours", "Seconds"), published_rows(args))
        else:
            print_table(HEADER, comparison_rows(COMPARISONS[table], args))


def size(text: str) -> tuple[int, int]:
    sites, p = map(int, text.split(":"))
    return sites, p


def problems(sites: int, p: int, args: Namespace) -> Iterator[spcp.Problem]:
    """As in the paper: the first sites of the smallest published instances that have enough."""
    first = _FIRST_INSTANCE_OF_SIZE[min((sites - 1) // 100, 8)]
    for number in range(first, first + (args.instances or 2)):
        if args.folder:
            instance = read_instance(args.folder / "stratified" / f"pmed{number}_esce.txt")
        else:
            instance = generate_instance(max(sites, 100), p, seed=number)
        yield instance.first(sites, p).problem


def comparison_rows(variants: dict, args: Namespace) -> Iterator[list[str]]:
    for sites, p in args.sizes:
        cases = [(problem, spcp.solve(problem).objective) for problem in problems(sites, p, args)]
        for name, (method, options) in variants.items():
            trials = [(run_trial(each, method, options, args.time_limit), best) for each, best in cases]
            for trial, optimum in trials:
                if not trial.bound <= optimum * (1 + 1e-9) <= trial.objective * (1 + 2e-9):
                    raise SystemExit(f"{name} contradicts the optimum {optimum}: {trial}")
            proven = f"{sum(trial.gap == 0 for trial, _ in trials)} of {len(trials)}"
            yield [f"{sites}, {p}", name, proven, *means([figures(*each) for each in trials])]


def figures(trial: Trial, optimum: float) -> list[tuple[float | None, str]]:
    details = trial.details

    def fixed(name: str) -> float | None:
        unfixed = details.get(f"unfixed_{name}")
        return details[f"fixed_{name}"] / unfixed if unfixed else None

    return [
        (details.get("variables"), ",.0f"),
        (details.get("rows"), ",.0f"),
        (fixed("z"), ".0%"),
        (fixed("u"), ".0%"),
        (trial.lp_gap(optimum), ".2%"),
        (details.get("nodes"), ",.0f"),
        (details.get("preprocessing_seconds"), ".2f"),
        (trial.seconds, ".2f"),
    ]


def means(rows: list[list[tuple[float | None, str]]]) -> Iterator[str]:
    for column in zip(*rows, strict=True):
        values, forms = zip(*column, strict=True)
        yield "–" if None in values else format(mean(values), forms[0])


def published_rows(args: Namespace) -> Iterator[list[str]]:
    with (args.folder / "reference.csv").open(encoding="utf-8") as file:
        references = list(csv.DictReader(file))[: args.instances or 10]
    for reference in references:
        problem = read_instance(args.folder / "stratified" / f"{reference['instance']}_esce.txt").problem
        started = time.monotonic()
        gap = 1 - lp_bound(problem, "f5-best") / float(reference["best_known"])
        seconds = time.monotonic() - started
        yield [reference["instance"], f"{reference['paper_lp_gap']}%", f"{gap:.2%}", f"{seconds:.1f}"]


if __name__ == "__main__":
    main()
