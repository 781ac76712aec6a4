from spcp.project import Inputs, Project
from spcp.readers import Source, read_sites
from tests.support.files import ROOT

FAULTS = ROOT / "tests" / "faults" / "travel"


def test_a_matrix_with_9999_cannot_be_used_until_the_question_is_answered(visit):
    sites = read_sites(Source.from_path(FAULTS / "numbered_sites.csv")).sites
    visit.open("Travel", Project(inputs=Inputs(sites)))
    visit.press("Your own matrix")
    visit.page.locator("input[type=file]").set_input_files(FAULTS / "no_way_9999.csv")
    visit.sees("4 trips are given as 9,999")
    assert not visit.button("Use this matrix").count()
    visit.press("Yes, no way through")
    visit.press("Use this matrix")
    visit.sees("This matrix is in use")
    matrix = visit.saved().inputs.travel
    assert matrix.origins == ("2", "3", "1") and matrix.values[0].tolist() == [0, 10, float("inf")]
