import re
from dataclasses import replace

import pytest
import shapely
from playwright.sync_api import expect

from spcp.exports.briefing import briefing
from spcp.exports.comparison import comparison_briefing
from tests.exports.plans import odd_names_scenario, scenario_of
from tests.support.projects import solved_project

# Whether a map has both its background and its layers, which are painted on canvases.
IS_PAINTED = """figure => [".leaflet-tile-pane", ".leaflet-overlay-pane"].every(pane =>
    [...figure.querySelectorAll(`${pane} canvas`)].some(canvas =>
        canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean)))"""


def open_offline(visit, path, data):
    path.write_bytes(data)
    visit.context.set_offline(True)
    page = visit.new_tab()
    page.on("console", lambda message: visit.faults.append(message.text))
    page.goto(path.as_uri())
    return page


def drawn(figure, layer):
    markers = figure.locator(f'.spcp-marker [data-layer="{layer}"]')
    expect(markers.first).to_be_visible()
    return sorted(markers.evaluate_all("markers => markers.map(marker => marker.dataset.key)"))


def boxes(elements):
    found = [element.bounding_box() for element in elements.all()]
    return [shapely.box(at["x"], at["y"], at["x"] + at["width"], at["y"] + at["height"]) for at in found]


def test_a_downloaded_briefing_shows_its_map_offline_and_prints_on_two_a4_pages(visit, tmp_path):
    visit.open("Plan", solved_project())
    page = open_offline(visit, tmp_path / "plan.html", visit.download("Briefing"))
    assert drawn(page.locator("figure"), "New center") == ["002", "006", "NA"]
    assert page.locator("figure").evaluate(IS_PAINTED)
    expect(page.locator("figcaption")).to_contain_text("water: within 52.1 km")
    sheets = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert sheets == [(b"594", b"841")] * 2


def test_odd_names_stay_text_and_on_the_paper(visit, tmp_path):
    scenario = odd_names_scenario()
    names = scenario.inputs.sites.names[:8]
    compared = [replace(scenario, name=name) for name in names[:2]]
    for data in (briefing(scenario, *names[:2]), comparison_briefing(compared, names[3], names[0])):
        page = open_offline(visit, tmp_path / "briefing.html", data)
        figure = page.locator("figure").first
        expect(figure.locator(".spcp-marker span")).to_have_text(list(names))
        for name in names:
            expect(figure.locator("figcaption")).to_contain_text(f"{name}: within")
        expect(page.locator("img")).to_have_count(0)
        assert page.locator("main").evaluate(
            "main => [...main.querySelectorAll('table')].every(table => table.offsetWidth <= 681)"
        )


def test_the_names_of_close_centers_do_not_hide_each_other(visit, tmp_path):
    page = open_offline(
        visit, tmp_path / "plan.html", briefing(scenario_of("edge_antimeridian.csv", (1, 2, 3, 4)))
    )
    names, symbols = boxes(page.locator(".spcp-marker span")), boxes(page.locator(".spcp-marker svg"))
    in_view = shapely.union_all(names) - shapely.union_all(symbols)
    assert len(names) == 4
    assert in_view.area == pytest.approx(shapely.area(names).sum(), abs=5)
