"""OpenStreetMap is credited wherever a plan on its roads goes."""

import io
import zipfile

import pytest

from spcp.exports import FORMATS, export
from spcp.exports.briefing import briefing
from spcp.maps.comparison import overlay_scene
from spcp.maps.plan import plan_scene
from spcp.maps.roads import roads_scene
from spcp.project import Inputs, make_plan
from spcp.readers import Source
from spcp.readers.travel.matrix import read_matrix
from spcp.travel.table import matrix_csv
from tests.support.roads import roads_of, sites_at, trips

CREDIT = "OpenStreetMap contributors"
SITES = sites_at((0, 0), (6000, 0), (10_000, 0))
ROADS = roads_of([(0, 0), (10_000, 0), {"osm_id": 1}])


@pytest.fixture(scope="module")
def plan():
    return make_plan(Inputs(SITES, ROADS, p=1))


@pytest.mark.parametrize(
    ("table", "suffix"),
    [(table, suffix) for table in ("centers", "assignments", "coverage") for suffix in FORMATS[table]],
)
def test_in_every_export(plan, table, suffix):
    data = export(plan, suffix, table)
    if suffix == ".xlsx":
        with zipfile.ZipFile(io.BytesIO(data)) as book:
            data = b"".join(map(book.read, book.namelist()))
    assert CREDIT.encode() in data


def test_on_the_maps_and_the_briefing(plan):
    assert CREDIT.encode() in briefing(plan)
    assert CREDIT in str(plan_scene(plan).note) and CREDIT in str(roads_scene(ROADS, SITES).note)
    assert CREDIT in str(overlay_scene(plan, plan).note)


def test_in_the_travel_times_which_still_read_back():
    data = matrix_csv(SITES, ROADS)
    matrix = read_matrix(Source("download.csv", data)).matrix
    assert CREDIT.encode() in data and matrix.unit == "min"
    assert trips(matrix, SITES)[0] == pytest.approx([0, 6, 10], abs=0.001)
