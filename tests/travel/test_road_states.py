"""What a file says of a road, as minutes. The road is 10 km long, and its class is driven at 60 km/h."""

import io
from dataclasses import replace
from math import inf

import pytest
from pytest import approx

from spcp import InputError
from spcp.maps.roads import roads_scene
from spcp.project import Inputs, Project
from spcp.project.equality import same
from spcp.project.file import project_bytes, read_project
from spcp.readers.travel.roads import read_roads
from spcp.travel import Mode, Roads, Rules
from spcp.travel.roads.effects import effects
from spcp.travel.roads.states import Marking, State
from tests.support.roads import METRES_PER_DEGREE, road_file, roads_of, sites_at, trips

STREET = [(0, 0), (10_000, 0)]
ENDS = sites_at((0, 0), (10_000, 0))
# Two stubs, so that each site has a road to join when the street is closed.
STUBS = [(0, 0), (0, 600)], [(10_000, 0), (10_000, 600)]
OSM = {"osm_id": 1}


def tagged(tags, *others, **rules):
    lines = [[*STREET, tags], *([*stub, each] for stub, each in zip(STUBS, [*others, {}, {}], strict=False))]
    return roads_of(*lines, **rules)


def minutes(roads):
    return approx(trips(roads, ENDS)[0, 1], abs=0.01)


def walking(roads):
    return replace(roads, rules=roads.rules.for_mode(Mode.WALKING))


def said(roads):
    return " ".join(map(str, roads.caveats(ENDS)))


@pytest.mark.parametrize(
    ("tags", "driven", "walked"),
    [
        ({"impassable": "yes"}, inf, inf),
        ({"impassable": "no"}, 10, 120),
        ({"bridge": "collapsed"}, inf, inf),
        ({"bridge": "viaduct"}, 10, 120),
        ({"destroyed:bridge": "yes"}, inf, inf),
        ({"smoothness": "impassable"}, inf, 120),
        ({"smoothness": "very_horrible"}, inf, 120),
        ({"smoothness": "horrible"}, 40, 120),
        ({"smoothness": "bad"}, 20, 120),
        ({"smoothness": "good"}, 10, 120),
        ({"4wd_only": "yes"}, 40, 120),
        ({"status": "Planned"}, inf, inf),
        ({"vehicle_access": "4x4 only"}, 40, 120),
        ({"STATUS": "CLOSED"}, inf, inf),
        ({"Road_Status": "Not Passable"}, inf, inf),
        ({"status": "Passable with restrictions/Damaged"}, 40, 120),
        ({"État": "Fermée"}, inf, inf),
        ({"estado": "Intransitable"}, inf, inf),
        ({"الحالة": "مغلقة"}, inf, inf),
        ({"passable": False}, inf, inf),
        ({"curntprac": "Non-motorized"}, inf, 120),
        ({"curntprac": "4WD<3.5mt"}, 40, 120),
        ({"curntprac": "Truck + Trailer(>20mt)"}, 10, 120),
        ({"CurntPrac": 2}, inf, 120),
        ({"CurntPrac": 0, "OpStatus": 1, "IsSeasonal": 2, "SrfTpe": 1, "SrfCond": 2}, 10, 120),
        ({"OpStatus": 3}, inf, inf),
        ({"currstatus_physical": 4}, inf, inf),
        (OSM | {"access": "military"}, inf, inf),
        (OSM | {"access": "no", "motor_vehicle": "agricultural"}, inf, inf),
        (OSM | {"access": "no", "motorcar": "yes"}, 10, inf),
        (OSM | {"access": "private", "foot": "yes"}, inf, 120),
        (OSM | {"vehicle": "agricultural;forestry"}, inf, 120),
        (OSM | {"motor_vehicle": "destination"}, 10, 120),
        (OSM | {"motor_vehi": "no"}, inf, 120),
        ({"access": "no"}, inf, 120),
        ({"access": "Inaccessible"}, inf, inf),
        ({"foot": "no"}, 10, inf),
        ({"surface": "asphalt"}, 10, 120),
        ({"surface": "unpaved"}, 15, 120),
        ({"surface": "ground"}, 24, 120),
        ({"surface": "['asphalt', 'mud']"}, 60, 120),
        ({"tracktype": "grade4"}, 24, 120),
        ({"maxspeed": "30"}, 20, 120),
        ({"maxspeed": "120"}, 10, 120),
        ({"maxspeed": "25 mph"}, 600 / 40.2336, 120),
        ({"maxspeed": "50;30"}, 20, 120),
        ({"maxspeed": "KE:rural"}, 10, 120),
        ({"maxspeed": 0}, 10, 120),
        ({"speed_kph": 100}, 6, 120),
        ({"Vitesse": "12,5"}, 48, 120),
        ({"SPEED_MPH": 10}, 600 / 16.09344, 120),
        ({"GnralSpeed": 50, "CurntSpeed": 20}, 30, 120),
        ({"speed": 100, "maxspeed": 50}, 12, 120),
        ({"maxspeed": 50, "maxspeed:backward": 30}, 20, 120),
        ({"ROAD_CONDI": "Poor"}, 20, 120),
        ({"ROADCOND": "Impassable"}, inf, inf),
        ({"BRIDGE_STA": "Destroyed"}, inf, inf),
        ({"SURFACE_TY": "Earth"}, 24, 120),
        ({"ROAD_SURFA": "Earth"}, 24, 120),
        ({"REVESTIMEN": "Planejada"}, inf, inf),
        ({"surface": "Under construction"}, inf, inf),
        ({"mined": "yes"}, inf, inf),
        ({"nom": "Route Coupée", "railway": "abandoned", "drainage": "Poor"}, 10, 120),
        ({"other_tags": '"smoothness"=>"impassable"'}, inf, 120),
        ({"tags": {"maxspeed": "30"}}, 20, 120),
        ({"state": "Jonglei", "status_date": "2024-05-01", "name": "Blocked Creek Road"}, 10, 120),
    ],
    ids=str,
)
def test_a_state_closes_or_slows_its_road(tags, driven, walked):
    road = {"class": "road"}
    roads = tagged(tags | road, road, road)
    assert (driven, walked) == (minutes(roads), minutes(walking(roads)))
    assert "not understood" not in said(roads)


