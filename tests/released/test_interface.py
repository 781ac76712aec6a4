import numpy as np
import pytest

import spcp
from tests.released import interface
from tests.released.records import departures, recorded

NAMES, FLAGS = recorded("python"), recorded("flags")
POSITIONAL = ("positional_only", "positional_or_keyword")
# The release took these through **options, so no signature records them.
OPTIONS = {
    "weights": {"all": 2.0},
    "existing": [0],
    "forbidden": [2],
    "population": [5, 6, 7],
    "site_labels": ["a", "b", "c"],
    "candidate_labels": ["x", "y", "z"],
}


@pytest.fixture(scope="module")
def names():
    return interface.python_names()


def broken_calls(kept, found):
    """Why a call that fitted the parameters `kept` might not fit `found`, or mean something else."""
    kept = [each for each in kept if each[1] != "var_keyword"]
    positional = [each for each in kept if each[1] in POSITIONAL]
    faults = [] if found[: len(positional)] == positional else [f"it no longer begins with {positional}"]
    # A keyword may also become positional.
    defaults = {name: default for name, _, *default in found}
    faults += [f"{name} is gone or changed" for name, _, *default in kept if defaults.get(name) != default]
    known = {each[0] for each in kept}
    required = [name for name, kind, *default in found if not default and not kind.startswith("var_")]
    return faults + [f"{name} is new and has no default" for name in required if name not in known]


@pytest.mark.parametrize("name", NAMES)
def test_a_public_name_keeps_its_shape(names, name):
    kept, found = dict(NAMES[name]), names[name]
    calls = kept.pop("calls", {})
    assert departures(kept, found) == []
    for method, parameters in calls.items():
        assert broken_calls(parameters, found["calls"][method]) == [], f"{name} {method}"


@pytest.mark.parametrize("option", OPTIONS)
def test_both_ways_to_a_problem_take_each_option(option):
    strata, given = {"all": [1, 1, 1]}, {option: OPTIONS[option]}
    for problem in (
        spcp.Problem.from_matrix(interface.SITES, strata, p=1, **given),
        spcp.Problem.from_coordinates([0, 1, 2], [0, 0, 0], strata, p=1, **given),
    ):
        found = getattr(problem, option)
        assert (dict(found) if option == "weights" else np.asarray(found).tolist()) == OPTIONS[option]


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags(command):
    kept, found = FLAGS[command], interface.flags()[command]
    assert departures(kept, found) == []
    assert [flag for flag in found if flag not in kept and found[flag]["required"]] == []


@pytest.mark.parametrize(
    ("change", "breaks"),
    [
        (lambda a, b, c: [a, b, c, ["d", "keyword_only", 0]], False),
        (lambda a, b, c: [a, b, ["c", "positional_or_keyword", None]], False),
        (lambda a, b, c: [b, a, c], True),
        (lambda a, b, c: [a, b], True),
        (lambda a, b, c: [a, b, ["c", "keyword_only", 3]], True),
        (lambda a, b, c: [a, ["b", "keyword_only", 1], c], True),
        (lambda a, b, c: [a, b, c, ["d", "keyword_only"]], True),
    ],
)
def test_the_check_of_parameters_allows_only_additions(change, breaks):
    kept = [["a", "positional_or_keyword"], ["b", "positional_or_keyword", 1], ["c", "keyword_only", None]]
    assert bool(broken_calls(kept, change(*kept))) == breaks


def test_the_check_of_values_allows_only_additions():
    kept = {"plan": {"radii": [1.5, 2.0], "proven": True}}
    assert departures(kept, {"plan": {"radii": [1.5, 2], "proven": True, "cost": 4}, "more": 1}) == []
    assert departures(kept, {"plan": {"radii": [1.5, 2.001]}}) == [
        "/plan/proven is gone",
        "/plan/radii/1 was 2.0 and is 2.001",
    ]
    assert len(departures(kept, {"plan": {"radii": [1.5], "proven": 1}})) == 2
