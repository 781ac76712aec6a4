import numpy as np
import pytest

from spcp.maps.places import find_places
from spcp.maps.scene import bounds_of
from spcp.maps.sites import MOST_DRAWN, sites_scene
from spcp.model import Sites
from spcp.project.editing import add_sites
from tests.support.projects import sites_of


def test_sites_on_both_sides_of_180_are_one_group():
    fiji = sites_of("edge_antimeridian.csv")
    west, _, east, _ = bounds_of(fiji.lat, fiji.lon)
    assert west < 180 < east < west + 5


def test_past_the_limit_a_summary_is_drawn_and_says_so():
    lat, lon = np.random.default_rng(0).normal(size=(2, MOST_DRAWN + 1))
    scene = sites_scene(add_sites(Sites(), lat, lon))
    assert len(scene.layers[0].lat) < MOST_DRAWN
    assert "stand for 20,001 sites" in scene.note


@pytest.mark.parametrize(
    ("query", "name"),
    [("niger", "Niger"), ("abeche", "Abéché, Chad"), ("Port au Prince", "Port-au-Prince, Haiti")],
)
def test_a_place_is_found_however_it_is_typed(query, name):
    assert find_places(query)[0].name == name
