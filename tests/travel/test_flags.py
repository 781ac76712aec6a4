import subprocess
import sys
from argparse import ArgumentParser

import numpy as np
import pytest
import shapely
from pytest import approx

from spcp import InputError
from spcp.cli.travel import add_travel_arguments, apply_travel_arguments
from spcp.project import Inputs
from tests.support.files import INPUTS, ROOT
from tests.support.projects import sites_of
from tests.support.roads import box, degrees, road_file, roads_of, sites_at, trips

STREET = [(0, 0), (10_000, 0)]
ENDS = sites_at((0, 0), (10_000, 0))


def applied(inputs, *flags):
    parser = ArgumentParser()
    add_travel_arguments(parser)
    return apply_travel_arguments(parser.parse_args(list(map(str, flags))), inputs)


def test_detour_and_speed():
    assert trips(applied(Inputs(ENDS), "--detour", 1.5, "--speed", 5).travel, ENDS)[0, 1] == approx(180)


def test_a_matrix_says_which_way_it_was_read_and_can_be_turned(capsys):
    inputs = applied(Inputs(sites_of()), "--matrix", INPUTS / "matrix_minutes_long.csv")
    assert "origins are taken as the sites" in capsys.readouterr().err
    assert trips(inputs.travel, inputs.sites)[1, 0] == 69
    turned = applied(inputs, "--matrix-origins", "centers", "--matrix-unit", "s").travel
    assert (trips(turned, inputs.sites)[0, 1], turned.unit) == (69, "s")


def test_roads_with_a_preset_a_speed_and_a_slowed_area(tmp_path):
    (tmp_path / "roads").write_bytes(road_file(STREET).data)
    (tmp_path / "mud").write_text(shapely.to_geojson(shapely.from_wkt(box(0, -9, 5000, 9).wkt)))
    walking = applied(Inputs(ENDS), "--roads", tmp_path / "roads", "--mode", "walking")
    assert trips(walking.travel, ENDS)[0, 1] == approx(120)
    slowed = applied(walking, "--road-speeds", "road=10", "--slow", f"{tmp_path / 'mud'}=3")
    assert trips(slowed.travel, ENDS)[0, 1] == approx(90 + 30)


def test_a_point_closes_a_road_of_a_project_and_the_cut_is_reported(capsys):
    lon, lat = degrees([(5000, 30)])[0]
    inputs = applied(Inputs(ENDS, roads_of(STREET)), "--close", f"{lat},{lon}")
    assert trips(inputs.travel, ENDS)[0, 1] == np.inf
    assert "warning: Cut off from the main network" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--matrix", "a", "--roads", "b"], "--roads cannot be used with --matrix"),
        (["--speed", 4], "--speed cannot be used with --roads"),
        (["--road-speeds", "lane=4"], "names 'lane', but the classes are road"),
        (["--slow", "mud.geojson"], "lacks its factor"),
        (["--close", "0.5,10"], "nearest road is"),
    ],
)
def test_flags_that_do_not_fit_are_refused(flags, words):
    with pytest.raises(InputError, match=words):
        applied(Inputs(ENDS, roads_of(STREET)), *flags)


def test_the_flags_load_no_heavy_library():
    code = "import sys, spcp.cli.travel; print({'scipy', 'shapely', 'pyproj', 'pyogrio'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"
