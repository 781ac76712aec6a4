import io
from dataclasses import replace

import numpy as np
import pytest

from spcp import InputError
from spcp.model import Sites, SiteStatus
from spcp.project import Inputs, Project, make_plan
from spcp.project.editing import add_candidates, add_sites, change_cells
from spcp.project.equality import same
from spcp.project.file import project_bytes, read_project
from spcp.readers import Source
from spcp.readers.travel.matrix import read_matrix
from spcp.travel import TravelMatrix
from spcp.travel.matching import match, oriented
from spcp.travel.table import matrix_csv
from tests.support.files import INPUTS, shared
from tests.support.projects import sites_of
from tests.support.roads import roads_of, sites_at, trips

SITES = sites_of()
WIDE = read_matrix(Source.from_path(INPUTS / "matrix_minutes_wide.csv")).matrix


def solved(sites, matrix, p=3):
    return make_plan(Inputs(sites, matrix, p, time_limit=None), alone=False)


def ones(origins, destinations):
    return TravelMatrix(
        "m.csv", tuple(origins), tuple(destinations), np.ones((len(origins), len(destinations)))
    )


@pytest.mark.parametrize("name", ["matrix_minutes_wide.csv", "matrix_minutes_long.csv"])
def test_both_sample_matrices_give_244_minutes(name):
    matrix = oriented(read_matrix(Source.from_path(INPUTS / name)).matrix, SITES)
    plan = solved(match(matrix, SITES).sites, matrix)
    assert (plan.evaluation.objective, plan.inputs.problem.unit) == (244, "min")
    assert [SITES.ids[row] for row in plan.centers] == ["001", "006", "011"]


def test_the_direction_can_be_changed():
    assert solved(SITES, WIDE.turned()).evaluation.objective == 290


def test_san_francisco_as_it_is_gives_the_published_radius():
    path = shared("benchmarks/san-francisco/SF_network_distance_candidateStore_16_censusTract_205_new.csv")
    matrix = oriented(read_matrix(Source.from_path(path)).matrix, Sites())
    sites = match(matrix, Sites()).sites
    assert (sites.served.sum(), sites.having(SiteStatus.CANDIDATE).sum()) == (205, 16)
    assert solved(sites, matrix, 4).evaluation.objective == pytest.approx(7403.064, abs=0.001)


def test_sites_added_later_are_named_and_never_silently_left_out():
    with pytest.raises(InputError, match=r"no trips for Site 1 \(S1\)"):
        WIDE.distances(add_sites(SITES, [14], [0], ["water"]))
    with pytest.raises(InputError, match=r"no trips for a center at Candidate 1 \(C1\)"):
        WIDE.distances(add_candidates(SITES, [14], [0]))


def test_a_rectangular_matrix_forbids_the_other_sites_and_says_so():
    for matrix in (ones(SITES.ids, ["002", "NA", "Depot"]), ones(["002", "NA", "Depot"], SITES.ids)):
        matched = match(oriented(matrix, SITES), SITES)
        assert np.array(SITES.ids)[matched.sites.having(SiteStatus.CANDIDATE)].tolist() == ["002", "NA"]
        forbidden, unused = map(str, matched.warnings)
        assert "10 sites" in forbidden and "(001)" in forbidden and "not used: Depot" in unused


def test_a_separate_list_of_destinations_becomes_the_candidates():
    sites = match(ones(SITES.ids, ["North", "South"]), replace(SITES, strata={})).sites
    assert np.array(sites.ids)[sites.having(SiteStatus.CANDIDATE)].tolist() == ["North", "South"]
    assert sites.served.tolist() == [True] * 12 + [False] * 2
    assert sites.only_candidates.tolist() == [False] * 12 + [True] * 2


def test_a_square_matrix_that_lacks_a_row_is_refused_and_not_turned():
    with pytest.raises(InputError, match=r"no trips for .*\(001\)"):
        match(oriented(ones(SITES.ids[1:], SITES.ids), SITES), SITES)


@pytest.mark.parametrize(
    ("matrix", "hint"),
    [
        (ones(SITES.ids, [each.lstrip("0") for each in SITES.ids]), "has '1' where the sites have '001'"),
        (ones(SITES.names, SITES.names), "uses the sites' names"),
        (ones(["x", *SITES.ids[1:]], ["x", *SITES.ids[1:]]), r"\(001\)\. It has IDs that no site has: x"),
    ],
)
def test_ids_that_do_not_match_are_named_with_the_likely_cause(matrix, hint):
    with pytest.raises(InputError, match=hint):
        match(matrix, SITES)


def test_an_existing_center_that_the_matrix_lacks_is_not_quietly_shut():
    with pytest.raises(InputError, match=r"existing center at .*\(001\)"):
        match(ones(SITES.ids, ["002"]), change_cells(SITES, status={0: SiteStatus.EXISTING}))


def test_a_matrix_survives_the_project_file():
    saved = read_project(io.BytesIO(project_bytes(Project(inputs=Inputs(SITES, WIDE.turned())))))
    assert same(saved.inputs.travel, WIDE.turned()) and not same(saved.inputs.travel, WIDE)


def test_a_downloaded_matrix_reads_back_with_its_ids_unit_and_gaps():
    sites = replace(sites_at((0, 0), (700, 20), (1000, 0)), ids=("=1+1", "007", "a,b"))
    roads = roads_of([(0, 0), (1000, 0), {"oneway": "yes"}], direct_walk_m=0)
    data = matrix_csv(sites, roads)
    matrix = read_matrix(Source("download.csv", data)).matrix
    assert b"'=1+1" in data and matrix.unit == "min" and np.isinf(matrix.values).sum() == 3
    np.testing.assert_allclose(trips(matrix, sites), trips(roads, sites), atol=1e-6)
