import numpy as np
import pytest

from spcp.model import InputError
from spcp.readers import Choices, read_sites
from tests.readers.helpers import BASE_TEXT, as_csv, finding, kinds, positions, read, sample

HERE = [(14.8125, -0.6175)]


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        ("LATITUDE", "LONGITUDE"),
        ("Latitud", "Longitud"),
        ("Lattitude (DD)", "Longtitude (DD)"),
        ("خط العرض", "خط الطول"),
        ("Coordonnée Y", "Coordonnée X"),
        ("Coordenada_Y", "Coordenada_X"),
        ("gpsLat", "gpsLng"),
        ("YCOORD", "XCOORD"),
        ("1.1.f.2 GPS: Latitude", "1.1.f.1 GPS: Longitude"),
        ("decimalLatitude", "decimalLongitude"),
        ("LAT_Y", "LONG_X"),
        ("geo.lat", "geo.lon"),
        ("GPS N", "GPS E"),
    ],
)
def test_two_columns_under_their_usual_names(lat, lon):
    assert positions(read(as_csv([["name", lon, lat], ["A", "-0.6175", "14.8125"]]))) == HERE


def test_hxl_tags_name_the_columns_when_the_header_does_not():
    assert positions(read("Lieu,A,B\n#loc+name,#geo +lon,#geo +lat\nHere,-0.6175,14.8125\n")) == HERE


@pytest.mark.parametrize(
    "cell",
    [
        "14.8125,-0.6175",
        "(14.8125; -0.6175)",
        "14,8125 -0,6175",
        "14,8125; -0,6175",
        "14.8125 -0.6175 0 0",
        "Lon: -0.6175, Lat: 14.8125",
        "14°48'45\"N 0°37'03\"W",
        "0°37′03″O, 14°48′45″N",
        "N 14 48.75 W 0 37.05",
        "14.8125°N, 0.6175°W",
        "14.8125N 0.6175W",
        "POINT Z (-0.6175 14.8125 260)",
        "MULTIPOINT ((-0.6175 14.8125))",
        "SRID=32630;POINT(756423.05 1638951.40)",
        "https://maps.example/?q=14.8125,-0.6175",
    ],
)
def test_a_position_in_one_cell(cell):
    assert positions(read(as_csv([["name", "GPS"], ["A", cell]]))) == HERE


def test_a_header_can_say_that_the_longitude_comes_first():
    assert positions(read('name,lon_lat\nA,"-0.6175, 14.8125"\n')) == HERE


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        ("14° 48.75'", "-0° 37.05'"),
        ("14:48:45", "-0:37:03"),
        ("N14 48 45", "W0 37 3"),
        ("14,8125 N", "0,6175 O"),
        ("14º48’45’’", "−0º37’03’’"),
    ],
)
def test_degrees_and_minutes(lat, lon):
    assert positions(read(as_csv([["name", "lat", "lon"], ["A", lat, lon]]))) == HERE


def test_degrees_minutes_and_seconds_in_columns_of_their_own():
    header = "name,lat_deg,lat_min,lat_sec,lat_dir,lon_deg,lon_min,lon_sec,lon_dir\n"
    assert positions(read(header + "A,14,48,45,N,0,37,3,W\n")) == HERE


def test_a_header_can_give_the_hemisphere():
    reading = read("name,Latitude (N),Longitude (W)\nA,14.8125,0.6175\n")
    assert (positions(reading), kinds(reading)) == (HERE, {"hemisphere"})


def test_three_decimals_after_a_comma_are_not_thousands():
    assert positions(read("name;lat;lon\nA;14,812;1,617\n")) == [(14.812, 1.617)]


def test_columns_that_only_look_like_coordinates_are_not_taken():
    reading = read("name,GPS,label_x,label_y,altitude,How long\nA,yes,1.5,2.5,260.5,3.5\n")
    assert reading.located == 0
    assert "no_positions" in kinds(reading)
    assert np.isnan(reading.draft.lat).all()


def test_degrees_are_preferred_to_metres_beside_them():
    reading = read("name,x,y,latitude,longitude\nA,756423,1638951,14.8125,-0.6175\n")
    assert (positions(reading), reading.findings) == (HERE, ())


def test_two_pairs_that_disagree_are_asked_about():
    text = "name,lat_home,lon_home,lat_now,lon_now\nA,10.5,1.5,14.8125,-0.6175\n"
    assert read(text).questions
    assert positions(read(text, **finding(read(text), "position_columns").answers[1].changes)) == HERE


