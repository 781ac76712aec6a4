"""Positions from a second file, for sites that have only a code or a name."""

import json

import pytest

from spcp.cli import main
from spcp.model import InputError
from spcp.readers import Choices, read_sites
from tests.readers.helpers import finding, positions, source
from tests.support.files import shared

PLACES = """OBJECTID,PCODE,Village,District,lat,lon
1,XX101,Amberly,North,10.1,20.1
2,XX102,Brookfen,North,10.2,20.2
3,XX103,Cindral,North,10.3,20.3
4,XX104,Cindral,South,10.4,20.4
5,XX105,Dunmarsh,South,10.5,20.5
"""


def placed(sites, places=PLACES, **choices):
    return read_sites(source(sites), Choices(**choices), places_file=source(places, "places.csv"))


def reasons(reading):
    return {each.row: each.reason.code for each in reading.sites.left_out}


def test_codes_are_matched_and_the_rest_are_listed():
    reading = placed("no,code,name,people\n1,xx104,Amberly,5\n2,XX102,Brookfen,4\n3,XX1020,Dunmarsh,3\n")
    assert (positions(reading), reasons(reading)) == ([(10.4, 20.4), (10.2, 20.2)], {4: "no_match"})
    assert "2 of 3 rows" in finding(reading, "matched_places").message


def test_a_name_must_be_exact_and_unique_in_both_files():
    reading = placed("name,people\nAMBERLY,5\nBrookfén,4\nCindral,3\nDunmarsh,2\nDunmarsh,1\n")
    assert positions(reading) == [(10.1, 20.1)]
    assert reasons(reading) == {3: "no_match", **dict.fromkeys((4, 5, 6), "several_matches")}


def test_the_columns_can_be_overruled():
    text = "code,name\nXX104,Amberly\nXX105,Brookfen\n"
    assert positions(placed(text, match_column="name")) == [(10.1, 20.1), (10.2, 20.2)]
    with pytest.raises(InputError, match="No code or name"):
        placed(text, match_column="name", places_column="PCODE")


def test_a_position_of_the_rows_own_is_kept():
    assert positions(placed("code,lat,lon\nXX101,10.15,20.15\nXX102,,\n")) == [(10.15, 20.15), (10.2, 20.2)]


def test_row_numbers_match_only_as_a_close_call():
    sites, places = "id,people\n1,50\n2,60\n", PLACES.replace("OBJECTID", "id")
    (call,) = placed(sites, places).close_calls
    assert not placed(sites, places, **call.answers[0].changes).close_calls


def test_a_boundary_gives_a_point_inside_it():
    def square(code, west):
        ring = [[west, 10], [west + 1, 10], [west + 1, 11], [west, 11], [west, 10]]
        shape = {"type": "Polygon", "coordinates": [ring]}
        return {"type": "Feature", "properties": {"ADM2_PCODE": code, "ADM1_PCODE": "XX1"}, "geometry": shape}

    areas = json.dumps({"type": "FeatureCollection", "features": [square("XX11", 20), square("XX12", 21)]})
    reading = placed("adm1_pcode,adm2_pcode,people\nXX1,XX12,5\nXX1,XX11,6\n", areas)
    assert (positions(reading), reading.close_calls) == ([(10.5, 21.5), (10.5, 20.5)], ())


def test_a_file_of_places_needs_positions():
    with pytest.raises(InputError, match=r"places\.csv has no positions"):
        placed("code,people\nXX101,5\n", "code,name\nXX101,Amberly\n")


def test_the_villages_of_the_central_african_republic(capsys):
    sites, places = (
        shared(f"field-files/caf_{name}.csv") for name in ("dtm_r7_pcodes_only", "villages_pcodes_dtm")
    )
    main(["inspect", str(sites), "--places-file", str(places), "--json"])
    found = json.loads(capsys.readouterr().out)
    assert (found["ready"], found["located"], found["left_out"]) == (True, 392, 1290 - 392)
    assert len(found["head_counts"]) == 3