@pytest.mark.parametrize(
    ("tags", "wet", "dry"),
    [
        ({"ford": "yes"}, inf, 10),
        ({"ford": "yes", "seasonal": "wet_season"}, inf, 10),
        ({"seasonal": "yes"}, inf, 10),
        ({"seasonal": "dry_season"}, inf, 10),
        ({"seasonal": "wet_season"}, 10, inf),
        ({"flood_prone": "yes"}, inf, 10),
        ({"isseasonal": 1}, inf, 10),
        ({"BdWthrPrac": 1, "GdWthrPrac": 5}, inf, 10),
        ({"motor_vehicle:conditional": "no @ wet"}, inf, 10),
    ],
    ids=str,
)
def test_a_seasonal_road_is_asked_about_and_follows_the_season(tags, wet, dry):
    roads = tagged(tags)
    assert wet == minutes(roads) and "No season is chosen, and 10.0 km" in said(roads)
    for season, expected in (("wet", wet), ("dry", dry)):
        chosen = roads.with_rules(season=season)
        assert expected == minutes(chosen) and "No season" not in said(chosen)
        assert f"the {season} season" in str(chosen.describe())


@pytest.mark.parametrize(
    ("duration", "expected"),
    [("03:00", 180), ("0:20", 20), ("45", 45), ("01:02:30", 62.5), ("PT1H5M", 65), ("", 60)],
)
def test_a_ferry_takes_its_duration_however_people_travel(duration, expected):
    roads = tagged({"route": "ferry", "duration": duration})
    assert expected == minutes(roads) and expected == minutes(walking(roads))


