import numpy as np
import pytest

from spcp import InputError, Problem
from spcp.model import Sites
from spcp.project import editing
from spcp.project.areas import grid_in, inside, outlined_area
from spcp.project.equality import same
from tests.support.cases import full_matrix
from tests.support.projects import sites_of


def test_adding_then_deleting_a_site_changes_nothing():
    added = editing.add_sites(sites_of(), [14.0], [0.5], ["water"])
    assert (added.ids[-1], [mask[-1] for mask in added.strata.values()]) == ("S1", [True, False, False])
    assert same(editing.delete_sites(added, [12]), sites_of())


def test_a_grid_of_candidates_is_not_served():
    drawn = editing.add_sites(Sites(), [1, 2], [1, 2])
    assert editing.add_candidates(drawn, np.ones(2), np.ones(2)).served.tolist() == [True, True, False, False]


def test_a_site_in_no_stratum_is_left_unserved_but_a_grid_point_is_not():
    sites = editing.add_candidates(editing.add_sites(sites_of(), [1], [1]), np.ones(2), np.ones(2))
    assert sites.unserved[12:].tolist() == [True, False, False]


def test_a_renamed_stratum_keeps_its_place_and_sites():
    renamed = editing.rename_stratum(sites_of(), "health", "Santé")
    assert [(name, mask.sum()) for name, mask in renamed.strata.items()] == [
        ("water", 9),
        ("Santé", 8),
        ("shelter", 4),
    ]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda sites: editing.change_cells(sites, ids={0: "002"}), "More than one site has the ID 002"),
        (lambda sites: editing.change_cells(sites, ids={0: " "}), r"\(001\) needs an ID"),
        (lambda sites: editing.change_cells(sites, lat={0: None}), r"\(001\) needs a position"),
        (lambda sites: editing.change_cells(sites, lat={0: 91}), r"\(001\) is not possible"),
        (lambda sites: editing.rename_stratum(sites, "water", "health"), "already a stratum"),
        (lambda sites: editing.add_stratum(sites, ""), "needs a name"),
    ],
)
def test_an_impossible_edit_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        change(sites_of())


def test_an_outline_across_180_holds_sites_on_both_sides():
    area = outlined_area("Fiji", [(179, -18), (181, -18), (181, -16), (179, -16)])
    assert inside(area, np.full(4, -17), np.array([179.5, -179.5, 178, 0])).tolist() == [1, 1, 0, 0]


def test_an_outline_that_crosses_itself_keeps_both_halves():
    area = outlined_area("Bow", [(0, 0), (2, 2), (2, 0), (0, 2)])
    assert inside(area, np.array([1, 1, 0.2]), np.array([0.2, 1.8, 1])).tolist() == [1, 1, 0]


def test_a_grid_has_its_spacing_far_from_the_equator_and_across_180():
    area = outlined_area("North", [(179, 60), (181, 60), (181, 61), (179, 61)])
    lat, lon = grid_in(area, 10)
    distances = full_matrix(Problem.from_coordinates(lat, lon, p=1))
    assert np.sort(distances, axis=1)[:, 1] == pytest.approx(10, rel=0.001)
    assert -180 <= lon.min() < -179 and 179 < lon.max() <= 180


@pytest.mark.parametrize("spacing", [1, 0.01])
def test_a_grid_that_is_too_fine_is_refused(spacing):
    with pytest.raises(InputError, match="Widen the spacing"):
        grid_in(outlined_area("Large", [(0, 0), (3, 0), (3, 3)]), spacing)
