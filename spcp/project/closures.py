"""The plan before the closures, and the plan after them."""

from dataclasses import replace

from spcp.model import UNWATCHED, InputError, Stopped, Update, Watch
from spcp.project.inputs import Inputs
from spcp.project.planning import make_plan
from spcp.project.scenario import Scenario
from spcp.text import English, Message, Names, msg
from spcp.travel import Roads


def before_and_after(inputs: Inputs, watch: Watch = UNWATCHED) -> tuple[Scenario, Scenario]:
    roads = inputs.travel
    if not isinstance(roads, Roads) or not roads.rules.closures:
        raise InputError(msg("Nothing is closed or slowed yet. Click a road, or outline an area."))
    names = Names((closure.name for closure in roads.rules.closures), 2)
    # After comes first: it is the one that may have no plan, and then the other is not wanted.
    after = _plan(msg("After: {closures}", closures=names), inputs, watch)
    before = replace(inputs, travel=roads.with_rules(closures=()))
    return _plan(msg("Before the closures"), before, watch), after


def _plan(name: Message, inputs: Inputs, watch: Watch) -> Scenario:
    def report(update: Update) -> None:
        watch.report(Update(msg("{plan}. {stage}", plan=name, stage=update.text), update.fraction))

    scenario = make_plan(inputs, Watch(report, watch.should_stop))
    if watch.should_stop():
        raise Stopped
    return replace(scenario, name=English(name))
