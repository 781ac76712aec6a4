"""Choosing a long table's columns, and checking the choice against the file's own names."""

import io
from dataclasses import replace
from itertools import product

import numpy as np
import openpyxl
import pytest

from spcp import InputError
from spcp.model import Sites, SiteStatus
from spcp.readers import Source
from spcp.readers.travel.joined_names import split_names
from spcp.readers.travel.matrix import read_matrix
from spcp.readers.travel.matrix_layout import unit_in
from spcp.travel.matching import match, oriented
from spcp.travel.stand_ins import likely_stand_in

TREES = ["Aspen", "Birch", "Cedar"]


def sites_called(**names):
    nowhere = np.full(len(names), np.nan)
    ids = tuple(key.removeprefix("n") for key in names)
    return Sites(ids, tuple(names.values()), nowhere, nowhere, (SiteStatus.CANDIDATE,) * len(names))


def minutes(origin, destination):
    return 0 if origin == destination else 10 * origin + destination


def lines(header, row, origins=TREES, destinations=TREES):
    """`row` has the fields o and d (numbers from 1), a and b (names), and t (the minutes)."""
    pairs = product(enumerate(origins, 1), enumerate(destinations, 1))
    rows = [row.format(o=o, d=d, a=a, b=b, t=minutes(o, d)) for (o, a), (d, b) in pairs]
    return Source("m.csv", "\n".join([header, *rows]).encode())


def trip(reading, origin, destination):
    matrix = reading.matrix
    return matrix.values[matrix.origins.index(origin), matrix.destinations.index(destination)]


def warnings(reading):
    return {finding.kind: finding.message for finding in reading.findings if finding.level == "warning"}


ARCMAP = (
    "ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_Minutes",
    "{o}{d},{a} - {b},{o},{d},{d},{t}",
)
WITH_IDS = "from_id,from_name,to_id,to_name,minutes", "{o},{a},{d},{b},{t}"
SHUFFLED = sites_called(n1="Cedar", n2="Aspen", n3="Birch")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ARCMAP,
        (
            "FID,Name,OriginID,Destinatio,Destinat_1,Total_Minu,Total_Kilo",
            "{o}{d},{a} - {b},{o},{d},{d},{t},7",
        ),
        ("NAME,ORIGINID,DESTINATIONID,DESTINATIONRANK,TOTAL_MINUTES", "{a}\xa0– {b},{o}.0,{d}.0,1,{t}"),
        ("Name,Shape_Length,Total_TravelTime,Total_Minutes", "{a} - {b},7,0,{t}"),
        ("ORIGINOID,DESTINATIONOID,TOTAL_TIME,ORIGINNAME,DESTINATIONNAME", "{o},{d},{t},{a},{b}"),
        ("from__cat,from__name,to__cat,to__name,distance_km,time_m", "{o},{a},{d},{b},7,{t}"),
        ("Name,IncidentID,FacilityID,FacilityRank,Total_Minutes", "{a} - {b},{o},{d},1,{t}"),
    ],
    ids=["ArcMap", "shapefile", "retyped", "names only", "ArcGIS Online", "AccessMod", "closest facility"],
)
def test_a_programs_row_numbers_are_not_taken_for_the_sites_ids(header, row):
    reading = read_matrix(lines(header, row), sites=SHUFFLED)
    assert (trip(reading, "2", "1"), trip(reading, "1", "3")) == (13, 32) and not warnings(reading)
    assert read_matrix(lines(header, row)).matrix.origins == tuple(TREES)


def test_ids_in_the_name_column_come_before_the_same_numbers_as_row_numbers():
    reading = read_matrix(lines(*ARCMAP, "231", "231"), sites=SHUFFLED)
    assert trip(reading, "2", "1") == 13


def test_destinations_numbered_apart_are_not_mistaken_for_sites():
    reading = read_matrix(lines(*ARCMAP, TREES, ["North", "South"]), sites=SHUFFLED)
    assert (reading.matrix.origins, reading.matrix.destinations) == (("2", "3", "1"), ("North", "South"))


@pytest.mark.parametrize(
    ("source", "sites", "words"),
    [
        (lines(*WITH_IDS), SHUFFLED, "the ID 1 is 'Aspen', but among your sites it is 'Cedar'. 3 IDs"),
        (lines(*ARCMAP), sites_called(n1="Cedar HC", n2="Aspen HC", n3="Birch HC"), "it is 'Cedar HC'"),
        (lines(*WITH_IDS, TREES, ["North"]), Sites(), "'Aspen' as an origin, but 'North' as a destination"),
        (Source("m.csv", b"id,name,1,2\n1,Aspen,0,4\n2,Birch,4,0"), SHUFFLED, "the ID 1 is 'Aspen'"),
    ],
)
def test_names_that_contradict_the_match_stop_it(source, sites, words):
    with pytest.raises(InputError, match=words):
        read_matrix(source, sites=sites)


