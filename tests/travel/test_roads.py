import io
import pickle
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from spcp import InfeasibleError, InputError
from spcp.model import SiteStatus, Stopped, Watch
from spcp.project import Inputs, Project, make_plan
from spcp.project.closures import before_and_after
from spcp.project.editing import add_sites, change_cells, delete_sites
from spcp.project.equality import same
from spcp.project.examples import river_valley
from spcp.project.file import project_bytes, read_project
from spcp.travel import Closure, Mode, Rules
from spcp.travel.roads.diagnostics import crossings_warning
from tests.support.roads import METRES_PER_DEGREE, box, degrees, roads_of, sites_at, trips

STREET = [(0, 0), (10_000, 0)]
ACROSS = [(5000, -3000), (5000, 3000)]
DETOUR = [(0, 0), (0, 2000), (10_000, 2000), (10_000, 0)]
ENDS = sites_at((0, 0), (10_000, 0))
WEST_AND_NORTH = sites_at((0, 0), (5000, 3000))


def near(minutes):
    return approx(minutes, abs=0.002)


def clicked(roads, point, slowdown=None):
    lon, lat = degrees([point])[0]
    return roads.with_rules(closures=(roads.closure_at("Road", lat, lon, slowdown, 100),))


def test_a_site_joins_the_nearest_point_along_a_road_and_walks_the_rest():
    assert trips(roads_of(STREET), sites_at((4000, 300), (6000, -100))) == near(np.array([[0, 6], [6, 0]]))


def test_sites_at_one_position_are_no_trip_apart():
    assert not trips(roads_of(STREET), sites_at((4000, 300), (4000, 300))).any()


def test_one_way_streets_count_when_driving_and_not_when_walking():
    roads = roads_of([*STREET, {"oneway": "yes"}], DETOUR)
    assert trips(roads, ENDS) == near(np.array([[0, 10], [14, 0]]))
    assert trips(roads.with_rules(mode=Mode.WALKING), ENDS)[1, 0] == near(10)


def test_a_class_at_speed_zero_is_neither_used_nor_joined():
    roads = roads_of([*STREET, {"highway": "footway"}], [*DETOUR, {"highway": "road"}])
    assert trips(roads, sites_at((500, 0), (10_000, 0)))[0, 1] == near(5 + 14)


def test_of_two_roads_between_the_same_points_the_quicker_counts():
    assert trips(roads_of([*STREET, {"highway": "track"}], [*STREET, {"highway": "road"}]), ENDS)[
        0, 1
    ] == near(10)


@pytest.mark.parametrize(("start", "minutes"), [(4, 8), (-4, 8.008), (6, np.inf)])
def test_a_dead_end_is_joined_to_a_road_within_the_tolerance(start, minutes):
    assert trips(roads_of(STREET, [(5000, start), (5000, 3000)]), WEST_AND_NORTH)[0, 1] == near(minutes)


def test_four_lines_that_stop_just_short_of_a_crossroads_all_meet():
    lines = (
        [(0, 0), (4999, 0)],
        [(5002, 0), (10_000, 0)],
        [(5000, -1), (5000, -3000)],
        [(5001, 1), (5000, 3000)],
    )
    assert trips(roads_of(*lines), WEST_AND_NORTH)[0, 1] == near(8)


def test_a_ring_that_nearly_closes_is_closed():
    ring = [(0, 0), (5000, 0), (5000, 5000), (0, 5000), (0, 3)]
    assert trips(roads_of(ring), sites_at((1000, 0), (0, 1000)))[0, 1] == near(2)


def test_lines_that_only_cross_are_reported_and_joined_when_asked():
    roads = roads_of(STREET, ACROSS)
    assert trips(roads, WEST_AND_NORTH)[0, 1] == np.inf
    assert "at 1 place" in str(crossings_warning(roads.network, roads.rules))
    joined = roads.with_rules(join_crossings=True)
    assert trips(joined, WEST_AND_NORTH)[0, 1] == near(8)
    assert not crossings_warning(joined.network, joined.rules)


@pytest.mark.parametrize(
    "lines",
    [
        (STREET, [*ACROSS, {"bridge": "yes"}]),
        (STREET, [*ACROSS, {"tunnel": "T"}]),
        ([(0, 0), (5000, 0), (10_000, 0)], [(5000, -3000), (5000, 0), (5000, 3000), {"bridge": "yes"}]),
        ([(0, 0), (4998, 0)], [*ACROSS, {"bridge": "yes"}]),
    ],
    ids=["crossing", "tunnel", "shared point", "dead end beneath"],
)
def test_a_bridge_is_not_joined_to_the_road_beneath_it(lines):
    roads = roads_of(*lines, [(5000, 3000), (5000, 4000)], join_crossings=True)
    assert trips(roads, WEST_AND_NORTH)[0, 1] == np.inf


