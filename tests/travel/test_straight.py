import numpy as np
import pytest
import shapely

from spcp import Problem
from spcp.project import make_plan
from spcp.travel import StraightLine
from spcp.travel.geodesy import area_within, cut_at_antimeridian
from tests.support.cases import full_matrix
from tests.support.projects import base_project


def test_a_detour_and_a_speed_give_minutes():
    plan = make_plan(base_project(travel=StraightLine(1.5, 30)).inputs, alone=False).evaluation
    assert (plan.objective, plan.problem.unit) == (pytest.approx(139.339 * 3, abs=0.003), "min")


@pytest.mark.parametrize(
    ("lat", "lon", "km"),
    [(14, 0, 900), (-17, 179.9, 2000), (80, 20, 3000), (-30, -170, 8000), (10, 60, 14000)],
)
def test_a_coverage_area_holds_what_is_within_its_radius(lat, lon, km):
    rng = np.random.default_rng(0)
    north, east = rng.uniform(-89, 89, 20_000), rng.uniform(-180, 180, 20_000)
    trips = full_matrix(Problem.from_coordinates(north, east, p=1, candidates=([lat], [lon])))[:, 0]
    area = cut_at_antimeridian(area_within(np.array([lat]), np.array([lon]), km))
    clear = np.abs(trips / km - 1) > 0.005
    assert np.array_equal(shapely.contains_xy(area, east, north)[clear], (trips <= km)[clear])
