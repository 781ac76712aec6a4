from spcp.model import SiteStatus
from spcp.project.equality import same
from spcp.ui.editor.site_table import edited
from tests.support.projects import sites_of

CELLS = {0: {"names": " Gao ", "in-0": False, "status": "existing"}, 1: {"in-2": True, "population": None}}


def test_changed_cells_reach_the_sites():
    sites = edited(sites_of(), CELLS | {2: {"delete": True}})
    assert (sites.names[0], sites.status[0], sites.ids[:3]) == (
        "Gao",
        SiteStatus.EXISTING,
        ("001", "002", "004"),
    )
    assert (sites.strata["water"][0], sites.strata["shelter"][1]) == (False, True)


def test_the_same_cells_may_arrive_twice():
    once = edited(sites_of(), CELLS)
    assert same(edited(once, CELLS), once)
