"""The Sites page's editor, without a browser."""

import json
from dataclasses import replace
from gettext import NullTranslations

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from spcp.model.columns import NUMBER_COLUMNS, NumberColumn
from spcp.project import Inputs, Project
from spcp.project.store import Store
from spcp.project.workspace import Workspace
from spcp.text import ENGLISH, Language, msg
from spcp.text.message import FIELD
from spcp.ui.editor.site_table import edited
from spcp.ui.editor.state import EditorState
from spcp.ui.frame import Page
from tests.support.files import ROOT
from tests.support.projects import sites_of


class Shouted(NullTranslations):
    def gettext(self, message):
        return FIELD.sub(lambda field: field[0].lower(), message.upper())


@pytest.fixture
def opened(tmp_path):
    def open_with(sites, language=ENGLISH):
        space = Workspace(Store(tmp_path))
        space.start(Project("Sahel", Inputs(sites)))
        app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
        app.session_state["workspace"], app.session_state["language"] = space, language
        app.session_state[f"editor-{space.key}"] = EditorState(site=sites.ids[1])
        assert not app.switch_page("pages/1_Sites.py").run().exception
        return app

    return open_with


def sites_in(app):
    assert not app.exception
    return app.session_state["workspace"].project.inputs.sites


def table_of(app):
    (table,) = app.dataframe
    config = json.loads(table.proto.columns)
    return table.value.rename(columns=lambda name: config[name]["label"])


def box(app, label):
    return next(each for each in app.number_input if each.label == label)


def test_a_newly_declared_column_is_in_the_table_and_the_panel(opened, monkeypatch):
    beds = NumberColumn("beds", msg("Beds"), msg("the beds"), msg("Too many beds at {sites}."), high=50)
    monkeypatch.setitem(NUMBER_COLUMNS, "beds", beds)
    app = opened(sites_of())
    assert table_of(app)["Beds"].isna().all()
    assert "Chance" not in table_of(app)
    assert (box(app, "Beds").value, box(app, "Beds").max) == (None, 50)

    box(app, "Beds").set_value(12).run()
    np.testing.assert_equal(sites_in(app).numbers["beds"][:3], [np.nan, 12, np.nan])
    assert table_of(app)["Beds"][1] == box(app, "Beds").value == 12
    assert edited(sites_in(app), {0: {"beds": 7}}).numbers["beds"][:2].tolist() == [7, 12]


def test_a_number_can_be_emptied_and_brought_back_by_undo(opened):
    app, people = opened(sites_of()), sites_of().population[1]
    assert box(app, "Population").value == people
    box(app, "Population").set_value(None).run()
    assert np.isnan(sites_in(app).population[1])
    app.button("undo").click().run()
    assert box(app, "Population").value == sites_in(app).population[1] == people


def test_only_a_stratum_with_a_head_count_has_a_column_for_it(opened):
    table = table_of(opened(replace(sites_of(), head_counts={"water": np.arange(12.0)})))
    assert [name for name in table if name.endswith("people")] == ["water: people"]
    assert table["water: people"].tolist() == list(range(12))


def test_the_tools_work_in_another_language(opened):
    app = opened(sites_of(), Language("fr", Shouted()))
    assert app.header[0].value == "SITES"
    app.button_group("tool").set_value("add").run()
    box(app, "LATITUDE").set_value(14.0)
    box(app, "LONGITUDE").set_value(0.5).run()
    next(button for button in app.button if button.label == "ADD THIS SITE").click().run()
    assert (sites_in(app).ids[-1], sites_in(app).names[-1]) == ("S1", "SITE 1")


def test_a_page_is_found_by_the_name_in_its_address():
    names = [path.stem.partition("_")[2] for path in sorted((ROOT / "pages").glob("*.py"))]
    assert [Page("Start"), *map(Page, names)] == list(Page)
