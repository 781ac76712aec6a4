import io
import re

import pytest

from spcp.exports.briefing import briefing
from spcp.project.file import project_bytes, read_project
from tests.released import stored
from tests.released.records import departures, recorded

KEPT = recorded("projects")
UNCERTAIN = [name for name in KEPT if KEPT[name]["briefings"]]


@pytest.fixture(params=["as stored", "saved again"])
def project(request, name):
    opened = stored.opened(stored.PROJECTS[name])
    return opened if request.param == "as stored" else read_project(io.BytesIO(project_bytes(opened)))


def test_no_kept_file_was_written_again():
    checksums = {name: stored.checksum(path) for name, path in stored.PROJECTS.items()}
    assert checksums == {name: record["sha256"] for name, record in KEPT.items()}


@pytest.mark.parametrize("name", KEPT)
def test_a_project_opens_whole_with_its_figures(project, name):
    assert departures(KEPT[name]["contents"], stored.contents(project)) == []


@pytest.mark.parametrize("name", UNCERTAIN)
def test_a_plan_for_uncertain_demand_is_briefed_with_its_figures(project, name):
    for title, figures in KEPT[name]["briefings"].items():
        page = briefing(stored.plans(project)[title]).decode()
        missing = [what for what, text in figures.items() if not re.search(rf"\b{re.escape(text)}", page)]
        assert missing == [], f"{title} had {figures}"
