"""Scenes as Folium maps and as plain HTML, with every script and style inline so that nothing is fetched."""

import base64
import json
import re
from dataclasses import dataclass
from functools import cache
from operator import methodcaller
from pathlib import Path

import folium
from folium.template import Template
from xstatic.pkg import leaflet

from spcp.maps.places import borders, towns
from spcp.maps.scene import Scene
from spcp.maps.text import Renderer
from spcp.text import ENGLISH, Language, Shown, msg

# What the script itself has to say.
_WORDS = {
    "legend": msg("Legend"),
    "credit": msg("Natural Earth, GeoNames. Borders and names imply no endorsement."),
    "zoom_in": msg("Zoom in"),
    "zoom_out": msg("Zoom out"),
}
_OSM_CREDIT = msg("© OpenStreetMap contributors")
_ASSETS = Path(__file__).parent / "assets"
_MAP_OPTIONS = {"preferCanvas": True, "zoomSnap": 0.25, "minZoom": 1, "maxZoom": 19}


@dataclass(frozen=True)
class Tiles:
    """An online background. Its server learns which area is being looked at."""

    url: str = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
    credit: Shown = _OSM_CREDIT


class _Script(folium.MacroElement):
    _template = Template("{% macro script(this, kwargs) %}{{ this.code }}{% endmacro %}")

    def __init__(self, code: str) -> None:
        super().__init__()
        self.code = code

    def render(self, **kwargs: object) -> str:
        """streamlit-folium reads the macro itself. Folium would only compile megabytes as a template."""
        return ""


def base_map() -> folium.Map:
    """The same on every call, so that streamlit-folium keeps the map in place and its view with it."""
    base = folium.Map(tiles=None, **_MAP_OPTIONS)  # type: ignore[arg-type]
    base.default_js = [("spcp", _script_uri())]
    base.default_css = [("spcp-style", _style_uri())]
    base.glyphicons_css = ""
    return base


def scene_layer(
    scene: Scene, tiles: Tiles | None, key: str, language: Language = ENGLISH
) -> folium.FeatureGroup:
    """For streamlit-folium's `feature_group_to_add`, where the map is called `map_div`."""
    group = folium.FeatureGroup(control=False)
    group.add_child(_Script(f'spcp.show(map_div, "{_encoded(scene, tiles, key, language)}");'))
    return group


def html_head() -> str:
    """What a page needs once, in its head, before any `html_map`."""
    return f'<link rel="stylesheet" href="{_style_uri()}"><script src="{_script_uri()}"></script>'


def html_map(scene: Scene, height: str, language: Language = ENGLISH) -> str:
    """A map on the offline background, as wide as its parent and of a CSS `height`."""
    options = json.dumps(_MAP_OPTIONS | {"scrollWheelZoom": False})
    encoded = _encoded(scene, None, "", language)
    return (
        f'<div style="height:{height}"></div><script>spcp.show('
        f'L.map(document.currentScript.previousElementSibling, {options}), "{encoded}");</script>'
    )


def _encoded(scene: Scene, tiles: Tiles | None, key: str, language: Language) -> str:
    """Base64, because Jinja, HTML and JavaScript would each act on something in a name."""
    words = Renderer(language)
    content = vars(scene) | {
        "layers": [layer.as_json(words) for layer in scene.layers],
        "note": words(scene.note),
        "words": {name: words(text) for name, text in _WORDS.items()},
        "tiles": tiles and {"url": tiles.url, "credit": words(tiles.credit)},
        "key": key,
    }
    text = json.dumps(content, default=methodcaller("tolist"), separators=(",", ":"), allow_nan=False)
    return base64.b64encode(text.encode()).decode()


def _data_uri(kind: str, text: str) -> str:
    return f"data:{kind};charset=utf-8;base64,{base64.b64encode(text.encode()).decode()}"


@cache
def _script_uri() -> str:
    labelled = [
        [town["name"], float(town["lat"]), float(town["lon"]), int(town["label_zoom"])]
        for town in towns()
        if 0 < int(town["label_zoom"]) <= 8
    ]
    world = borders() | {"towns": labelled}
    library = (Path(leaflet.BASE_DIR) / "leaflet.js").read_text(encoding="utf-8")
    scripts = [
        re.sub(r"//# sourceMappingURL=.*", "", library),
        f"window.spcp = {{world: {json.dumps(world, separators=(',', ':'), ensure_ascii=False)}}};",
        *(path.read_text(encoding="utf-8") for path in sorted(_ASSETS.glob("*.js"))),
    ]
    return _data_uri("text/javascript", "\n;".join(scripts))


@cache
def _style_uri() -> str:
    sheets = (Path(leaflet.BASE_DIR) / "leaflet.css", _ASSETS / "map.css")
    return _data_uri("text/css", "\n".join(path.read_text(encoding="utf-8") for path in sheets))
