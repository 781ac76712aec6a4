import subprocess
import sys
from dataclasses import replace

import pytest

from spcp import InputError
from spcp.project import store as store_module
from spcp.project.editing import delete_sites
from spcp.project.equality import same
from spcp.project.store import Store
from spcp.project.workspace import Workspace
from tests.support.files import ROOT
from tests.support.projects import base_project, solved_project

KILLED_WHILE_SAVING = """
import os, pathlib, sys
from spcp.project import store

def write_half(project, file, **options):
    file.write(b"PK half a project")
    file.flush()
    os._exit(9)

store.write_project = write_half
saved = store.Store(pathlib.Path(sys.argv[1]))
saved.save(sys.argv[2], *saved.load(sys.argv[2]))
"""


@pytest.fixture
def tab(tmp_path):
    workspace = Workspace(Store(tmp_path))
    workspace.start(base_project())
    return workspace


def test_a_save_cut_off_half_way_leaves_the_last_good_one(tab):
    killed = subprocess.run([sys.executable, "-c", KILLED_WHILE_SAVING, tab.store.folder, tab.key], cwd=ROOT)
    assert killed.returncode == 9
    assert same(tab.store.load(tab.key)[0], tab.project)
    tab.update(tab.project.with_inputs(p=5))
    assert tab.store.load(tab.key)[0].inputs.p == 5


def test_a_full_disk_is_reported_and_loses_nothing(tab, monkeypatch):
    def no_space(project, file, **options):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(store_module, "write_project", no_space)
    tab.update(tab.project.with_inputs(p=5))
    assert tab.save_failure == "No space left on device"
    assert (tab.project.inputs.p, tab.store.load(tab.key)[0].inputs.p) == (5, 3)


def test_two_tabs_do_not_overwrite_each_other(tab):
    other = Workspace(tab.store)
    other.open(tab.key)
    tab.update(tab.project.with_inputs(p=4))
    other.update(other.project.with_inputs(p=5))
    assert (tab.split_from, other.split_from) == (None, "Sahel")
    saved = {entry.name: tab.store.load(entry.key)[0].inputs.p for entry in tab.store.recent()}
    assert saved == {"Sahel": 4, "Sahel (copy)": 5}


def test_visitors_have_separate_stores(tmp_path, monkeypatch):
    monkeypatch.setenv("SPCP_DATA_DIR", str(tmp_path))
    first = Workspace(Store.of("first"))
    first.start(base_project())
    assert len(Store.of("first").recent()) == 1
    for other in (Store.of("second"), Store.of()):
        assert other.recent() == []
        for key in (first.key, f"../{first.store.folder.name}/{first.key}"):
            with pytest.raises(InputError):
                other.load(key)


def test_with_autosave_off_nothing_is_written(tab):
    tab.forget(tab.key)
    tab.store.set_autosave(False)
    tab.start(base_project())
    assert not list(tab.store.folder.glob("*.spcp"))
    assert not tab.is_saved


def test_undo_brings_sites_back_and_keeps_later_plans(tab):
    tab.edit(tab.project.with_inputs(sites=delete_sites(tab.project.inputs.sites, [0])), "the deletion")
    plan = solved_project().plan
    tab.update(replace(tab.project, plan=plan))
    tab.undo()
    assert (len(tab.project.inputs.sites), tab.project.plan) == (12, plan)
    tab.redo()
    assert len(tab.store.load(tab.key)[0].inputs.sites) == 11
