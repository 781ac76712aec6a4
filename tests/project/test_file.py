import io
import json
import math
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcp import InputError
from spcp.model import LeftOut, Reason, Sites, SiteStatus
from spcp.project import file as project_file
from spcp.project import make_plan
from spcp.project.areas import outlined_area
from spcp.project.equality import same
from spcp.project.file import project_bytes, read_project
from spcp.project.migrations import FORMAT_VERSION
from spcp.travel import StraightLine
from tests.support.projects import base_project, sites_of, solved_project


@pytest.fixture(scope="module")
def project():
    project = solved_project("edge_missing_coordinates.csv", weights={"water": 0.1 + 0.2})
    for inputs in (
        replace(project.inputs, p=2, travel=StraightLine(1.3, 4.5), time_limit=None),
        replace(project.inputs, sites=sites_of("edge_names_as_text.csv"), weights={}),
        replace(project.inputs, sites=sites_of("edge_status.csv")),
    ):
        project = project.with_scenario(make_plan(inputs), "وادي </script>")
    return project.with_areas([outlined_area("Flood", [(179, -17), (181, -17), (180, -16)])])


def reopened(data):
    return read_project(io.BytesIO(data))


def rewritten(data, change):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as before, zipfile.ZipFile(output, "w") as after:
        for name in before.namelist():
            after.writestr(name, change(name, before.read(name)))
    return output.getvalue()


def with_manifest(data, change):
    def edit(name, member):
        if name != "project.json":
            return member
        change(manifest := json.loads(member))
        return json.dumps(manifest)

    return rewritten(data, edit)


def test_a_project_round_trips_exactly(project):
    opened = reopened(project_bytes(project))
    assert same(opened, project)
    assert not same(opened, project.with_inputs(weights={"water": 0.3}))
    assert list(opened.inputs.sites.strata) == ["water", "health", "shelter"]
    assert len(opened.inputs.sites.left_out) == 3
    for before, after in zip(project.scenarios, opened.scenarios, strict=True):
        assert after.evaluation.objective == before.evaluation.objective


def test_sites_that_scenarios_share_are_stored_once(project):
    names = zipfile.ZipFile(io.BytesIO(project_bytes(project))).namelist()
    assert sum(name.startswith("sites/") for name in names) == 3


def test_unfinished_inputs_are_kept_too():
    opened = reopened(project_bytes(base_project(p=99, weights={"water": math.nan})))
    assert opened.inputs.p == 99
    assert math.isnan(opened.inputs.weights["water"])


def test_a_newer_format_is_refused(project):
    with pytest.raises(InputError, match=r"newer spcp.*Update"):
        reopened(
            with_manifest(
                project_bytes(project), lambda manifest: manifest.update(version=FORMAT_VERSION + 1)
            )
        )


@pytest.mark.parametrize(
    "change", [{"centers": [0, 1, 99]}, {"centers": None}, {"status": "perfect"}, {"colour": "red"}]
)
def test_an_impossible_plan_is_refused(project, change):
    with pytest.raises(InputError, match="damaged"):
        reopened(
            with_manifest(project_bytes(project), lambda content: content["project"]["plan"].update(change))
        )


def test_a_pickled_array_is_refused(project):
    pickled = io.BytesIO()
    np.save(pickled, np.array([1.0] * 9, dtype=object))
    with pytest.raises(InputError, match="damaged"):
        reopened(rewritten(project_bytes(project), lambda n, old: pickled.getvalue() if ".npy" in n else old))


def test_a_project_that_unpacks_past_the_limit_is_refused(project, monkeypatch):
    monkeypatch.setattr(project_file, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="more than the limit"):
        reopened(project_bytes(project))


def test_a_damaged_file_is_refused_or_whole(project):
    data, rng = project_bytes(project), np.random.default_rng(0)
    refused = 0
    for at in rng.integers(len(data), size=60):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 0x10]) + data[at + 1 :]):
            try:
                assert same(reopened(damaged), project)
            except InputError:
                refused += 1
    assert refused > 60


NAMES = st.text(min_size=1, max_size=8)


@settings(derandomize=True, database=None, deadline=None, max_examples=30)
@given(st.data())
def test_any_table_of_sites_survives_saving(data):
    ids = tuple(data.draw(st.lists(NAMES, min_size=1, max_size=5, unique=True)))

    def column(values):
        return st.lists(values, min_size=len(ids), max_size=len(ids))

    counts = column(st.floats(0, 1e9) | st.just(math.nan))
    strata = data.draw(st.dictionaries(NAMES, column(st.booleans()), max_size=3))
    sites = Sites(
        ids,
        tuple(data.draw(column(NAMES))),
        data.draw(column(st.floats(-90, 90))),
        data.draw(column(st.floats(-180, 180))),
        tuple(data.draw(column(st.sampled_from(SiteStatus)))),
        strata,
        numbers=data.draw(st.fixed_dictionaries({}, optional={"population": counts})),
        left_out=(LeftOut(2, Reason("no_position"), {ids[0]: ids[-1]}, data.draw(NAMES)),),
        head_counts={name: data.draw(counts) for name in list(strata)[:1]},
        only_candidates=np.array(data.draw(column(st.booleans()))),
    )
    project = base_project().with_inputs(sites=sites)
    assert same(reopened(project_bytes(project)), project)
