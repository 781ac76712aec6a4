import pytest

from spcp.search import core, warm_up


@pytest.fixture(autouse=True, scope="session")
def compiled():
    warm_up()


@pytest.fixture(params=["whole", "core"])
def path(request, monkeypatch):
    """Run once as a small problem is solved, and once as a large one is, from one site and one patch."""
    if request.param == "core":
        monkeypatch.setattr(core, "WHOLE_CELLS", 0)
        monkeypatch.setattr(core, "FIRST_SITES", 1)
        monkeypatch.setattr(core, "FIRST_PATCHES", 1)
