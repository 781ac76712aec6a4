import highspy
import pytest

import spcp
from spcp.formulations import DESCRIPTIONS, write_model
from tests.support.cases import awkward_problem, brute_force

PROBLEM = awkward_problem("forbidden", seed=3)


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("method", DESCRIPTIONS)
def test_another_solver_finds_the_best_plan_in_the_file(method, ending, tmp_path):
    write_model(PROBLEM, method, tmp_path / f"model.{ending}")
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(tmp_path / f"model.{ending}"))
    solver.run()
    values = zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True)
    centers = [int(name[2:-1]) for name, value in values if name.startswith("y(") and value > 0.5]
    assert solver.getInfo().objective_function_value == pytest.approx(brute_force(PROBLEM))
    assert spcp.evaluate(PROBLEM, centers).objective == pytest.approx(brute_force(PROBLEM))


def test_a_relaxed_variable_is_written_as_continuous(tmp_path):
    def binaries(options):
        write_model(PROBLEM, "f5", tmp_path / "model.lp", options)
        return {name[0] for name in (tmp_path / "model.lp").read_text().split("binary")[1].split()[:-1]}

    assert binaries({}) == {"y", "z", "u"}
    assert binaries({"relax_site_variables": True}) == {"y", "u"}
    assert binaries({"relax_stratum_variables": True}) == {"y", "z"}


def test_a_refusal_leaves_the_old_file(tmp_path):
    (tmp_path / "model.lp").write_text("old")
    with pytest.raises(spcp.InputError, match="too large"):
        write_model(PROBLEM, "f1", tmp_path / "model.lp", {"memory_budget_gb": 1e-9})
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("name", "message"), [("model.txt", "End the name"), ("no/m.lp", "cannot be written")]
)
def test_a_bad_path_is_refused(name, message, tmp_path):
    with pytest.raises(spcp.InputError, match=message):
        write_model(PROBLEM, "f1", tmp_path / name)
