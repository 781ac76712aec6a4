import csv
import json
from dataclasses import replace

import openpyxl
import pytest

from spcp.cli import main
from spcp.project.file import read_project
from tests.support.cases import brute_force
from tests.support.files import INPUTS
from tests.support.projects import base_project

SITES = str(INPUTS / "sites.csv")


@pytest.fixture
def sweep(capsys):
    def run(*arguments):
        assert main(["sweep", SITES, *map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_the_sweep_equals_brute_force_and_says_when_more_add_nothing(sweep):
    result = sweep("-p", "1-20", "--weights", "water=2")
    problem = base_project(weights={"water": 2}).inputs.problem
    optima = {p: brute_force(replace(problem, p=p)) for p in range(1, 13)}
    assert {plan["p"]: plan["objective"] for plan in result["plans"]} == pytest.approx(optima)
    assert (result["enough"], result["too_few"], result["stopped"]) == (12, [], False)


def test_the_fewest_centers_equal_brute_force(sweep):
    result = sweep("--targets", "water=40")
    problem = base_project(weights={"health": 0, "shelter": 0}).inputs.problem
    least = next(p for p in range(1, 13) if brute_force(replace(problem, p=p)) <= 40)
    assert (result["status"], result["count"], result["bound"]) == ("optimal", least, least)
    assert len(result["centers"]) == least
    assert result["radii"]["water"] <= 40


def test_both_answers_are_printed_in_words(capsys):
    assert main(["sweep", SITES, "-p", "2-3"]) == main(["sweep", SITES, "--targets", "shelter=16"]) == 0
    printed = capsys.readouterr().out
    assert "46.4 km with 3" in printed
    assert "It is proven that no fewer will do" in printed


def test_the_plans_are_written_as_a_table_a_project_and_a_briefing(sweep, tmp_path):
    paths = [tmp_path / f"out.{ending}" for ending in ("csv", "xlsx", "spcp", "html")]
    sweep("-p", "2-3", *(f"--out={path}" for path in paths))
    rows = list(csv.DictReader(paths[0].read_text(encoding="utf-8-sig").splitlines()))
    assert (rows[1]["new_centers"], rows[1]["center_ids"]) == ("3", "002; 006; NA")
    assert float(rows[1]["radius_health"]) == pytest.approx(71.329, abs=0.001)
    assert openpyxl.load_workbook(paths[1]).active["C3"].value == pytest.approx(139.339, abs=0.001)
    with paths[2].open("rb") as file:
        assert [scenario.name for scenario in read_project(file).scenarios] == ["2 centers", "3 centers"]
    assert "B: 3 centers" in paths[3].read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-p", "5-2"], "as in -p 1-10"),
        (["-p", "0-2"], "as in -p 1-10"),
        (["-p", "3"], "as in -p 1-10"),
        (["-p", "13-20"], "only 12 candidates"),
        (["--targets", "food=3"], "not a stratum"),
        (["--targets", "water=-3"], "0 km or more"),
        (["--targets", ""], "no target"),
        (["-p", "1-2", "--out", "plans.gpx"], ".csv, .xlsx, .html, .spcp"),
    ],
)
def test_a_bad_request_is_named(capsys, arguments, message):
    assert main(["sweep", SITES, *arguments]) == 2
    assert message in capsys.readouterr().err
