import json
import shutil
import subprocess
import sys
from argparse import Namespace
from dataclasses import replace

import pytest

from spcp.cli import main
from spcp.cli.out import check_paths
from spcp.model import InputError
from spcp.project.file import project_bytes, read_project
from tests.exports.reading import rows_of
from tests.support.files import INPUTS, ROOT
from tests.support.projects import base_project

SOLVE = ["solve", "sites.csv", "-p", "3"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copy(INPUTS / "sites.csv", tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_one_solve_writes_every_format(folder, capsys):
    tables = ["a.csv", "a.XLSX", "a.geojson", "a.gpkg", "a.kml", "a.gpx"]
    flags = [f"--out={name}" for name in (*tables, "a.html", "a.spcp")]
    assert main([*SOLVE, *flags, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["centers"] == ["002", "006", "NA"]
    for path in (folder / name for name in tables):
        assert [row["id"] for row in rows_of(path.read_bytes(), path.suffix.lower())] == ["002", "006", "NA"]
    assert "139.339 km" in (folder / "a.html").read_text(encoding="utf-8")
    with (folder / "a.spcp").open("rb") as file:
        project = read_project(file)
    assert project.plan.centers == (1, 5, 7)
    assert not project.plan.inputs.differences(project.inputs)


def test_the_other_tables_have_their_own_flags(folder):
    shutil.copy(INPUTS / "edge_missing_coordinates.csv", "sites.csv")
    assert main([*SOLVE, "--out-assignments=a.csv", "--out-coverage=c.kml", "--out-left-out=l.csv"]) == 0
    assert len(rows_of((folder / "a.csv").read_bytes(), ".csv")) == 9
    assert [row["name"] for row in rows_of((folder / "c.kml").read_bytes(), ".kml")] == [
        "water",
        "health",
        "shelter",
    ]
    assert [row["id"] for row in rows_of((folder / "l.csv").read_bytes(), ".csv")] == ["004", "009", "012"]


def test_the_notice_of_a_project_goes_with_its_files(folder):
    (folder / "in.spcp").write_bytes(project_bytes(replace(base_project(), notice="Invented needs.")))
    assert main(["solve", "in.spcp", "--out=a.csv", "--out=a.html"]) == 0
    assert all(b"Invented needs." in (folder / name).read_bytes() for name in ("a.csv", "a.html"))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--out=plan.pdf"], ".gpx, .html, .spcp"),
        (["--out=plan"], "the ending sets the format"),
        (["--out-assignments=plan.gpx"], "the ending sets the format"),
        (["--out=absent/plan.csv"], "there is no folder"),
        (["--out=."], "that is a folder"),
        (["--out=./sites.csv"], "never overwritten"),
        (["--weights-file=weights.csv", "--out=weights.csv"], "never overwritten"),
        (["--out=a.csv", "--out-assignments=A.csv"], "asked for twice"),
    ],
)
def test_a_bad_name_is_refused_before_solving(folder, capsys, monkeypatch, flags, message):
    shutil.copy(INPUTS / "split_weights.csv", "weights.csv")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    monkeypatch.setattr("spcp.cli.solve.make_plan", lambda *_, **__: pytest.fail("it solved"))
    assert main([*SOLVE, *flags]) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize("given", ["flood.geojson", "flood.geojson=3"])
def test_the_file_of_a_repeatable_flag_is_an_input_too(folder, given):
    (flood := folder / "flood.geojson").touch()
    with pytest.raises(InputError, match="never overwritten"):
        check_paths(Namespace(slow=[given], out=[flood]), "--out", [flood], (".geojson",))


def test_a_file_from_an_earlier_solve_is_replaced(folder):
    (folder / "a.csv").write_text("old")
    assert main([*SOLVE, "--out=a.csv"]) == 0
    assert len(rows_of((folder / "a.csv").read_bytes(), ".csv")) == 3


def test_a_failed_write_keeps_the_old_file_and_the_other_outputs(folder, capsys, monkeypatch):
    (folder / "open.xlsx").write_text("old")
    rename = type(folder).replace

    def locked(draft, target):
        if target.name == "open.xlsx":
            raise PermissionError(13, "Permission denied")
        return rename(draft, target)

    monkeypatch.setattr(type(folder), "replace", locked)
    assert main([*SOLVE, "--out=open.xlsx", "--out=a.csv"]) == 2
    assert "open.xlsx was not written" in capsys.readouterr().err
    assert (folder / "open.xlsx").read_text() == "old"
    assert sorted(path.name for path in folder.iterdir()) == ["a.csv", "open.xlsx", "sites.csv"]


def test_a_solve_with_a_csv_loads_no_heavy_library(folder):
    command = ["solve", str(folder / "sites.csv"), "-p", "3", "--out", str(folder / "a.csv")]
    script = f"import sys; from spcp.cli import main; assert main({command}) == 0; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True)
    assert not set(run.stdout.split()) & {b"pandas", b"shapely", b"pyproj", b"folium", b"pyogrio"}