@pytest.mark.parametrize(
    ("tags", "named"),
    [
        ({"route": "ferry", "duration": "a while"}, "'a while'"),
        ({"maxspeed": "fast"}, "'fast'"),
        ({"speed": 999}, "'999'"),
        ({"speed": 0}, "A speed of 0"),
        ({"direction": 1}, "'direction' may say which roads are one-way"),
        ({"Surface_Tp": 5}, "'Surface_Tp' are not known as surfaces"),
        ({"Speed_Lim": 45}, "'Speed_Lim', in km/h"),
        ({"wet_speed": 20}, "'wet_speed' may hold speeds"),
        ({"class": "road", "surface": "woodchips"}, "'woodchips'"),
    ],
)
def test_a_column_or_value_that_is_in_doubt_is_named(tags, named):
    assert any(named in finding.message for finding in read_roads(road_file([*STREET, tags])).findings)


def test_any_column_can_be_chosen_for_the_speeds():
    source = road_file([*STREET, {"wet": 20, "speed": 50, "name": "High Street"}])
    assert minutes(Roads(read_roads(source, speed_column="wet").network)) == 30
    with pytest.raises(InputError, match="Choose from 'wet' and 'speed'"):
        read_roads(source, speed_column="name")


@pytest.mark.parametrize(
    "tags",
    [
        {"RD_STATUS": "C"},
        {"condition": 3},
        {"seasonal": "winter"},
        {"remark": "bridge washed away"},
        {"remark": "flooded since May"},
        {"obs": "Route coupée au km 4"},
        {"EXS_DESCRI": "Under Construction"},
        {"status_wet": "4WD only"},
        {"IsUndrCstr": 1},
        {"foot:conditional": "no @ wet"},
    ],
    ids=str,
)
def test_a_state_that_is_not_understood_is_named_until_the_planner_says_what_it_means(tags):
    roads, (rule,) = tagged(tags), (f"{name}={value}" for name, value in tags.items())
    assert minutes(roads) == 10 and f"{rule} on 10.0 km" in said(roads)
    for applied, kmh, expected in ((True, 0, inf), (True, 20, 30), (False, None, 10)):
        told = roads.with_state_rule(rule, applied=applied, kmh=kmh)
        assert minutes(told) == expected and "not understood" not in said(told)
    assert minutes(walking(roads.with_state_rule(rule, applied=True, kmh=0))) == inf


def test_a_scale_of_conditions_is_named_whatever_its_column_is_called():
    assert "QUAL=Poor on 10.0 km" in said(tagged({"QUAL": "Poor"}, {"QUAL": "Good"}))


@pytest.mark.parametrize("name", ["Under construction", "Closed", "Foot path", "Sentier", "demolished"])
def test_a_class_that_is_no_road_for_cars_is_not_driven(name):
    assert minutes(tagged({"class": name}, {"class": "road"}, {"class": "road"})) == inf


def test_a_column_in_another_language_is_named_and_can_be_chosen_as_the_state():
    others = ([*stub, {"Hali": "Wazi", "Namba": number}] for number, stub in enumerate(STUBS))
    source = road_file([*STREET, {"Hali": "Imefungwa", "Namba": 7}], *others)
    warning = read_roads(source).findings[0]
    assert warning.level == "warning" and "directions: 'Hali'. If" in warning.message
    reading = read_roads(source, state_column="Hali")
    roads = Roads(reading.network)
    assert minutes(roads) == 24 and "Hali=Imefungwa on 10.0 km" in said(roads)
    assert minutes(roads.with_state_rule("Hali=Imefungwa", applied=True, kmh=0)) == inf
    assert [finding.kind for finding in reading.findings] == ["roads"]


@pytest.mark.parametrize(
    ("tags", "driven", "is_doubted"),
    [({}, 60, True), ({"motorcar": "yes"}, 60, False), ({"ferry": "footway"}, inf, False)],
)
def test_a_ferry_that_may_carry_no_cars(tags, driven, is_doubted):
    ferry, road = OSM | {"route": "ferry"} | tags, OSM | {"highway": "road"}
    roads = tagged(ferry, road, road)
    assert (driven, 60) == (minutes(roads), minutes(walking(roads)))
    assert (
        "ferries" in [each.kind for each in read_roads(road_file([*STREET, ferry])).findings]
    ) == is_doubted


