from dataclasses import replace

import pytest

from spcp import InputError
from spcp.compare.scenarios import AtStake, at_stake, deleted, duplicated, renamed
from spcp.project import Project
from tests.compare.lines import line, plan_at

WEST, EAST = plan_at(line(), "b"), plan_at(line(p=2, weights={"far": 3}), "de")
PROJECT = Project(inputs=EAST.inputs, plan=EAST, scenarios=(WEST, EAST))


def names(project):
    return [scenario.name for scenario in project.scenarios]


def test_a_scenario_is_renamed_duplicated_and_deleted():
    project = renamed(duplicated(duplicated(PROJECT, WEST), WEST), "de", " East ")
    assert names(project) == ["b", "East", "b (copy)", "b (copy) (2)"]
    assert names(deleted(project, "b")) == ["East", "b (copy)", "b (copy) (2)"]


@pytest.mark.parametrize(("name", "message"), [(" ", "needs a name"), ("de", "Another scenario is called")])
def test_a_blank_or_taken_name_is_refused(name, message):
    with pytest.raises(InputError, match=message):
        renamed(PROJECT, "b", name)


def test_reopening_brings_back_the_inputs_and_the_plan():
    project = PROJECT.opened_at(WEST)
    assert (project.inputs, project.plan, project.scenarios) == (WEST.inputs, WEST, (WEST, EAST))


def test_nothing_is_at_stake_when_the_current_work_is_kept():
    assert not at_stake(PROJECT, WEST)


def test_an_unkept_plan_is_at_stake_and_holds_its_own_sites():
    plan = plan_at(line(order="abcd"), "a")
    assert at_stake(replace(PROJECT, inputs=plan.inputs, plan=plan), WEST) == AtStake(True, (), ())


def worded(stake):
    return AtStake(stake.plan, tuple(map(str, stake.edits)), tuple(map(str, stake.settings)))


def test_edits_and_settings_that_are_in_no_plan_are_at_stake():
    edited = PROJECT.with_inputs(
        sites=line(order="abcd").sites, travel=line(unit="min").travel, weights={}, p=1
    )
    assert worded(at_stake(edited, WEST)) == AtStake(False, ("the sites or strata", "the travel"), ())
    assert worded(at_stake(PROJECT.with_inputs(weights={}, p=4), WEST)) == AtStake(
        False, (), ("the number of centers",)
    )


def test_chances_are_at_stake_although_they_change_no_plan():
    inputs = replace(EAST.inputs, sites=EAST.inputs.sites.with_numbers(chances=[0.5] * 5))
    project = replace(PROJECT, inputs=inputs, plan=replace(EAST, inputs=inputs))
    assert worded(at_stake(project, WEST)) == AtStake(False, ("the sites' chances",), ())
