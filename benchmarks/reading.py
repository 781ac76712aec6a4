"""How long it takes to read a large file of sites: `python -m benchmarks.reading`."""

import argparse
import io
import json
import time
from collections.abc import Iterator

import numpy as np
from xlsxwriter import Workbook

from benchmarks.report import hardware, print_table
from spcp.readers import Source, read_sites

HEADER = ["id", "name", "lat", "lon", "population", "district", "water", "health", "shelter"]


def invented_rows(count: int) -> list[list]:
    rng = np.random.default_rng(0)
    lat, lon = rng.uniform(10, 15, count).round(6).tolist(), rng.uniform(-3, 3, count).round(6).tolist()
    people, needs = rng.integers(10, 5000, count).tolist(), rng.integers(0, 2, (count, 3)).tolist()
    return [
        [f"{at:06}", f"Village é{at}", lat[at], lon[at], people[at], f"District {at % 40}", *needs[at]]
        for at in range(count)
    ]


def files(rows: list[list]) -> Iterator[tuple[str, bytes]]:
    def lines(separator: str, table: list[list]) -> str:
        return "\n".join(separator.join(map(str, row)) for row in table)

    yield "CSV, UTF-8", lines(",", [HEADER, *rows]).encode()
    yield "CSV, Windows-1252, decimal commas", lines(";", [HEADER, *rows]).replace(".", ",").encode("cp1252")
    joined = [[*row[:2], f"{row[2]} {row[3]} 260.0 4.5", *row[4:]] for row in rows]
    yield "CSV, geopoint in one cell", lines(",", [[*HEADER[:2], "gps", *HEADER[4:]], *joined]).encode()

    data = io.BytesIO()
    with Workbook(data, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        for at, row in enumerate([HEADER, *rows]):
            sheet.write_row(at, 0, row)
    yield "xlsx", data.getvalue()

    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [row[3], row[2]]},
            "properties": dict(zip([*HEADER[:2], *HEADER[4:]], [*row[:2], *row[4:]], strict=True)),
        }
        for row in rows
    ]
    yield "GeoJSON", json.dumps({"type": "FeatureCollection", "features": features}).encode()


def measured(count: int) -> Iterator[list[str]]:
    for name, data in files(invented_rows(count)):
        wall, cpu = time.perf_counter(), time.process_time()
        sites = read_sites(Source(name, data)).sites
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        if (sites.located.sum(), len(sites.strata)) != (count, 3):
            raise SystemExit(f"{name} was misread.")
        yield [name, f"{count:,}", f"{len(data) / 1e6:.1f}", f"{wall:.1f}", f"{cpu:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000)
    count = parser.parse_args().rows
    print(hardware())
    print_table(["File", "Rows", "MB", "Seconds", "CPU seconds"], measured(count))


if __name__ == "__main__":
    main()