def test_n_closes_a_road_beside_ft_and_tf_and_not_beside_y():
    assert minutes(tagged({"ONEWAY": "N"}, {"ONEWAY": "FT"}, {"ONEWAY": "TF"})) == inf
    assert minutes(tagged({"ONEWAY": "N"}, {"ONEWAY": "Y"})) == 10


@pytest.mark.parametrize(
    "tags", [{"railway": "rail"}, {"waterway": "stream"}, {"type": "Railway"}, {"fclass": "river"}], ids=str
)
def test_rivers_and_railways_are_not_roads(tags):
    assert minutes(tagged(tags)) == inf


def test_a_street_with_rails_in_it_is_a_road():
    assert minutes(tagged({"highway": "road", "railway": "tram"})) == 10


def test_each_rule_is_overruled_on_its_own_and_an_overruled_closure_is_named():
    roads = tagged({"status": "closed", "smoothness": "bad", "maxspeed": 40})
    for rule, expected in (("closed", 20), ("rough", 15), ("maxspeed", 10)):
        roads = roads.prepared(ENDS).with_state_rule(rule, applied=False)
        assert minutes(roads) == expected
    assert "Used although the road file closes them: 10.0 km (Closed)" in said(roads)
    assert minutes(roads.prepared(ENDS).with_state_rule("closed", applied=True, kmh=5)) == 120


def test_the_km_closed_and_slowed_are_counted_once_and_drawn():
    roads = tagged({"status": "closed", "bridge": "collapsed"}, {"smoothness": "bad"}, {"maxspeed": 90})
    found = effects(roads.network, roads.rules)
    assert "10.0 km of road is closed and 0.600 km is slowed" in str(found.summary())
    by_rule = {each.marking.rule: each.km for each in found.by_rule}
    assert by_rule == approx({"closed": 10, "destroyed": 10, "rough": 0.6, "maxspeed": 0})
    drawn = {layer.key: layer for layer in roads_scene(roads, ENDS).layers}
    metres = [drawn[key].geometry.length * METRES_PER_DEGREE for key in ("closed-by-file", "slowed-by-file")]
    assert metres == approx([10_000, 600])


def test_a_short_break_is_marked_on_the_map_with_its_cause():
    roads = roads_of(STREET, [(10_000, 0), (10_020, 0), {"bridge": "collapsed"}])
    (marks,) = (layer for layer in roads_scene(roads, ENDS).layers if layer.key == "breaks")
    assert list(map(str, marks.tips)) == ["Collapsed or destroyed"]
    assert (marks.lon - 10) * METRES_PER_DEGREE == approx([10_010], abs=11)


def test_a_file_whose_every_road_is_closed_says_so():
    with pytest.raises(InputError, match="closed by what the file says"):
        roads_of([*STREET, {"status": "closed"}]).prepared(ENDS)


def test_states_rules_and_trips_survive_the_project_file():
    roads = tagged({"status": "X", "maxspeed": 30, "ford": "yes", "smoothness": "horrible"}, season="dry")
    roads = roads.with_state_rule("very-rough", applied=False).with_state_rule(
        "status=X", applied=True, kmh=50
    )
    project = Project(inputs=Inputs(ENDS, roads.prepared(ENDS)))
    saved = read_project(io.BytesIO(project_bytes(project))).inputs.travel
    assert same(saved, roads) and saved.is_prepared(ENDS)
    assert minutes(replace(saved, routed=None)) == 20


@pytest.mark.parametrize(
    "marking",
    [Marking(State.CLOSED, (), [3]), Marking(State.LIMIT, (), [0]), Marking(State.SPEED, (), [0], [-1])],
)
def test_damaged_markings_are_refused(marking):
    with pytest.raises(InputError, match="damaged"):
        replace(tagged({}).network, markings=(marking,))


def test_impossible_settings_are_refused():
    for rules in ({"ceilings_kmh": {"ford": -1}}, {"direct_walk_m": -1}, {"main_within_m": inf}):
        with pytest.raises(InputError, match="Give"):
            Rules(**rules)
