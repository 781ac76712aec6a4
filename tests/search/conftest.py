import pytest

from spcp.search import core, heuristics, oracle, warm_up


@pytest.fixture(autouse=True, scope="session")
def compiled():
    warm_up()


@pytest.fixture(params=["whole", "core", "huge"])
def path(request, monkeypatch):
    """Solve as a small problem is solved, then as ever larger ones are, from one site and one group."""
    if request.param != "whole":
        monkeypatch.setattr(core, "WHOLE_CELLS", 0)
        monkeypatch.setattr(core, "FIRST_SITES", 1)
        monkeypatch.setattr(core, "FIRST_GROUPS", 1)
    if request.param == "huge":
        monkeypatch.setattr(heuristics, "FIRST_PAUSE", 0)
        monkeypatch.setattr(oracle, "THREADED_CELLS", 0)
        monkeypatch.setattr(oracle, "LAGRANGIAN_CELLS", 0)