def test_one_damaged_name_leaves_the_others_to_check_the_row_numbers():
    damaged = Source("m.csv", lines(*ARCMAP).data.replace(b"Cedar - Cedar", b"Cedar"))
    with pytest.raises(InputError, match="the ID 1 is 'Aspen'"):
        read_matrix(damaged, sites=SHUFFLED)


def test_names_spelt_in_another_way_do_not_stop_it():
    sites = sites_called(n1="ASPEN village", n2="Birtch", n3="Cèdre du Liban")
    reading = read_matrix(lines(*WITH_IDS), sites=sites)
    assert trip(reading, "1", "3") == 13
    assert (
        "the ID 3 is 'Cedar'" in warnings(reading)["names"] and "disagree" not in warnings(reading)["names"]
    )


def test_row_numbers_that_no_name_confirms_are_warned_of():
    unnamed = [f"Location {number}" for number in (1, 2, 3)]
    assert "row-numbers" in warnings(read_matrix(lines(*ARCMAP, unnamed, unnamed), sites=SHUFFLED))


def test_two_villages_of_one_name_are_kept_apart():
    names, sites = ["Aspen", "Aspen", "Cedar"], sites_called(n1="Aspen", n2="Aspen", n3="Cedar")
    assert trip(read_matrix(lines(*ARCMAP, names, names), sites=sites), "2", "3") == 23
    by_name = read_matrix(Source("m.csv", b"min,Aspen,Cedar\nAspen,0,4\nCedar,4,0"), sites=sites).matrix
    with pytest.raises(InputError, match="more than one site is called 'Aspen'"):
        match(by_name, sites)


@pytest.mark.parametrize(
    "names", [["A - North", "A - South", "B"], ["A", "A - B", "B - C", "C"], ["X - 1 - a", "X - 2"]]
)
def test_names_that_hold_a_dash(names):
    matrix = read_matrix(lines(*ARCMAP, names, names)).matrix
    assert matrix.origins == matrix.destinations == tuple(names) and matrix.values[1, 0] == 21


def test_a_dash_that_only_the_sites_can_settle_is_not_guessed():
    cells = ["Camp - 1 - Depot", "Camp - 2 - Depot"]
    assert split_names(cells) == [None, None]
    assert split_names(cells, {"Camp - 1", "Camp - 2"}) == [("Camp - 1", "Depot"), ("Camp - 2", "Depot")]


def test_dashed_names_down_the_side_leave_a_matrix_wide():
    matrix = read_matrix(Source("m.csv", b"Name,x,y\nCamp - 1,1,2\nCamp - 2,3,4")).matrix
    assert matrix.origins == ("Camp - 1", "Camp - 2")


@pytest.mark.parametrize(
    ("columns", "chosen", "is_doubted"),
    [
        ("departure_time,access_time,wait_time,ride_time,total_time", "total_time", False),
        ("total_wait_time,travel_time", "travel_time", False),
        ("travel_time_p25,travel_time_p50,travel_time_p75", "travel_time_p50", False),
        ("Total_Length,duration", "duration", False),
        ("entry_cost,network_cost,exit_cost,total_cost", "total_cost", False),
        ("time_car,time_foot", "time_car", True),
        ("wait_time", "wait_time", True),
    ],
)
def test_the_whole_trip_is_chosen_and_a_doubt_is_said(columns, chosen, is_doubted):
    reading = read_matrix(lines(f"from_id,to_id,{columns}", "{a},{b}" + ",{t}" * len(columns.split(","))))
    assert (reading.columns[2], "trip-column" in warnings(reading)) == (chosen, is_doubted)


@pytest.mark.parametrize(
    ("header", "unit"),
    [("time_m", "min"), ("Durée (m)", "min"), ("dist_m", "m"), ("time_km", None), ("min_time_s", "s")],
)
def test_a_time_is_never_a_length(header, unit):
    assert unit_in(header) == unit


def test_a_length_in_the_files_name_is_not_given_to_a_time():
    assert read_matrix(Source("within_km.csv", b"from,to,time\na,b,4")).matrix.unit == "units"


def test_clock_times_become_minutes():
    reading = read_matrix(Source("m.csv", b"from,to,time\na,b,1:30:30\nb,a,1 days 00:02:00\na,c,"))
    assert (trip(reading, "a", "b"), trip(reading, "b", "a"), reading.matrix.unit) == (90.5, 1442, "min")


