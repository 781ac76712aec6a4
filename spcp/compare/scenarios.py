"""Looking after a project's named scenarios."""

from dataclasses import dataclass, replace

from spcp.model import InputError
from spcp.project import Project, Scenario
from spcp.project.equality import same

_SITES = "the sites or strata"


@dataclass(frozen=True)
class AtStake:
    """What reopening a scenario would replace, that no kept scenario holds.

    `plan` is the latest plan. `edits` to the sites or travel, and `settings`, are in no plan at all.
    """

    plan: bool
    edits: tuple[str, ...]
    settings: tuple[str, ...]

    def __bool__(self) -> bool:
        return bool(self.plan or self.edits or self.settings)


def is_same_plan(first: Scenario, second: Scenario) -> bool:
    return (
        first.centers == second.centers
        and same(first.uncertainty, second.uncertainty)
        and not first.inputs.differences(second.inputs)
    )


def kept_as(project: Project, plan: Scenario) -> Scenario | None:
    return next((kept for kept in project.scenarios if is_same_plan(kept, plan)), None)


def renamed(project: Project, name: str, wanted: str) -> Project:
    wanted = wanted.strip()
    if not wanted:
        raise InputError(f"A scenario needs a name, so “{name}” keeps its own.")
    if wanted != name and any(kept.name == wanted for kept in project.scenarios):
        raise InputError(f"Another scenario is called “{wanted}”. Choose another name for “{name}”.")
    scenarios = (replace(kept, name=wanted) if kept.name == name else kept for kept in project.scenarios)
    return replace(project, scenarios=tuple(scenarios))


def duplicated(project: Project, scenario: Scenario) -> Project:
    return project.with_scenario(scenario, f"{scenario.name} (copy)")


def deleted(project: Project, name: str) -> Project:
    return replace(project, scenarios=tuple(kept for kept in project.scenarios if kept.name != name))


def reopened(project: Project, scenario: Scenario) -> Project:
    """The scenario's inputs become the project's, and its plan the latest."""
    return replace(project, inputs=scenario.inputs, plan=scenario)


def at_stake(project: Project, scenario: Scenario) -> AtStake:
    now, plan = project.inputs, project.plan
    plans = [scenario, *project.scenarios]
    unkept = [plan] if plan and not any(is_same_plan(plan, each) for each in plans) else []
    plans += unkept
    edits = []
    if len(now.sites) and not any(same(now.sites, each.inputs.sites) for each in plans):
        only_chances = any(_SITES not in now.differences(each.inputs) for each in plans)
        edits.append("the sites' chances" if only_chances else _SITES)
    if not any(same(now.travel, each.inputs.travel) for each in plans):
        edits.append("the travel")
    unsolved = all(now.differences(each.inputs) for each in plans)
    settings = [what for what in now.differences(scenario.inputs) if unsolved and what not in edits]
    return AtStake(bool(unkept), tuple(edits), tuple(settings))
