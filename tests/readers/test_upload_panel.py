"""The controls of the upload, without a browser."""

import pytest
from streamlit.testing.v1 import AppTest

from spcp.project import Inputs, Project
from spcp.project.file import project_bytes
from spcp.ui.upload.state import Upload
from tests.readers.helpers import (
    BASE_ROWS,
    BASE_TEXT,
    as_xlsx,
    members,
    read,
    sample,
    site_table,
    source,
    typed,
    unzipped,
)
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


def give(app, label, files):
    uploader = next(each for each in app.file_uploader if each.label.startswith(label))
    return uploader.set_value(
        [(name, data, "application/octet-stream") for name, data in files.items()]
    ).run()


def page_text(app):
    return " ".join(each.value for each in (*app.markdown, *app.caption, *app.error)).replace("\\", "")


def test_a_close_call_must_be_answered_and_the_evidence_is_shown(opened):
    app = opened(source(site_table(population=[900, 1200], individuals=[40, 60])))
    text = page_text(app)
    assert all(part in text for part in ("population, 2,100 in all", "Not taken: individuals, 100 in all"))
    assert (button(app, "Use these sites").disabled, "No fault found" in text) == (True, False)
    app.button("upload-finding-0-population-1").click().run()
    assert "No fault found" in page_text(app)
    assert used(app).sites.population.tolist() == [40, 60]


def test_a_head_count_is_changed_and_outlasts_a_change_of_strata(opened):
    app = opened(source(site_table(water=[1, 1], food=[0, 1], guess=[30, 40], other=[5, 6])))
    app.selectbox("upload-count-water").select("guess").run()
    app.selectbox("upload-count-food").select("other").run()
    app.multiselect("upload-strata").set_value(["water"]).run()
    assert {name: list(each) for name, each in used(app).sites.head_counts.items()} == {"water": [30, 40]}


def test_codes_take_their_positions_from_a_file_of_places(opened):
    app = opened(source("code,people\nXX1,50\nXX2,60\n"))
    assert button(app, "Use these sites").disabled
    give(app, "Places or boundaries", {"places.csv": b"pcode,lat,lon\nXX2,1.5,2\nXX1,1.6,2\n"})
    assert used(app).sites.lat.tolist() == [1.6, 1.5]


def test_the_loose_parts_of_a_shapefile(opened):
    parts = {name.rpartition("/")[2]: data for name, data in unzipped(sample("sites_utm.zip").data).items()}
    some = {name: data for name, data in parts.items() if not name.endswith(".dbf")}
    app = give(opened(None), "Your file of sites", some)
    assert "lacks" in page_text(app)
    assert len(used(give(app, "Your file of sites", parts)).sites) == 12


@pytest.mark.parametrize("autosave", [True, False])
def test_a_project_file_opens_as_a_project_and_the_one_before_is_not_lost(opened, autosave):
    app = opened(sample("sites.csv"))
    space = app.session_state["workspace"]
    space.store.set_autosave(autosave)
    used(app)
    app.segmented_control[0].set_value("upload").run()
    other = Project("Other", Inputs(read(site_table(water=[1, 1])).sites))
    give(app, "Your file of sites", {"other.bin": project_bytes(other)})
    if autosave:
        assert {entry.name for entry in space.store.recent()} == {"sites", "Other"}
    else:
        assert space.project.name == "sites"
        button(app, "Open it anyway").click().run()
    assert (space.project.name, bool(app.exception)) == ("Other", False)
