"""Pages and briefings in a made-up language, which puts every message in brackets.

A word outside all brackets was not translated, unless it is the planner's own.
"""

import re
from dataclasses import replace
from functools import cache
from gettext import NullTranslations

import numpy as np
import pytest
from bs4 import BeautifulSoup
from streamlit.testing.v1 import AppTest

from spcp.compare.classic import against_classic
from spcp.exports.briefing import briefing
from spcp.model.goals import SiteChances
from spcp.project import Project, make_plan
from spcp.project.examples import river_valley
from spcp.project.store import Store
from spcp.project.uncertain.goals import uncertain_inputs
from spcp.project.workspace import Workspace
from spcp.readers import Source
from spcp.readers.sites.template import TEMPLATE
from spcp.solve import METHODS
from spcp.text import Language
from spcp.ui.upload.state import Upload
from tests.support.files import ROOT
from tests.support.projects import solved_project


class Brackets(NullTranslations):
    def gettext(self, message):
        return f"⟦{message}⟧"

    def ngettext(self, one, several, count):
        return self.gettext(one if count == 1 else several)


class MadeUp(Language):
    """Babel's own words, for lists and dates, are not messages."""

    def list(self, items, **_):
        return ", ".join(items)

    def day(self, day):
        return day.isoformat()


BRACKETED = MadeUp("en_GB", Brackets())
IN_EVERY_LANGUAGE = ["CSV Excel GeoJSON GeoPackage KML GPX", *METHODS, str(TEMPLATE)]
NOT_WORDS = re.compile(r":material/\w+:|:[\w-]+\[|\bspcp\b")


def untranslated(texts, own=()):
    """The words outside brackets, other than those of the planner's `own` text."""
    own_words = set(re.findall(r"[^\W\d_]+", " ".join([*own, *IN_EVERY_LANGUAGE])))
    words = set()
    for text in texts:
        while (shorter := re.sub("⟦[^⟦⟧]*⟧", " ", text)) != text:
            text = shorter
        words |= set(re.findall(r"[^\W\d_]{2,}", NOT_WORDS.sub(" ", text.replace("\\", ""))))
    return words - own_words


def own_text(project):
    sites = project.inputs.sites
    named = (*project.areas, *project.scenarios, *project.disasters, project)
    return [*sites.ids, *sites.names, *sites.strata, *sites.extra, *(each.name for each in named)]


def html_texts(html):
    page = BeautifulSoup(html, "html.parser")
    for unseen in page(["script", "style"]):
        unseen.decompose()
    return [page.get_text(" ")]


def texts_of(app):
    for element in [*app.main, *app.sidebar]:
        proto = getattr(element, "proto", None)
        if element.type == "html":
            yield from html_texts(proto.body)
            continue
        for name in ("body", "label", "help", "placeholder", "text"):
            if isinstance(text := getattr(proto, name, None), str):
                yield text
        yield from (getattr(option, "content", option) for option in getattr(proto, "options", ()))


@cache
def full_project():
    project = solved_project()
    classic = against_classic(project.inputs, project.plan).classic
    project = project.with_scenario(project.plan, "Ours").with_scenario(classic, "Theirs")
    at_risk = project.with_inputs(sites=project.inputs.sites.with_numbers(chances=np.full(12, 0.4)))
    return replace(at_risk, uncertain_plan=make_plan(uncertain_inputs(at_risk, SiteChances.kind)))


@pytest.fixture
def drawn(tmp_path):
    def draw(page, project, **state):
        app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
        space = Workspace(Store(tmp_path))
        space.start(project)
        for key, value in {"workspace": space, "language": BRACKETED, **state}.items():
            app.session_state[key] = value
        app = app.switch_page(page).run()
        assert not app.exception
        texts = list(texts_of(app))
        assert sum("⟦" in text for text in texts) > 10
        return texts

    return draw


PAGES = ["app.py", *(f"pages/{path.name}" for path in sorted((ROOT / "pages").glob("[1-5]_*.py")))]


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("make", [Project, full_project, river_valley])
def test_a_page_has_no_word_outside_a_message(drawn, page, make):
    project = make()
    assert untranslated(drawn(page, project), own_text(project)) == set()


@pytest.mark.parametrize("name", ["displaced_groups.csv", "repeated_reports.csv", "no_positions.csv"])
def test_an_upload_has_no_word_outside_a_message(drawn, name):
    path = ROOT / "tests" / "faults" / "sites" / name
    texts = drawn("pages/1_Sites.py", Project(), upload=Upload(Source.from_path(path)))
    assert untranslated(texts, [path.read_text("utf-8")]) == set()


@pytest.mark.parametrize("slot", ["plan", "uncertain_plan"])
def test_a_briefing_has_no_word_outside_a_message(slot):
    project = full_project()
    html = briefing(getattr(project, slot), project.name, language=BRACKETED).decode()
    assert untranslated(html_texts(html), own_text(project)) == set()


def test_a_word_outside_the_brackets_is_found():
    assert untranslated(["⟦Open ⟦2 centers⟧ here⟧ soon at Gao"], ["Gao"]) == {"soon", "at"}
