"""Whatever is done to a file, reading it gives a consistent result or an `InputError`."""

import os
import random

import numpy as np
import pytest

from spcp.model import InputError
from spcp.readers import Choices, read_sites
from tests.readers.helpers import (
    BASE_ROWS,
    SITE_FAULTS,
    as_gis,
    as_ods,
    as_xls,
    sample,
    source,
    typed,
    unzipped,
    zipped,
)
from tests.support.files import INPUTS

ROUNDS = int(os.environ.get("SPCP_MANGLED_ROUNDS", "25"))
SAMPLES = sorted(path.name for path in INPUTS.iterdir() if path.suffix != ".md")
SPLINTERS = [
    *(bytes([byte]) for byte in b"\0\n\r\t\"',;|#-.0 []{}<>&\xff\xc3"),
    *(
        text.encode()
        for text in ("1e999", "nan", "null", "°", "²", "٣", "Total", "lat", "id", "9" * 400, "\u2028")
    ),
]
ROLES = ("strata_file", "weights_file", "candidates_file", "existing_file")


def mangled(data, chance):
    if data.startswith(b"PK") and chance.random() < 0.8:
        parts = unzipped(data)
        name = chance.choice(sorted(parts))
        return zipped(parts | {name: mangled(parts[name], chance)})
    for _ in range(chance.choice([1, 1, 2, 5, 20])):
        at, other = (chance.randint(0, len(data)) for _ in range(2))
        splinter, length = chance.choice(SPLINTERS), chance.choice([1, 3, 10, 60])
        data = chance.choices(
            [
                data[:at] + splinter + data[at:],
                data[:at] + splinter + data[at + len(splinter) :],
                data[:at] + chance.randbytes(length) + data[at + length :],
                data[:at] + data[at + length :],
                data[:at] + data[other : other + length] + data[at:],
                data.replace(data[at : at + 2] or b",", splinter[:8]),
                data[:at],
            ],
            weights=[4, 6, 3, 3, 3, 2, 1],
        )[0]
    return data


def survives(data, chance):
    """How many of the mangled copies were read."""
    count = 0
    for _ in range(ROUNDS):
        file = source(mangled(data, chance))
        choices = chance.choice(
            [Choices()] * 4 + [Choices(header_row=0), Choices(swap=True, keep_unlocated=True)]
        )
        try:
            if chance.random() < 0.25:
                read_sites(sample("sites.csv"), **{chance.choice(ROLES): file})
            reading = read_sites(file, choices)
        except InputError:
            continue
        sites = reading.draft
        assert reading.guesses.merge_rows or len(sites) + len(sites.left_out) == reading.rows
        assert not sites.left_out or reading.findings
        assert all(option.count <= len(sites) for option in reading.options)
        assert not np.isinf([sites.lat, sites.lon]).any()
        count += 1
    return count


@pytest.mark.parametrize("name", SAMPLES)
def test_a_mangled_sample(name):
    assert survives(sample(name).data, random.Random(name))


@pytest.mark.parametrize("save", [as_xls, as_ods])
def test_a_mangled_workbook(save):
    assert survives(save(typed(BASE_ROWS)), random.Random(1))


@pytest.mark.parametrize(
    ("name", "options"),
    [("a.gpkg", {}), ("a.kml", {"driver": "KML"}), ("a.gpx", {"GPX_USE_EXTENSIONS": "YES"})],
)
def test_a_mangled_gis_file(tmp_path, name, options):
    assert survives(as_gis(tmp_path, name, **options), random.Random(2))


@pytest.mark.parametrize(
    "name",
    [
        "error_cells.xlsx",
        "esri.json",
        "merged_cells.xlsx",
        "odk_geoshape.csv",
        "r_geometry.csv",
        "sites.gdb.zip",
        "sites.parquet",
        "sites_and_boundaries.kml",
    ],
)
def test_a_mangled_file_of_another_format(name):
    assert survives((SITE_FAULTS / name).read_bytes(), random.Random(name))