def test_the_sheet_of_sites_is_passed_over_and_a_sheet_can_be_chosen():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in [["id", "lat", "lon"], *([name, 1, 2] for name in "abcdef")]:
        book.active.append(row)
    for title, value in (("dry", 4), ("wet", 9)):
        sheet = book.create_sheet(title)
        for row in [["min", "b"], ["a", value]]:
            sheet.append(row)
    book.save(data)
    source = Source("m.xlsx", data.getvalue())
    assert (trip(read_matrix(source), "a", "b"), trip(read_matrix(source, sheet="wet"), "a", "b")) == (4, 9)


@pytest.mark.parametrize(
    ("trips", "found"),
    [
        ([0, 10, 999], 999),
        ([0, 10, 2147483647], 2147483647),
        ([0, 10, 214748364.7, np.inf], 214748364.7),
        ([0, 10, 5000, 5000], 5000),
        ([*[9999] * 6, 10_050, 14_000], 9999),
        ([0, 10, 100, 100], None),
        ([0, 1500, 1500], None),
        ([800, 999, 999], None),
        ([10, 5000], None),
        (list(range(20_000)) * 6, None),
    ],
)
def test_which_numbers_may_stand_for_no_way_through(trips, found):
    stand_in = likely_stand_in(np.array(trips, dtype=float))
    assert (stand_in and stand_in.value) == found


def test_whole_numbers_written_as_decimals_are_the_sites_ids():
    long = lines("from,to,minutes", "{o}.0,{d},{t}")
    wide = Source("m.csv", b"min,1.0,2.0,3.0\n1,0,12,13\n2,21,0,23\n3,31,32,0")
    for source in (long, wide):
        reading = read_matrix(source, sites=SHUFFLED)
        assert (trip(reading, "1", "2"), trip(reading, "2", "1")) == (12, 21)
        assert not oriented(reading.matrix, SHUFFLED).from_centers
    with pytest.raises(InputError, match="the ID 1 is 'Aspen'"):
        read_matrix(Source("m.csv", b"id,name,1,2,3\n1.0,Aspen,0,1,1\n2.0,Birch,1,0,1"), sites=SHUFFLED)


def test_a_matrix_is_not_turned_round_because_its_origins_are_misspelt():
    matrix = read_matrix(lines("from,to,minutes", "0{o},{d},{t}"), sites=SHUFFLED).matrix
    with pytest.raises(InputError, match="has '01' where the sites have '1'"):
        match(oriented(matrix, SHUFFLED), SHUFFLED)


def test_positions_that_contradict_the_match_stop_it():
    sites = replace(SHUFFLED, lat=np.array([1.0, 2, 3]), lon=np.array([30.0, 30, 30]))

    def read(latitudes, columns=None):
        source = lines("from_id,to_id,to_lat,to_lng,minutes", "{o},{d},{b},30,{t}", destinations=latitudes)
        return read_matrix(source, columns, sites=sites)

    assert not warnings(read([1.1, 2.1, 2.9]))
    assert "ID 3 under 'to_id' lies 111" in warnings(read([1, 2, 2]))["positions"]
    with pytest.raises(InputError, match=r"ID 1 under 'to_id' lies 222.*3 IDs disagree"):
        read([3, 1, 2])
    assert "positions" in warnings(read([3, 1, 2], ["from_id", "to_id", "minutes"]))


def test_names_in_other_capitals_are_still_the_sites():
    reading = read_matrix(
        lines("from,to,min", "{a},{b},{t}", TREES, [each.upper() for each in TREES]), sites=SHUFFLED
    )
    assert reading.matrix.destinations == ("2", "3", "1") and trip(reading, "2", "1") == 13


@pytest.mark.parametrize(
    "header", ["from_id,from,to_id,to,min", "village_id,village,facility_id,facility,min"]
)
def test_names_under_a_plain_header_still_check_the_ids(header):
    source = lines(header, "{o},{a},{d},{b},{t}")
    with pytest.raises(InputError, match="the ID 1 is 'Aspen', but among your sites it is 'Cedar'"):
        read_matrix(source, sites=SHUFFLED)
    assert trip(read_matrix(source, sites=sites_called(n1="Aspen", n2="Birch", n3="Cedar")), "1", "2") == 12


def test_a_time_that_is_written_short_is_not_in_metres():
    assert [unit_in(header) for header in ("tt_m", "drivetime_m", "WALKTIME_M")] == ["min"] * 3