def test_a_bridge_is_joined_at_its_ends_and_no_site_climbs_onto_it():
    roads = roads_of([(0, 0), (4000, 0)], [(4002, 0), (6000, 0), {"bridge": "yes"}], [(6000, 0), (10_000, 0)])
    assert trips(roads, sites_at((0, 0), (5500, 0)))[0, 1] == near(6 + 5)


def test_roads_across_the_antimeridian():
    roads = roads_of([(-5000, 0), (5000, 0)], east=180)
    sites = sites_at((-3000, 0), (3000, 100), east=180)
    assert trips(roads, sites)[0, 1] == near(7)
    flood = Closure("Flood", shapely.box(179.999, -1, 180.001, 1).wkt)
    assert trips(roads.with_rules(closures=(flood,)), sites)[0, 1] == np.inf
    assert roads.route(sites, 0, 1).length * METRES_PER_DEGREE == approx(6100, abs=1)


def test_a_closed_area_blocks_only_the_part_of_a_road_inside_it():
    roads = roads_of(STREET, DETOUR, closures=(box(4000, -100, 5000, 100),))
    assert trips(roads, sites_at((0, 0), (3000, 0), (6000, 0)))[0] == near([0, 3, 18])


def test_a_slowed_area_slows_the_part_inside_it_and_the_slowest_of_several_counts():
    closures = box(4000, -100, 6000, 100, 2), box(5000, -100, 7000, 100, 3)
    assert trips(roads_of(STREET, closures=closures), ENDS)[0, 1] == near(7 + 2 + 6)


def test_a_clicked_road_cannot_be_passed_but_its_sites_keep_their_way_out():
    roads = clicked(roads_of(STREET, STREET, DETOUR), (5000, 40))
    assert trips(roads, sites_at((0, 0), (4900, 0), (5100, 0)))[0] == near([0, 4.9, 18.9])


def test_a_clicked_road_is_slowed_from_junction_to_junction():
    roads = roads_of([(0, 0), (2000, 0), (5000, 0), (10_000, 0)], [(5000, 0), (5000, 3000)])
    assert trips(clicked(roads, (1000, 0), 3), ENDS)[0, 1] == near(15 + 5)


def test_a_click_far_from_any_road_is_refused():
    with pytest.raises(InputError, match="nearest road is 500 m"):
        clicked(roads_of(STREET), (5000, 500))


def test_a_site_in_a_closed_area_is_cut_off_and_does_not_walk_to_another_road():
    roads = roads_of(STREET, DETOUR, closures=(box(4000, -100, 6000, 100),))
    sites = sites_at((0, 0), (10_000, 0), (5000, 0))
    assert trips(roads, sites)[2].tolist() == [np.inf, np.inf, 0]
    assert list(map(str, roads.caveats(sites))) == [
        "Cut off from the main network, 1 site in 1 group: Site 3 (S3)."
    ]


def test_far_sites_and_idle_closures_are_named():
    far, idle = roads_of(STREET, closures=(box(0, 500, 100, 600),)).caveats(sites_at((0, 0), (5000, 2500)))
    assert "Site 2 (S2) at 2.5 km" in str(far)
    assert "'Flood' touches no road" in str(idle)


def test_a_site_passes_over_a_scrap_of_road_only_if_the_network_is_close():
    roads = roads_of(STREET, [(1000, 100), (1100, 100)], [(5000, 900), (5100, 900)])
    sites = sites_at((0, 0), (1000, 100), (5000, 900))
    assert trips(roads, sites)[0] == near([0, 2, np.inf])
    assert "1 site walks past a nearer road" in " ".join(map(str, roads.diagnostics(sites).notes))


def test_too_few_centers_for_the_pieces_names_the_groups_and_the_number_needed():
    roads = roads_of(STREET, closures=(box(2000, -9, 3000, 9), box(7000, -9, 8000, 9)))
    with pytest.raises(InfeasibleError, match=r"takes 3.*Site 3 \(S3\)"):
        make_plan(Inputs(sites_at((0, 0), (1000, 0), (5000, 0), (9000, 0)), roads, p=2))


