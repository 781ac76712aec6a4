"""How long an edit on the map takes to show: from the click to the new site drawn, in Chromium."""

import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from benchmarks.report import hardware, print_table
from spcp.model import Sites
from spcp.project import Inputs, Project
from spcp.project.editing import add_sites
from tests.support.app import QUIET, Server, Visit, find_chromium

SIZES = (100, 5_000, 19_990, 100_000)
CLICKS = 5


def project_of(count: int) -> Project:
    rng = np.random.default_rng(0)
    sites = add_sites(Sites(), *rng.uniform(5, 15, (2, count)))
    strata = {f"Need {number}": rng.random(count) < 0.4 for number in range(5)}
    return Project("Benchmark", Inputs(replace(sites, strata=strata)))


def seconds_per_edit(visit: Visit, count: int) -> float:
    visit.open("Sites", project_of(count))
    visit.press("Add sites")
    frame = visit.map()
    frame.wait_for_function("map.viewer.scene.tool === 'point'")
    seconds = []
    for click in range(CLICKS):
        visit.settle()
        frame.evaluate("void (window.before = map.viewer.scene)")
        where = visit.pixel(6 + click, 4)
        started = time.perf_counter()
        visit.page.mouse.click(*where)
        frame.wait_for_function("window.before !== map.viewer.scene")
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds)


def main() -> None:
    print(hardware())
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        with Server(Path(folder)) as server, Visit(browser, server) as visit:
            rows = ([f"{count:,}", f"{seconds_per_edit(visit, count):.2f}"] for count in SIZES)
            print_table(["Sites", f"Seconds, median of {CLICKS} clicks"], rows)


if __name__ == "__main__":
    main()
