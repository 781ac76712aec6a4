"""What is installed is what was tested."""

import tomllib

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from tests.support.files import ROOT


def requirements(lines):
    found = (Requirement(line) for line in lines if not line.startswith("#"))
    return {canonicalize_name(each.name): each.specifier for each in found}


NEEDED = requirements((ROOT / "requirements.txt").read_text().splitlines())
PINS = requirements((ROOT / "constraints.txt").read_text().splitlines())


def pinned(name):
    (pin,) = PINS[name]
    assert pin.operator == "=="
    return Version(pin.version)


def test_every_requirement_is_pinned_to_a_version_that_it_allows():
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
    wanted = requirements(extras["test"] + extras["lint"]) | NEEDED
    assert [name for name in wanted if name not in PINS or pinned(name) not in wanted[name]] == []


def test_the_next_minor_version_of_streamlit_or_its_map_is_not_installed():
    for name in ("streamlit", "streamlit-folium"):
        assert f"{pinned(name).major}.{pinned(name).minor + 1}.0" not in NEEDED[name]
