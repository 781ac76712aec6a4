"""`spcp solve` on 100 sites from start to end: with nothing compiled, and with the kernels cached."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.report import hardware, print_table, timed


def rows(folder: Path) -> Iterator[list[object]]:
    rng = np.random.default_rng(0)
    lines = ["id,lat,lon,water,health,food"]
    for site in range(100):
        needs = ",".join(rng.choice(["yes", "no"], 3))
        lines.append(f"{site},{rng.uniform(4, 8):.4f},{rng.uniform(16, 22):.4f},{needs}")
    (folder / "sites.csv").write_text("\n".join(lines))
    command = [sys.executable, "-c", "import sys, spcp.cli; sys.exit(spcp.cli.main())"]
    command += ["solve", str(folder / "sites.csv"), "-p", "5"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    for name in ("Nothing compiled", "Kernels cached"):
        before = os.times()
        _, clock, _ = timed(subprocess.run, command, env=environment, check=True, capture_output=True)
        after = os.times()
        processor = (
            after.children_user + after.children_system - before.children_user - before.children_system
        )
        yield [name, f"{clock:.1f}", f"{processor:.1f}"]


def main() -> None:
    print(hardware(), end="\n\n")
    with tempfile.TemporaryDirectory() as folder:
        print_table(["Start", "Seconds", "CPU seconds"], rows(Path(folder)))


if __name__ == "__main__":
    main()
