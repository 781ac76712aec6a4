"""The matrix of 2,000 sites on generated networks of 500,000 segments: `python -m benchmarks.roads`.

Each case runs in a process of its own, from reading a GeoPackage to the finished matrix.
"""

import math
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import geopandas
import numpy as np
import shapely
from scipy.sparse.csgraph import dijkstra

from benchmarks.report import hardware, print_table
from spcp.model import Sites
from spcp.project.editing import add_sites
from spcp.readers import Source
from spcp.readers.travel.roads import read_roads
from spcp.travel import Roads, StraightLine

SITES, SEGMENTS = 2_000, 500_000
# Segments from one junction to the next. A grid with no bends is the hardest: every point is a junction.
CASES = {"Winding roads": 8, "Street grid": 1}
DEGREES = 2.0


def write_network(path: Path, bends: int) -> None:
    """A jittered grid with a main road every 20 lines, and a tenth of the other roads one-way."""
    rng = np.random.default_rng(0)
    side = math.ceil(math.sqrt(SEGMENTS / bends / 2) + 0.5)
    step = DEGREES / (side - 1)
    grid = np.stack(np.meshgrid(np.arange(side), np.arange(side)), axis=-1)
    nodes = (grid + rng.uniform(-0.3, 0.3, grid.shape)) * step + (20, 10)
    starts = np.vstack([nodes[:, :-1].reshape(-1, 2), nodes[:-1].reshape(-1, 2)])
    ends = np.vstack([nodes[:, 1:].reshape(-1, 2), nodes[1:].reshape(-1, 2)])
    points = np.linspace(starts, ends, bends + 1, axis=1)
    points[:, 1:-1] += rng.normal(0, step / 60, points[:, 1:-1].shape)
    main = np.append(grid[:, :-1, 1], grid[:-1, :, 0]) % 20 == 0
    columns = {
        "highway": np.where(main, "primary", rng.choice(["tertiary", "residential", "track"], len(main))),
        "oneway": np.where(~main & (rng.random(len(main)) < 0.1), "yes", "no"),
    }
    lines = geopandas.GeoDataFrame(columns, geometry=shapely.linestrings(points), crs=4326)
    lines[: SEGMENTS // bends].to_file(path)


def measure(path: Path) -> list[str]:
    rng = np.random.default_rng(1)
    sites = add_sites(Sites(), 10 + rng.uniform(0, DEGREES, SITES), 20 + rng.uniform(0, DEGREES, SITES))
    started, cpu = time.perf_counter(), time.process_time()
    network = read_roads(Source.from_path(path)).network
    read = time.perf_counter() - started
    roads = Roads(network).prepared(sites)
    total, cpu = time.perf_counter() - started, time.process_time() - cpu
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)

    # A sample of rows again, by plain searches over every segment, or on foot between neighbours.
    graph, places = roads.graph(sites)
    sample, nodes, walks = np.arange(0, SITES, 100), graph.nodes[places], graph.walks[places]
    plain = dijkstra(graph.arcs, indices=nodes[sample])[:, nodes] + walks[sample, None] + walks
    km = StraightLine().distances(sites).block(sample, np.arange(SITES))
    direct = np.where(km * 1000 <= roads.rules.direct_walk_m, km / roads.rules.off_road_kmh * 60, np.inf)
    plain = np.minimum(plain, direct)
    np.testing.assert_allclose(roads.distances(sites).block(sample, np.arange(SITES)), plain, atol=1e-6)
    return [f"{network.segment_count:,}", f"{read:.1f}", f"{total:.1f}", f"{cpu:.1f}", f"{peak / 1e9:.2f}"]


def _apart(work, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def _row(name: str, bends: int) -> list[str]:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "roads.gpkg"
        _apart(write_network, path, bends)
        return [name, *_apart(measure, path)]


def main() -> None:
    print(hardware(), end="\n\n")
    header = ["Network", "Segments", "Reading (s)", "In all (s)", "CPU (s)", "Peak memory (GB)"]
    print_table(header, (_row(*case) for case in CASES.items()))


if __name__ == "__main__":
    main()
