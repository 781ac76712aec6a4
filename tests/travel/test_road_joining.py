"""Walks between neighbours, and where sites join. A km takes 1 minute on a road and 10 off it."""

from math import inf

import numpy as np
import pytest
import shapely
from pytest import approx

from spcp.travel.roads import walks
from tests.support.roads import METRES_PER_DEGREE, box, degrees, roads_of, sites_at, trips

STREET = [(0, 0), (20_000, 0)]
NEIGHBOURS = sites_at((5000, 3000), (5400, 3000))
BY_ROAD = 60.4


def trip(roads, sites=NEIGHBOURS):
    return approx(trips(roads, sites)[0, 1], abs=0.01)


def metres(shape):
    return approx(shape.length * METRES_PER_DEGREE, abs=1)


@pytest.mark.parametrize(("within", "minutes"), [(None, 4), (401, 4), (399, BY_ROAD), (0, BY_ROAD)])
def test_neighbours_walk_straight_up_to_the_stated_distance(within, minutes):
    assert trip(roads_of(STREET, direct_walk_m=within)) == minutes


def test_the_distance_is_stated():
    assert "Neighbours within 500 m walk straight" in str(roads_of(STREET).describe())


def test_neighbours_on_a_road_drive():
    assert trip(roads_of(STREET), sites_at((0, 0), (400, 0))) == 0.4


@pytest.mark.parametrize(
    ("closures", "minutes"),
    [
        ([box(5100, 2900, 5200, 3100)], BY_ROAD),
        ([box(4000, 2000, 6000, 4000)], BY_ROAD),
        ([box(5100, 3010, 5200, 3100)], 4),
        ([box(5100, 2900, 5200, 3100, 3)], 6),
        ([box(5100, 2900, 5300, 3100, 2), box(5200, 2900, 5400, 3100, 3)], 1 + 2 + 6),
    ],
)
def test_a_walk_never_enters_a_closed_area_and_is_slowed_in_a_slowed_one(closures, minutes):
    assert trip(roads_of(STREET, closures=tuple(closures))) == minutes


BANKS = [(0, 0), (9950, 0)], [(10_050, 0), (20_000, 0)]
ACROSS = sites_at((9900, 30), (10_100, 30))


def test_neighbours_do_not_walk_across_where_the_bridge_is_down():
    bridge = [(9950, 0), (10_050, 0)]
    assert trip(roads_of(*BANKS, [*bridge, {"bridge": "collapsed"}]), ACROSS) == inf
    roads, (lon, lat) = roads_of(*BANKS, bridge), degrees([(10_000, 0)])[0]
    assert trip(roads.with_rules(closures=(roads.closure_at("Bridge", lat, lon, None, 9),)), ACROSS) == inf


def test_neighbours_do_walk_past_a_road_that_is_only_closed_to_cars():
    assert trip(roads_of(*BANKS, [(9950, 0), (10_050, 0), {"smoothness": "impassable"}]), ACROSS) == 2


def test_the_route_and_the_coverage_show_the_walk_that_the_trip_takes():
    roads = roads_of(STREET)
    assert metres(roads.route(NEIGHBOURS, 1, 0)) == 400
    assert metres(roads.coverage(NEIGHBOURS, [0], trips(roads, NEIGHBOURS)[1, 0])) == 400
    assert roads.coverage(NEIGHBOURS, [0], 3.9).is_empty
    closed = roads.with_rules(closures=(box(5100, 2900, 5200, 3100),))
    assert metres(closed.route(NEIGHBOURS, 1, 0)) == 6400
    assert closed.coverage(NEIGHBOURS, [0], 5).is_empty


def test_every_trip_in_a_crowd_is_the_quicker_of_the_road_and_the_walk(monkeypatch):
    monkeypatch.setattr(walks, "_PAIRS_AT_ONCE", 200)
    points = np.random.default_rng(0).uniform((0, -600), (1500, 600), (40, 2))
    (east, north), flood = points.T, (600, 100, 800, 500)
    by_road = (np.abs(north)[:, None] + np.abs(north)) / 100 + np.abs(east[:, None] - east) / 1000
    lines = np.array([[shapely.LineString([a, b]) for b in points] for a in points])
    allowed = (shapely.length(lines) <= 500) & ~shapely.intersects(lines, shapely.box(*flood))
    expected = np.where(allowed, np.minimum(by_road, shapely.length(lines) / 100), by_road)
    np.fill_diagonal(expected, 0)
    assert trips(roads_of(STREET, closures=(box(*flood),)), sites_at(*points)) == approx(expected, abs=0.001)


BY_THE_TRACK = sites_at((5000, 150), (0, 0))


@pytest.mark.parametrize(
    "nearer",
    [
        [(3000, 200), (7000, 200)],
        [(4000, 0), (4000, 200), (9000, 200), {"oneway": "yes"}],
        [(9000, 200), (4000, 200), (4000, 0), {"oneway": "yes"}],
        [(4000, 0), (4000, 200), (9000, 200), {"status": "closed"}],
    ],
    ids=["loose track", "one way in", "one way out", "closed road"],
)
def test_a_site_passes_over_a_road_that_strands_it_if_the_main_network_is_nearly_as_close(nearer):
    street = [(0, 0), (4000, 0), (20_000, 0)]
    assert trips(roads_of(street, nearer), BY_THE_TRACK) == approx(np.array([[0, 6.5], [6.5, 0]]), abs=0.01)
    assert trips(roads_of(street, nearer, main_within_m=90), BY_THE_TRACK).max() == inf


def test_a_site_stays_on_a_second_large_network_and_passes_over_a_track_to_reach_it():
    roads = roads_of(STREET, [(0, 150), (9000, 150)], [(4000, 400), (5000, 400)])
    assert trips(roads, sites_at((0, 150), (2000, 100), (4500, 300)))[0] == approx([0, 2.5, 6], abs=0.01)


def test_a_fallen_bridge_does_not_send_a_site_across_the_river():
    village = [(1000, 100), (1900, 100)]
    roads = roads_of(
        [(0, 0), (1000, 0), (20_000, 0)], [(1000, 0), (1000, 100), {"bridge": "collapsed"}], village
    )
    assert trip(roads, sites_at((1500, 100), (9000, 0))) == inf


def test_a_site_on_a_closed_road_is_cut_off_but_a_planned_road_is_not_joined_at_all():
    sites, spur = sites_at((0, 900), (9000, 0)), [(0, 0), (0, 900)]
    assert trip(roads_of(STREET, [*spur, {"status": "closed"}]), sites) == inf
    closed = roads_of(STREET, [*spur, {"status": "closed"}])
    assert "1 of them joins a road that the file closes" in str(closed.caveats(sites)[0])
    assert trip(closed.with_rules(main_within_m=1000), sites) == 18
    assert trip(roads_of(STREET, [*spur, {"status": "planned"}]), sites) == 18
