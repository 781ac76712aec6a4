import re
from dataclasses import replace

import pytest
from bs4 import BeautifulSoup

from spcp.exports.briefing import briefing
from spcp.exports.comparison import comparison_briefing
from spcp.model import LeftOut, Reason, Status
from spcp.model.evidence import Evidence
from spcp.model.goals import Disasters, Footprint
from spcp.project import Scenario
from spcp.project.origin import Origin
from spcp.travel import StraightLine
from tests.exports.plans import Minutes, odd_names_scenario, scenario_of, unplaced_scenario
from tests.support.projects import sites_of

BY_HAND = Origin.verbatim("Picked by hand.")


def page_of(data):
    return BeautifulSoup(data.decode(), "html.parser")


def text_of(data):
    return " ".join(page_of(data).main.text.split())


def test_a_briefing_states_the_plan_its_figures_and_its_assumptions():
    text = text_of(briefing(scenario_of(), "Sahel", "The needs are invented."))
    for expected in (
        "Sahel Three centers",
        "The needs are invented.",
        "Open 3 new centers: Gaïndébou, وادي السرنوف and Nâgouréma.",
        "12 sites with 16,100 people",
        "Proven optimal",
        "139.339 km",
        "water 1 9 52.1 km",
        "14.67000, -0.60500",
        "Trips are straight lines",
        "Rows left out: none.",
    ):
        assert expected in text


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"status": Status.TIME_LIMIT, "bound": 130.0}, ["Within 6.8% of optimal", "below 130.000 km"]),
        ({"status": Status.CANCELLED, "bound": 0.0}, ["Not proven optimal", "not known how much better"]),
        ({"status": None, "note": BY_HAND}, ["Not proven optimal. Picked by hand."]),
    ],
)
def test_an_unproven_plan_is_never_called_optimal(changes, words):
    text = text_of(briefing(replace(scenario_of(), **changes)))
    assert "Proven optimal" not in text
    assert all(each in text for each in words)


def test_rows_left_out_are_named_without_the_other_columns():
    cells = {"name": "Far camp", "phone": "70 12 34 56"}
    scenario = scenario_of(
        left_out=(LeftOut(14, Reason("no_position"), cells),), extra={"phone": ("70 00",) * 12}
    )
    data = briefing(scenario)
    assert "14 Far camp no position" in text_of(data)
    assert b"70 12 34 56" not in data


def test_many_rows_left_out_are_all_accounted_for():
    left_out = [LeftOut(row, Reason("no_position"), {"id": f"X{row}"}) for row in range(100, 600)]
    left_out += [LeftOut(row, Reason("zero_position"), {}) for row in range(1000, 1200, 2)]
    text = text_of(briefing(scenario_of(left_out=tuple(left_out))))
    assert "Left out of this plan: 600 rows" in text
    assert "no position 500 100–599" in text
    assert "1118 and 40 more" in text


def test_a_site_with_no_way_through_is_named():
    text = text_of(briefing(scenario_of(travel=Minutes(cut_off=(10,)), weights={"shelter": 0})))
    assert "No way through to any center for 1 site: Zoulkoyé Nord (011)." in text
    assert "serves 11 sites" in text


def test_sites_with_no_position_get_figures_and_no_map():
    scenario = unplaced_scenario()
    for data in (briefing(scenario), comparison_briefing([scenario, scenario])):
        assert not page_of(data).figure
        assert "There is no map" in text_of(data)
        assert "40.0 min" in text_of(data)


@pytest.mark.parametrize("name", sites_of("edge_names_as_text.csv").names[:8])
def test_odd_names_add_no_markup(name):
    def both(scenario, title):
        return briefing(scenario, title, title), comparison_briefing([scenario, scenario], title, title)

    for odd, plain in zip(both(odd_names_scenario(name), name), both(scenario_of(), "Sahel"), strict=True):
        page, usual = page_of(odd), page_of(plain)
        assert page.h1.text == name
        assert page.main.text.count(name) > 4
        assert {tag.name for tag in page.find_all()} <= {tag.name for tag in usual.find_all()}
        assert len(page.find_all("script")) == len(usual.find_all("script"))


def test_a_briefing_names_no_outside_address():
    addresses = re.findall(rb"""(?:src|href)=["'](.{5})""", briefing(scenario_of()))
    assert set(addresses) == {b"data:"}


def test_a_comparison_rescores_and_says_what_differs():
    first = scenario_of()
    second = Scenario("Ours", replace(first.inputs, weights={"water": 9}), (0, 5, 7), note=BY_HAND)
    text = text_of(comparison_briefing([first, second], weights={"water": 1}, within=25))
    for expected in (
        "A: Three centers 3 new 52.1 km Proven optimal",
        "the same weights: water 1, health 0 and shelter 0",
        "differs from A in the weights",
        "Share of people within 25 km",
        "Added (1) Tébarkouré (001)",
        "Dropped (1) Gaïndébou (002)",
        "Not proven optimal. Picked by hand.",
        "B: The strata are water (weight 9)",
    ):
        assert expected in text
    assert text.count("Trips are straight lines") == 1


def test_trips_in_another_unit_are_not_on_the_chart():
    page = page_of(comparison_briefing([scenario_of(), scenario_of(travel=StraightLine(speed_kmh=4))]))
    assert [bar.text for bar in page.select(".bars p")] == ["A52.1 km", "A71.3 km", "A15.9 km"]


def test_a_plan_of_existing_centers_only_says_so():
    scenario = replace(scenario_of("edge_status.csv", centers=(2,)), centers=(), status=None)
    assert "Open no new center. Keep the 1 that is already open." in text_of(briefing(scenario))


def test_strata_that_are_not_on_the_map_are_mentioned():
    assert "7 layers are left off the map" in text_of(briefing(odd_names_scenario()))
    assert "left off the map" not in text_of(briefing(scenario_of()))


def test_a_plan_for_disasters_is_judged_by_its_expected_worst_trip():
    strata = sites_of().strata
    footprints = (Footprint("Drought", 0.25, strata["water"]), Footprint("Storm", 0.75, strata["shelter"]))
    inputs = replace(scenario_of().inputs, goal=Disasters(footprints))
    plan = replace(
        scenario_of(), inputs=inputs, status=Status.TIME_LIMIT, bound=0.0, evidence=Evidence((0, 1, 2))
    )
    text = text_of(briefing(plan))
    # A quarter of water's 52.107 km and three quarters of shelter's 15.902 km.
    assert "This plan 24.95" in text
    assert "Drought (25%) and Storm (75%)" in text
    assert not re.search("Score|Weighted average", text)
