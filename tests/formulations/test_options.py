import json
import subprocess
import sys

import pytest

import spcp
from spcp.formulations import lp_bound
from spcp.formulations.options import Options, checked_options
from tests.support.cases import awkward_problem
from tests.support.files import ROOT


@pytest.mark.parametrize(
    ("method", "options", "reason"),
    [
        ("f5-aggregated", {"relax_stratum_variables": True}, "aggregated rows would be met by fractions"),
        ("f5-tied", {"relax_stratum_variables": True}, "aggregated rows"),
        ("f5-best", {"relax_stratum_variables": True}, "aggregated rows"),
        ("f5-by-site", {"relax_stratum_variables": True}, "proves it valid only"),
        ("f3", {"relax_site_variables": True}, "no variables z"),
        ("f1", {"fix_variables": True}, "neither the variables z nor"),
        ("f4", {"lower_bound": "exact"}, "no variables u"),
        ("f3", {"inequalities": ["nested-radii"]}, "z and u of F5"),
        ("f5", {"inequalities": ["site-stratum-links"]}, "already has the rows"),
        ("f5", {"fix": True}, "no option 'fix'"),
        ("f5", {"fix_variables": "false"}, "Give true or false"),
        ("f5", {"lower_bound": ["exact"]}, "Give one of none"),
        ("f5", {"inequalities": "Restz"}, "no family of inequalities 'Restz'"),
        ("f5", {"inequalities": True}, "no family of inequalities True"),
        ("f5", {"memory_budget_gb": 0}, "above 0"),
        ("f5", ["fix_variables"], "Give names with values"),
    ],
)
def test_bad_options_are_refused_with_the_reason(method, options, reason):
    with pytest.raises(spcp.InputError, match=reason):
        spcp.solve(awkward_problem("symmetric", 0), method, options=options)


def test_auto_has_no_relaxation():
    with pytest.raises(spcp.InputError, match="'auto' is not a formulation"):
        lp_bound(awkward_problem("symmetric", 0), "auto")


def test_a_list_may_be_comma_separated_text():
    text = checked_options("f5", {"inequalities": "nested-radii, nearest-center"})
    assert text == checked_options("f5", json.loads('{"inequalities": ["nearest-center", "nested-radii"]}'))
    assert len(text.inequalities) == 2


def test_an_option_that_is_off_goes_with_any_method():
    assert (
        checked_options("f1", {"fix_variables": False, "lower_bound": None, "inequalities": []}) == Options()
    )


def test_the_defaults_of_the_best_formulation_can_be_changed():
    options = checked_options("f5-best", {"lower_bound": "exact", "fix_variables": False})
    assert options == Options(relax_site_variables=True, lower_bound="exact")


def test_importing_spcp_loads_no_solver():
    code = "import sys, spcp.formulations; print({'pyomo', 'highspy', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"
