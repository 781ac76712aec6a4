import base64
import json
import re
from gettext import NullTranslations

import numpy as np
import pytest

from spcp.maps.places import find_places
from spcp.maps.render import html_map
from spcp.maps.scene import Points, Scene, bounds_of
from spcp.maps.sites import MOST_DRAWN, sites_scene
from spcp.maps.text import Renderer
from spcp.model import Sites
from spcp.project.editing import add_sites
from spcp.text import ENGLISH, Chance, Joined, Language, Names, Score, Trip, msg, plural, render
from tests.support.projects import sites_of


def test_sites_on_both_sides_of_180_are_one_group():
    fiji = sites_of("edge_antimeridian.csv")
    west, _, east, _ = bounds_of(fiji.lat, fiji.lon)
    assert west < 180 < east < west + 5


def test_past_the_limit_a_summary_is_drawn_and_says_so():
    lat, lon = np.random.default_rng(0).normal(size=(2, MOST_DRAWN + 1))
    scene = sites_scene(add_sites(Sites(), lat, lon))
    assert len(scene.layers[0].lat) < MOST_DRAWN
    assert "stand for 20,001 sites" in str(scene.note)


class Bracketed(NullTranslations):
    def gettext(self, message):
        return f"<{message}>"


OTHER = Language("fr", Bracketed())


def drawn(scene, *language):
    return json.loads(
        base64.b64decode(re.search(r'"([^"]+)"\);</script>', html_map(scene, "1px", *language))[1])
    )


def test_a_scene_is_drawn_in_the_callers_language_and_keeps_its_keys():
    tips = [msg("{site} is {trip} away", site="Gao {trip}", trip=Trip(1.5, "km"))]
    points = Points(msg("Site"), np.zeros(1), np.zeros(1), tips=tips, captions=["Gao"])
    scene = Scene([points, *sites_scene(sites_of()).layers], note=msg("A note."))
    english, other = drawn(scene), drawn(scene, OTHER)
    assert english["layers"][0]["tips"] == ["Gao {trip} is 1.50 km away"]
    assert [other["layers"][0][name] for name in ("label", "tips", "captions")] == [
        "<Site>",
        ["<Gao {trip} is <1,50 <km>> away>"],
        ["Gao"],
    ]
    assert (other["note"], other["words"]["legend"]) == ("<A note.>", "<Legend>")
    assert [layer["key"] for layer in other["layers"]] == [layer["key"] for layer in english["layers"]]


def test_a_stratums_layer_keeps_its_key_when_its_count_changes():
    sites = sites_of()
    before, after = (
        sites_scene(each).layers[0] for each in (sites, add_sites(sites, [1], [1], sites.strata))
    )
    assert before.identity == after.identity
    assert str(before.label) != str(after.label)


@pytest.mark.parametrize("language", [ENGLISH, OTHER], ids=["English", "another"])
def test_the_quick_renderer_agrees_with_render(language):
    lengths = [0, 0.0004, 0.9996, 1, 9.996, 10, 10.04, 999.96, 1000, np.inf, *np.geomspace(0.01, 5000, 200)]
    values = [kind(length, unit) for length in lengths for kind in (Trip, Score) for unit in ("km", "days")]
    values += [Trip(1, "km", signed=True), Chance(0.25), Chance(np.nan), 1200, 1200.5, "1200", Names("ab")]
    values += [plural("{count} site", "{count} sites", count) for count in (1, 2)]
    texts = [Joined("{x}", msg("{value}, then {value}", value=value), separator="\n") for value in values]
    assert list(map(Renderer(language), texts)) == [render(text, language) for text in texts]


@pytest.mark.parametrize(
    ("query", "name"),
    [("niger", "Niger"), ("abeche", "Abéché, Chad"), ("Port au Prince", "Port-au-Prince, Haiti")],
)
def test_a_place_is_found_however_it_is_typed(query, name):
    assert find_places(query)[0].name == name
