"""The road cases of tests/faults/travel/README.md, and projects of format 1, through the command line."""

import io
from argparse import ArgumentParser
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from spcp import InputError
from spcp.cli import main
from spcp.cli.travel import add_travel_arguments, apply_travel_arguments
from spcp.project import Inputs, Project
from spcp.project.editing import add_sites
from spcp.project.file import project_bytes, read_project
from spcp.readers import Source, read_sites
from spcp.travel import Roads, Rules
from tests.support.files import ROOT
from tests.support.roads import METRES_PER_DEGREE, trips

FAULTS = ROOT / "tests" / "faults" / "travel"
EARLIER = ROOT / "tests" / "project" / "version_1_roads.spcp"


def applied(inputs, *flags):
    parser = ArgumentParser()
    add_travel_arguments(parser)
    return apply_travel_arguments(parser.parse_args(list(map(str, flags))), inputs)


def on_roads(sites, roads, *flags):
    return applied(
        Inputs(read_sites(Source.from_path(FAULTS / sites)).sites), "--roads", FAULTS / roads, *flags
    )


def worst_trip_to_the_best_center(inputs):
    return trips(inputs.travel, inputs.sites).max(axis=0).min()


@pytest.mark.parametrize(
    ("sites", "roads", "flags", "minutes"),
    [
        ("two_sites.csv", "impassable.geojson", [], 34.3),
        ("two_sites.csv", "impassable.geojson", ["--road-rules", "impassable=off"], 10.9),
        ("two_sites.csv", "impassable.geojson", ["--road-rules", "impassable=30"], 20.0),
        ("two_sites.csv", "status_closed.geojson", [], 34.3),
        ("two_sites.csv", "status_closed.geojson", ["--road-rules", "closed=off"], 34.3),
        ("two_sites.csv", "status_closed.geojson", ["--road-rules", "closed=off, impassable=off"], 10.9),
        ("two_sites.csv", "ferry_duration.geojson", [], 180.2),
        ("two_sites.csv", "at_id_foot_no.geojson", ["--mode", "walking"], 240.2),
        ("neighbours.csv", "one_road.geojson", [], 1.5),
        ("neighbours.csv", "one_road.geojson", ["--walk-within", 0], 90.2),
        ("two_sites.csv", "class_list.geojson", [], 80.1),
        ("two_sites.csv", "class_list_text.geojson", [], 80.1),
        (
            "two_sites.csv",
            "class_list_text.geojson",
            ["--road-speeds", "['footway', 'steps']=0,track=30"],
            40.0,
        ),
        ("two_sites.csv", "coded_fclass.geojson", [], 34.3),
        ("two_sites.csv", "river_column.geojson", [], 34.3),
        ("by_loose_track.csv", "loose_track.geojson", [], 8.7),
        ("by_loose_track.csv", "loose_track.geojson", ["--main-road-within", 50], np.inf),
        ("two_sites.csv", "two_layers.gpkg", [], 10.9),
        ("two_sites.csv", "two_layers.gpkg", ["--road-layer", "roads"], 10.9),
        ("two_sites.csv", "one_road.osm", [], 10.9),
    ],
)
def test_a_case_gives_its_right_value(sites, roads, flags, minutes):
    assert worst_trip_to_the_best_center(on_roads(sites, roads, *flags)) == approx(minutes, abs=0.05)


def test_the_command_line_says_how_many_km_are_closed_and_why(capsys):
    on_roads("two_sites.csv", "status_closed.geojson")
    printed = capsys.readouterr().err
    assert "10.0 km of road is closed and 0 km is slowed" in printed
    assert "closed: 10.0 km, closed. Closed: status=Closed." in printed


@pytest.mark.parametrize(
    ("roads", "flags", "words"),
    [
        ("impassable.geojson", ["--road-rules", "ford=off"], "Its rules are impassable"),
        ("impassable.geojson", ["--road-rules", "impassable=-3"], "Give a speed"),
        ("ferry_duration.geojson", ["--road-rules", "ferry=20"], "Give on or off"),
        ("one_road.osm", ["--road-layer", "roads"], "no layers"),
        ("two_layers.gpkg", ["--road-layer", "lanes"], "lanes"),
    ],
)
def test_a_flag_that_does_not_fit_the_file_is_refused(roads, flags, words):
    with pytest.raises(InputError, match=words):
        on_roads("two_sites.csv", roads, *flags)


@pytest.fixture
def earlier():
    """Saved by the first release: A, B, C by a loose track, and the neighbours H1 and H2.

    The main road is impassable from end to end, which that release did not read.
    """
    with EARLIER.open("rb") as file:
        return read_project(file).inputs


def test_a_project_of_format_1_keeps_its_trips_and_routes(earlier):
    saved_again = read_project(io.BytesIO(project_bytes(Project(inputs=earlier)))).inputs
    for roads in (earlier.travel, saved_again.travel):
        assert roads.is_prepared(earlier.sites) and roads.credit
        kept = trips(roads, earlier.sites)
        assert [kept[0, 1], kept[0, 2], kept[3, 4]] == approx([10.9, np.inf, 90.2], abs=0.05)
        assert roads.route(earlier.sites, 3, 4).length * METRES_PER_DEGREE == approx(6105, abs=1)
    # Until the planner asks, a site that is added is routed as the others were.
    assert trips(earlier.travel, add_sites(earlier.sites, [0.5], [20.01]))[:5, :5] == approx(kept)


def test_it_is_told_of_the_new_rules_until_it_is_routed_again_and_its_file_read_again(earlier, tmp_path):
    def told(inputs):
        caveats = " ".join(map(str, inputs.travel.caveats(inputs.sites)))
        return "Route again" in caveats, "load the file again" in caveats

    again = applied(earlier, "--route-again")
    assert (told(earlier), told(again)) == ((True, True), (False, True))
    assert again.differences(earlier) and not again.travel.is_prepared(again.sites)
    now = trips(again.travel, again.sites)
    assert [now[0, 1], now[0, 2], now[3, 4]] == approx([10.9, 8.2, 1.5], abs=0.05)
    read_again = applied(earlier, "--roads", FAULTS / "impassable.geojson")
    assert told(read_again) == (False, False)
    assert trips(read_again.travel, earlier.sites)[0, 1] == approx(34.3, abs=0.05)


def test_the_access_that_format_1_kept_can_be_overruled(earlier):
    network = replace(earlier.travel.network, drivable=[False, True, True])
    barred = Roads(network, Rules()).prepared(earlier.sites)
    assert trips(barred, earlier.sites)[0, 1] == approx(34.3, abs=0.05)
    assert trips(barred.with_state_rule("no-vehicles", applied=False), earlier.sites)[0, 1] == approx(
        10.9, abs=0.05
    )


def test_the_command_line_names_the_flags_for_an_earlier_project(capsys):
    assert main(["solve", str(EARLIER)]) == 0
    printed = capsys.readouterr()
    assert "rules of an earlier spcp" in printed.out and "--route-again" in printed.err
