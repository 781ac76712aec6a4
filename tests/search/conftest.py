import pytest

from spcp.search import core, oracle, warm_up


@pytest.fixture(autouse=True, scope="session")
def compiled():
    warm_up()


@pytest.fixture(params=["whole", "core", "large core"])
def path(request, monkeypatch):
    """As a small problem is solved; as a large one is, from one site and one patch; and as a huge one is."""
    if request.param != "whole":
        monkeypatch.setattr(core, "WHOLE_CELLS", 0)
        monkeypatch.setattr(core, "FIRST_SITES", 1)
        monkeypatch.setattr(core, "FIRST_PATCHES", 1)
    if request.param == "large core":
        monkeypatch.setattr(oracle, "THREADED_CELLS", 0)
        monkeypatch.setattr(oracle, "ROUGH_CELLS", 0)