def test_coverage_is_the_road_from_which_a_center_is_within_the_radius():
    sites = sites_at((5000, 100), (0, 0))
    for properties, span in (({}, [3000, 7000]), ({"oneway": "yes"}, [3000, 5000])):
        covered = roads_of([*STREET, properties]).coverage(sites, [0], 3)
        assert (np.array(covered.bounds[::2]) - 10) * METRES_PER_DEGREE == approx(span, abs=1)


def test_a_route_follows_the_roads_from_the_site_to_the_center():
    route = roads_of([*STREET, {"oneway": "yes"}], DETOUR).route(ENDS, 1, 0)
    assert shapely.remove_repeated_points(route, 1e-9).equals_exact(
        shapely.LineString(degrees(DETOUR[::-1])), 1e-8
    )


def test_routing_is_kept_until_something_that_it_depends_on_changes():
    sites = sites_at((0, 0), (5000, 0), (10_000, 0))
    roads = roads_of(STREET).prepared(sites)
    assert roads.prepared(sites) is roads
    assert trips(roads, fewer := delete_sites(sites, [0]))[0, 1] == near(5) and roads.is_prepared(fewer)
    moved = change_cells(sites, lon={1: degrees([(2000, 0)])[0, 0]})
    assert trips(roads, moved)[0, 1] == near(2)
    for change in (
        {"speeds_kmh": {"road": 30}},
        {"off_road_kmh": 3},
        {"mode": Mode.WALKING},
        {"join_m": 9},
        {"season": "dry"},
        {"direct_walk_m": 100},
        {"main_within_m": 100},
        {"join_crossings": True},
        {"closures": (box(1, -1, 2, 1),)},
    ):
        assert not roads.with_rules(**change).is_prepared(sites)
    assert not replace(roads, network=roads_of(DETOUR).network).is_prepared(sites)


def test_only_served_sites_are_routed_to_allowed_places_until_more_are_needed():
    everyone = sites_at((0, 0), (5000, 0), (10_000, 0))
    sites = change_cells(replace(everyone, strata={"a": [1, 0, 0]}), status={0: SiteStatus.FORBIDDEN})
    roads = roads_of(STREET).prepared(sites)
    assert roads.routed.minutes == near(np.array([[5, 10]]))
    assert trips(roads, everyone)[2] == near([10, 5, 0])


def test_roads_and_their_routing_survive_the_project_file_and_a_worker():
    roads = clicked(roads_of([*STREET, {"oneway": "yes"}], DETOUR, join_m=3), (5000, 0), 2).prepared(ENDS)
    saved = read_project(io.BytesIO(project_bytes(Project(inputs=Inputs(ENDS, roads))))).inputs.travel
    for copy in (saved, pickle.loads(pickle.dumps(roads))):
        assert same(copy, roads) and copy.is_prepared(ENDS)
        assert trips(copy, ENDS) == near(np.array([[0, 14], [14, 0]]))


def test_routing_reports_progress_and_can_be_stopped():
    updates = []
    with pytest.raises(Stopped):
        roads_of(STREET).prepared(ENDS, Watch(updates.append, lambda: bool(updates)))
    assert str(updates[0].text) == "Joining the sites to the roads"


def test_what_cannot_be_routed_is_refused_with_its_cause(monkeypatch):
    with pytest.raises(InputError, match=r"none for Site 3 \(S3\)"):
        roads_of(STREET).prepared(add_sites(ENDS, [np.nan], [np.nan]))
    with pytest.raises(InputError, match="can be used for driving"):
        roads_of(STREET, speeds_kmh={"road": 0}).prepared(ENDS)
    with pytest.raises(InputError, match="No site is within 60 km"):
        roads_of(STREET).prepared(sites_at((0, 60_000), (0, 70_000)))
    monkeypatch.setattr("spcp.travel.routed.MAX_TRIPS", 3)
    with pytest.raises(InputError, match="2 sites and 2 candidates make more than 3 trips"):
        roads_of(STREET).prepared(ENDS)


@pytest.mark.parametrize(
    "rules", [{"speeds_kmh": {"a": -1}}, {"speeds_kmh": {"a": np.nan}}, {"off_road_kmh": 0}, {"join_m": 1e4}]
)
def test_impossible_rules_are_refused(rules):
    with pytest.raises(InputError, match="Give"):
        Rules(**rules)


def test_closing_the_examples_bridge_changes_its_plan():
    inputs = replace(river_valley().inputs, time_limit=None)
    bridge = inputs.travel.closure_at("Bridge", 9.447, 21.9646, None, 100)
    before, after = before_and_after(replace(inputs, travel=inputs.travel.with_rules(closures=(bridge,))))
    assert before.centers != after.centers
    assert after.evaluation.objective > 1.05 * before.evaluation.objective
