"""The Travel page on roads, without a browser."""

from math import inf

import pytest
from pytest import approx
from streamlit.testing.v1 import AppTest

from spcp.project import Inputs, Project
from spcp.project.file import read_project
from spcp.project.store import Store
from spcp.project.workspace import Workspace
from spcp.ui import frame
from tests.support.files import ROOT
from tests.support.roads import roads_of, sites_at, trips

ENDS = sites_at((0, 0), (10_000, 0))
STREET = [(0, 0), (10_000, 0)]
DETOUR = [(0, 0), (0, 2000), (10_000, 2000), (10_000, 0)]


def script():
    from spcp.ui.travel.page import travel_page

    travel_page()


@pytest.fixture
def opened(tmp_path, monkeypatch):
    """The page, and a function that gives a trip between two of its project's sites."""
    monkeypatch.setattr(frame.st, "page_link", lambda *_, **__: None)

    def open_with(inputs):
        app = AppTest.from_function(script, default_timeout=120)
        app.session_state["workspace"] = space = Workspace(Store(tmp_path))
        space.start(Project(inputs=inputs))

        def trip(site=0, center=1):
            assert not app.exception
            return approx(trips(space.project.inputs.travel, inputs.sites)[site, center], abs=0.05)

        return app.run(), trip

    return open_with


def labelled(widgets, label):
    return next(widget for widget in widgets if label in widget.label.replace("\\", ""))


def test_the_page_says_what_is_closed_and_each_rule_can_be_overruled(opened):
    app, trip = opened(Inputs(ENDS, roads_of([*STREET, {"status": "closed", "smoothness": "bad"}], DETOUR)))
    assert (
        any("10.0 km of road is closed" in each.value.replace("\\", "") for each in app.markdown)
        and trip() == 14
    )
    labelled(app.checkbox, "Closed").uncheck().run()
    labelled(app.number_input, "Rough").set_value(50).run()
    assert trip() == 12 and "Used although" in app.warning[0].value
    shown = " ".join(each.value.replace("\\", "") for each in app.markdown)
    assert "After what you overruled, 0 km" in shown and "1 warning under the map" in shown
    labelled(app.checkbox, "Rough").uncheck().run()
    assert trip() == 10


def test_a_rule_can_be_overruled_when_it_has_closed_every_road(opened):
    app, trip = opened(Inputs(ENDS, roads_of([*STREET, {"status": "closed"}])))
    assert "Every road" in app.error[0].value
    labelled(app.checkbox, "Closed").uncheck().run()
    assert trip() == 10 and not app.error


def test_a_value_that_is_not_understood_can_be_closed(opened):
    app, trip = opened(Inputs(ENDS, roads_of([*STREET, {"status": "red"}], DETOUR)))
    labelled(app.number_input, "status=red").set_value(0).run()
    assert trip() == 14 and not app.warning


def test_an_earlier_project_keeps_its_trips_until_the_button_is_pressed(opened):
    with (ROOT / "tests" / "project" / "version_1_roads.spcp").open("rb") as file:
        app, trip = opened(read_project(file).inputs)
    assert (trip(3, 4), trip(0, 2)) == (90.2, inf) and "Route again" in app.info[0].value
    labelled(app.button, "Route again").click().run()
    assert (trip(3, 4), trip(0, 2)) == (1.5, 8.2)
    assert "Route again" not in app.info[0].value and "load the file again" in app.info[0].value