def test_compass_letters_under_the_wrong_header_are_a_swap():
    text = "name,lat,lon\nA,0.6175 W,14.8125 N\n"
    assert read(text).questions
    assert positions(read(text, swap=True)) == HERE


def test_a_swapped_region_across_90_east_is_noticed():
    assert "swapped" in kinds(read("name,lat,lon\nA,88.5,23.1\nB,89.2,23.4\nC,89.6,24.0\nD,91.8,22.3\n"))


def test_one_swapped_row_is_named_and_can_be_swapped_alone():
    text = BASE_TEXT.replace("14.8125,-0.6175", "-0.6175,14.8125")
    found = finding(read(text), "swapped_rows")
    assert found.rows == (2,)
    assert positions(read(text, **found.answers[0].changes)) == positions(read(BASE_TEXT))


def test_a_site_far_from_all_others_is_named_and_can_be_left_out():
    text = BASE_TEXT.replace("14.8125", "41.8125")
    found = finding(read(text), "far_away")
    assert (found.rows, len(read(text).sites)) == ((2,), 12)
    assert [row.row for row in read(text, **found.answers[0].changes).sites.left_out] == [2]


def test_every_fault_is_told_at_once_with_its_row():
    reading = read(BASE_TEXT + "a,A,148.1,0.1\nb,B,0,0\nc,C,,\nd,D,near 14,0.1\ne,E,14°75',0.1\n")
    told = {each.kind: each.rows for each in reading.findings}
    assert told == {
        "out_of_range": (14,),
        "zero_position": (15,),
        "no_position": (16,),
        "unreadable_position": (17, 18),
    }
    assert len(reading.sites) + len(reading.sites.left_out) == reading.rows == 17


def test_rows_with_no_position_can_be_kept_for_a_matrix():
    reading = read_sites(sample("edge_missing_coordinates.csv"), Choices(keep_unlocated=True))
    assert (len(reading.sites), reading.located, reading.sites.left_out) == (12, 9, ())


def test_longitudes_from_0_to_360():
    assert positions(read("name,lat,lon\nA,-16.5,179.5\nB,-16.5,180.5\n")) == [
        (-16.5, 179.5),
        (-16.5, -179.5),
    ]


def test_degrees_are_not_converted_as_if_they_were_metres():
    assert [question.kind for question in read(BASE_TEXT, crs="EPSG:32630").questions] == ["wrong_crs"]


@pytest.mark.parametrize("crs", ["EPSG:99999", "+init=epsg.txt:1", "UTM 30", "EPSG:5703"])
def test_an_unknown_coordinate_system_is_refused(crs):
    with pytest.raises(InputError, match="coordinate system"):
        read(BASE_TEXT, crs=crs)


def test_each_row_may_have_its_own_utm_zone():
    reading = read("name,Easting,Northing,UTM zone\nA,500000,0.1,30N\nB,500000,0.1,31N\n", crs="UTM 30N")
    assert positions(reading) == [(0, -3), (0, 3)]


def test_coordinates_rounded_to_whole_degrees_are_told():
    assert "whole_degrees" in kinds(read("lat,lon\n14,1\n15,1\n14,2\n15,2\n14,3\n"))


@pytest.mark.parametrize("form", ["{},{}", "[{}, {}]", "{},{},0", "{} {}"])
def test_two_bare_numbers_that_fit_either_way_are_a_close_call(form):
    text = as_csv([["name", "coordinates"], ["A", form.format(51.25, 29.5)], ["B", form.format(51.5, 29.75)]])
    (call,) = read(text).close_calls
    assert (call.kind, "latitude 51.25, longitude 29.50" in call.message) == ("coordinate_order", True)
    kept, swapped = (read(text, **answer.changes) for answer in call.answers)
    assert (positions(kept)[0], positions(swapped)[0]) == ((51.25, 29.5), (29.5, 51.25))
    assert kept.close_calls == swapped.close_calls == ()


@pytest.mark.parametrize(
    ("header", "cell", "lon"),
    [
        ("coordinates", "29.5, 51.25", 51.25),
        ("location", "29.5 51.25 260 4.5", 51.25),
        ("GPS", "29.5,51.25", 51.25),
        ("coordinates", "29.5,121.25", 121.25),
    ],
)
def test_a_habit_or_the_range_settles_the_order_in_one_cell(header, cell, lon):
    reading = read(as_csv([["name", header], ["A", cell]]))
    assert (positions(reading), reading.close_calls) == ([(29.5, lon)], ())
