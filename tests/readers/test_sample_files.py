"""Every file of sites in tests/inputs gives the result that its README states."""

from itertools import combinations

import numpy as np
import pytest

from spcp.model import InputError, Problem, SiteStatus, evaluate
from spcp.readers import Choices, Level, read_sites
from tests.readers.helpers import finding, members, sample

IDS = ("001", "002", "003", "004", "005", "006", "007", "NA", "009", "010", "011", "012")
STRATA = {
    "water": {"001", "002", "003", "004", "005", "006", "007", "NA", "012"},
    "health": {"002", "004", "005", "006", "NA", "009", "010", "012"},
    "shelter": {"001", "006", "NA", "011"},
}
BASE = (139.339, [{"002", "006", "NA"}])


def read(name, **choices):
    return read_sites(sample(name), Choices(**choices))


def best_plans(reading, p=3):
    """The objective and every plan that reaches it, by trying them all."""
    sites = reading.sites
    existing = np.flatnonzero(sites.having(SiteStatus.EXISTING))
    problem = Problem.from_coordinates(
        sites.lat, sites.lon, strata=sites.strata, p=p, weights=reading.weights, existing=existing
    )
    plans = {
        plan: round(evaluate(problem, plan).objective, 3)
        for plan in combinations(np.flatnonzero(sites.having(SiteStatus.CANDIDATE)).tolist(), p)
    }
    best = min(plans.values())
    return best, [{sites.ids[center] for center in plan} for plan in plans if plans[plan] == best]


@pytest.mark.parametrize(
    "name",
    [
        "sites.csv",
        "hxl.csv",
        "kobo.csv",
        "odk.csv",
        "latlon_one_column.csv",
        "dms.csv",
        "wkt.csv",
        "long.csv",
        "head_counts.csv",
        "workbook.xlsx",
        "utf16_tabs.txt",
        "point_xy.csv",
        "sites.geojson",
        "sites_utm.zip",
    ],
)
def test_another_form_gives_the_base_sites_and_plan(name):
    reading = read(name)
    names = dict(zip(reading.sites.ids, reading.sites.names, strict=True))
    assert set(names) == set(IDS)
    assert (names["001"], names["006"]) == ("Tébarkouré", "وادي السرنوف")
    assert members(reading.sites) == STRATA
    assert reading.sites.population.sum() == 16_100
    assert best_plans(reading) == BASE
    assert not reading.weights
    assert all(each.level is Level.NOTE for each in reading.findings)


def test_a_clean_file_has_no_findings():
    assert read("sites.csv").findings == ()


def test_french_excel_keeps_its_curly_apostrophe():
    reading = read("french_excel.csv")
    assert members(reading.sites) == dict(zip(("Eau", "Santé", "Abri"), STRATA.values(), strict=True))
    assert (reading.sites.names[3], reading.sites.names[5]) == ("Mare d’Oulafé", "Ouadi Sarnouf")
    assert best_plans(reading) == BASE


def test_degrees_minutes_and_seconds_are_exact():
    base, dms = read("sites.csv").sites, read("dms.csv").sites
    np.testing.assert_allclose([dms.lat, dms.lon], [base.lat, base.lon], rtol=0, atol=1e-12)


def test_the_order_within_one_cell_is_shown():
    assert "latitude first" in finding(read("latlon_one_column.csv"), "coordinate_order").message


def test_a_workbook_is_read_past_its_notes_titles_and_total():
    reading = read("workbook.xlsx")
    assert (reading.guesses.sheet, reading.guesses.header_row, reading.rows) == ("Sites", 4, 12)
    assert finding(reading, "total_row").rows == (17,)


@pytest.mark.parametrize(
    ("weights", "result"),
    [("split_weights.csv", BASE), ("split_weights_unequal.csv", (146.557, [{"001", "006", "NA"}]))],
)
def test_sites_strata_and_weights_in_three_files(weights, result):
    reading = read_sites(
        sample("split_sites.csv"), strata_file=sample("split_strata.csv"), weights_file=sample(weights)
    )
    assert members(reading.sites) == STRATA
    assert best_plans(reading) == result


def test_sites_alone_are_one_stratum():
    assert best_plans(read("split_sites.csv")) == (50.43, [{"002", "007", "010"}, {"002", "NA", "010"}])


def test_rows_with_no_position_are_named_and_left_out():
    reading = read("edge_missing_coordinates.csv")
    assert (reading.rows, reading.located) == (12, 9)
    assert [(row.row, row.cells["id"]) for row in reading.sites.left_out] == [
        (5, "004"),
        (10, "009"),
        (13, "012"),
    ]
    assert all(site in " ".join(each.message for each in reading.findings) for site in ("004", "009", "012"))
    assert best_plans(reading) == (125.103, [{"001", "006", "NA"}])


def test_two_sites_at_one_position_are_both_kept():
    assert best_plans(read("edge_same_coordinates.csv")) == (139.339, [*BASE[1], {"006", "NA", "013"}])


def test_a_repeated_id_is_named_and_both_rows_are_kept():
    reading = read("edge_duplicate_ids.csv")
    assert "'003'" in finding(reading, "repeated_id").message
    assert len(reading.sites) == 12
    assert best_plans(reading) == BASE


def test_latitudes_out_of_range_cannot_be_solved_until_swapped():
    reading = read("edge_swapped.csv")
    with pytest.raises(InputError, match="swapped"):
        best_plans(reading)
    assert best_plans(read("edge_swapped.csv", **finding(reading, "swapped").answers[0].changes)) == BASE


def test_a_swap_within_range_is_read_as_written_and_can_be_undone():
    assert best_plans(read("edge_swapped_in_range.csv")) == (141.83, BASE[1])
    assert best_plans(read("edge_swapped_in_range.csv", swap=True)) == BASE


@pytest.mark.parametrize("crs", ["EPSG:32630", "32630", "UTM 30N", "utm zone 30 north"])
def test_metres_need_a_coordinate_system(crs):
    with pytest.raises(InputError, match="coordinate system"):
        best_plans(read("edge_projected_no_crs.csv"))
    assert best_plans(read("edge_projected_no_crs.csv", crs=crs)) == BASE


def test_sites_across_the_antimeridian_are_one_group():
    reading = read("edge_antimeridian.csv")
    assert reading.findings == ()
    assert best_plans(reading) == (109.138, [{"F01", "F04", "F07"}])


def test_an_empty_stratum_is_told_and_adds_nothing():
    reading = read("edge_empty_stratum.csv")
    assert "education" in finding(reading, "empty_stratum").message
    assert best_plans(reading) == BASE


def test_one_site_is_enough():
    assert best_plans(read("edge_one_site.csv"), p=1) == (0, [{"006"}])
    with pytest.raises(InputError, match="candidate"):
        best_plans(read("edge_one_site.csv"), p=3)


def test_a_status_column_gives_existing_and_forbidden_sites():
    reading = read("edge_status.csv")
    assert best_plans(reading, p=2) == (168.168, [{"005", "009"}, {"005", "010"}])
    assert best_plans(reading, p=3) == (135.068, [{"001", "005", "NA"}, {"001", "005", "011"}])


def test_names_are_kept_character_for_character():
    reading = read("edge_names_as_text.csv")
    assert reading.sites.names[:8] == (
        "<img src=x onerror=alert(1)>",
        "{{7*7}}",
        "${1+1}",
        "</script>",
        "=1+1",
        "Puits `Haut",
        "Mare d'Oulafé",
        "**bold**",
    )
    assert best_plans(reading) == BASE
