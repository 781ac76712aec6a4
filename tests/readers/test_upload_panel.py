"""The controls of the upload, without a browser."""

import pytest
from streamlit.testing.v1 import AppTest

from spcp.ui.upload.state import Upload
from tests.readers.helpers import BASE_ROWS, BASE_TEXT, as_xlsx, members, sample, source, typed
from tests.support.files import ROOT


@pytest.fixture
def opened(monkeypatch, tmp_path):
    monkeypatch.setenv("SPCP_DATA_DIR", str(tmp_path))

    def open_with(file):
        app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
        app.session_state["upload"] = Upload(file)
        return app.switch_page("pages/1_Sites.py").run()

    return open_with


def button(app, label):
    return next(each for each in app.button if each.label == label)


def used(app):
    assert not app.exception
    return button(app, "Use these sites").click().run().session_state["workspace"].project.inputs


def test_columns_with_unknown_names_are_chosen_one_after_the_other(opened):
    app = opened(source(BASE_TEXT.replace("lat,lon", "first,second")))
    app.selectbox("upload-lat").select("first").run()
    assert button(app, "Use these sites").disabled
    app.selectbox("upload-lon").select("second").run()
    assert used(app).sites.lat[0] == 14.8125


def test_choosing_the_longitude_as_latitude_exchanges_the_two(opened):
    app = opened(sample("edge_swapped_in_range.csv"))
    sites = used(app.selectbox("upload-lat").select("lon").run()).sites
    assert (sites.lat[0], sites.lon[0]) == (14.8125, -0.6175)


def test_a_threshold_narrows_a_stratum(opened):
    app = opened(source("name,lat,lon,water,food\nA,1.5,2,50,0\nB,1.6,2,49,3\n"))
    app.number_input("upload-least-water").set_value(50).run()
    assert members(used(app).sites) == {"water": {"A"}, "food": {"B"}}


def test_another_sheet_starts_from_its_own_guesses(opened):
    app = opened(source(as_xlsx({"A": typed(BASE_ROWS), "B": [["nom", "y", "x"], ["Obo", 5.4, 26.5]]})))
    app.multiselect("upload-strata").set_value(["water"]).run()
    assert used(app.selectbox("upload-sheet").select("B").run()).sites.names == ("Obo",)


def test_a_choice_that_fails_can_be_taken_back(opened):
    app = opened(sample("sites.csv"))
    app.text_input("upload-crs").input("Mars").run()
    assert button(app, "Use these sites").disabled
    assert len(used(button(app, "Take back the last change").click().run()).sites) == 12


def test_strata_and_weights_come_from_other_files(opened):
    app = opened(sample("split_sites.csv"))
    for label, name in (("Strata", "split_strata.csv"), ("Weights", "split_weights_unequal.csv")):
        uploader = next(each for each in app.file_uploader if each.label == label)
        uploader.set_value((name, sample(name).data, "text/csv")).run()
    assert used(app).stratum_weights == {"water": 1, "health": 0.5, "shelter": 4}
