from dataclasses import replace

import numpy as np
import pytest
import shapely

from spcp.maps import roads as road_maps
from spcp.maps.plan import plan_scene
from spcp.maps.roads import drawable, roads_scene
from spcp.model import Sites
from spcp.project import Inputs, Scenario
from tests.support.roads import METRES_PER_DEGREE, box, degrees, roads_of, sites_at

STREET = [(0, 0), (10_000, 0)]


def layers(scene, label):
    return [layer for layer in scene.layers if str(layer.label).startswith(label)]


def metres(layer):
    return pytest.approx(layer.geometry.length * METRES_PER_DEGREE, abs=1)


def test_cut_off_roads_and_sites_and_far_sites_are_on_the_map():
    sites = sites_at((0, 0), (1000, 3000), (9000, 0))
    scene = roads_scene(roads_of(STREET, closures=(box(6000, -9, 7000, 9),)), sites)
    assert metres(layers(scene, "Road cut off")[0]) == 3000
    assert metres(layers(scene, "Closed")[0]) == 1000
    assert layers(scene, "Site cut off")[0].lon.tolist() == [sites.lon[2]]
    assert layers(scene, "Far from any road")[0].lat.tolist() == [sites.lat[1]]


def test_roads_are_shown_before_there_are_sites():
    assert roads_scene(roads_of(STREET), Sites()).bounds == pytest.approx(degrees(STREET).ravel())


def test_a_plan_on_roads_draws_roads_and_the_worst_route_and_no_circle():
    sites = replace(sites_at((0, 0), (3000, 2000)), strata={"Water": [1, 1]})
    roads = roads_of([(0, 0), (3000, 0), (10_000, 0)], [(3000, 0), (3000, 2000)])
    reach, *_, route = layers(
        plan_scene(Scenario("", Inputs(sites, roads, 1), (0,))), "Water: within 5.00 min"
    )
    assert (metres(reach), metres(route), reach.geometry.area) == (7000, 5000, 0)


def test_many_lines_are_thinned_to_a_likeness():
    walk = shapely.MultiLineString([np.random.default_rng(0).normal(0, 1, (5000, 2)).cumsum(axis=0)])
    thinned = drawable(walk, 500)
    assert shapely.get_num_coordinates(thinned) <= 1000
    assert shapely.hausdorff_distance(walk, thinned) < 0.1 * np.ptp(walk.bounds[::2])


def test_a_large_network_is_exact_around_the_focus_and_says_that_the_rest_is_left_out(monkeypatch):
    monkeypatch.setattr(road_maps, "MOST_SEGMENTS", 100)
    zigzag = [(10 * step, 30 * (step % 2)) for step in range(1000)]
    scene = roads_scene(roads_of(zigzag), Sites(), tuple(degrees(zigzag)[500]))
    drawn = layers(scene, "Road")[0].geometry
    assert "Only the roads around" in str(scene.note) and shapely.get_num_coordinates(drawn) < 200
    assert shapely.distance(drawn, shapely.points(degrees(zigzag[480:520]))).max() < 1e-9
