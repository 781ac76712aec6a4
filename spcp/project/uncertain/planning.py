"""From a planner's chances, or list of disasters, to a scenario."""

import time
from dataclasses import replace

import numpy as np

from spcp.model import UNWATCHED, InputError, Progress, Sites, Update, Watch, evaluate
from spcp.model.arrays import Mask
from spcp.model.errors import counted
from spcp.project.equality import same
from spcp.project.inputs import Inputs
from spcp.project.phrases import trip
from spcp.project.planning import announce_solver
from spcp.project.project import Project, unused_name
from spcp.project.scenario import Scenario
from spcp.project.uncertain.chances import chances_to_plan_with, unknown_chances
from spcp.project.uncertain.disasters import footprint
from spcp.project.uncertain.records import Footprint, ListedDisasters, Sampling, Uncertainty, known_chances
from spcp.solve import solve
from spcp.uncertain.approximation import Settings, approximate, solve_baseline
from spcp.uncertain.samples import AT_RISK
from spcp.uncertain.solution import Ending, ProbabilisticSolution


def plan_for_chances(inputs: Inputs, settings: Settings, watch: Watch = UNWATCHED) -> Scenario:
    """The method and time limit are those of `inputs`. Each update's `partial` is the solution so far."""
    chances = chances_to_plan_with(inputs.sites)
    inputs = inputs.prepared(watch)
    settings = replace(settings, method=inputs.method, options=inputs.options, time_limit=inputs.time_limit)

    def report(found: ProbabilisticSolution) -> None:
        done = len(found.trace)
        stage = (
            "Trying swaps" if found.status else f"Solving sample {done + 1} of {settings.max_samples} at most"
        )
        best = f"Best expected worst trip so far: {trip(found.objective, inputs.travel.unit)}"
        watch.report(Update(f"{stage}. {best}", partial=found))

    _begin(watch)
    found = approximate(inputs.problem, chances, settings, None, report, watch.should_stop)
    return sampled_scenario(inputs, settings, found)


def sampled_scenario(inputs: Inputs, settings: Settings, found: ProbabilisticSolution) -> Scenario:
    sampling = Sampling(
        settings.seed,
        settings.sample_size,
        found.status or Ending.CANCELLED,
        found.sampled_centers,
        tuple(sample.bound for sample in found.trace),
        tuple(sample.objective for sample in found.trace),
    )
    uncertainty = Uncertainty(found.baseline_centers, sampling)
    return _scenario("uncertain demand", inputs, found.centers, found.seconds, uncertainty)


def plan_for_disasters(
    inputs: Inputs,
    footprints: tuple[Footprint, ...],
    watch: Watch = UNWATCHED,
    gap: float = 0.0,
    seed: int = 0,
) -> Scenario:
    """Each disaster is a stratum that weighs its probability, so the objective is the expected worst trip."""
    inputs = inputs.prepared(watch)
    strata, weights = (
        {hit.name: hit.sites for hit in footprints},
        {hit.name: hit.probability for hit in footprints},
    )
    problem = replace(inputs.problem, strata=strata, weights=weights)

    def report(progress: Progress) -> None:
        best = f". Best expected worst trip so far: {trip(progress.objective, problem.unit)}"
        watch.report(Update(progress.stage + (best if progress.centers else "")))

    _begin(watch)
    started = time.monotonic()
    at_risk = np.isin(np.arange(problem.site_count), problem.demand)
    baseline = solve_baseline(problem, at_risk, inputs.time_limit, watch.should_stop)
    left = inputs.time_limit and max(0.0, inputs.time_limit - baseline.seconds)
    solution = solve(
        problem, inputs.method, left, gap, seed, report, should_stop=watch.should_stop, options=inputs.options
    )
    # A search that was cut short may not have caught up with the baseline.
    best = min(solution.evaluation, evaluate(problem, baseline.centers), key=lambda plan: plan.objective)
    disasters = ListedDisasters(footprints, solution.status, min(solution.bound, best.objective))
    uncertainty = Uncertainty(baseline.centers, disasters=disasters)
    purpose = counted(len(footprints), "disaster")
    return _scenario(purpose, inputs, best.centers, time.monotonic() - started, uncertainty)


def baseline_scenario(scenario: Scenario) -> Scenario:
    """The plan that ignores the chances, as a scenario of its own."""
    if scenario.uncertainty is None:
        raise ValueError("This plan was not made for uncertain demand.")
    inputs, centers = scenario.inputs, scenario.uncertainty.baseline_centers
    note = (
        f"These centers treat every site at risk in '{scenario.name}' as certain to need help. Their "
        f"expected worst trip there is {trip(scenario.worst_trip(centers).mean, inputs.travel.unit)}."
    )
    return Scenario(f"{counted(inputs.p, 'center')} ignoring the chances", inputs, centers, note=note)


def changes_since(scenario: Scenario, project: Project) -> list[str]:
    """What a plan for uncertain demand depends on and the project has since changed."""
    then, now = scenario.inputs, project.inputs
    changed = {
        "the sites": not same(_places(then.sites), _places(now.sites)),
        "the travel": not same(then.travel, now.travel),
        "the number of centers": then.p != now.p,
    }
    if scenario.uncertainty and (listed := scenario.uncertainty.disasters):
        changed["the disasters"] = not same(listed.footprints, _current_footprints(project))
    else:
        alike = same(known_chances(then.sites), known_chances(now.sites))
        changed["the chances"] = not alike or bool(unknown_chances(now.sites).any())
    return [what for what, differs in changed.items() if differs]


def _begin(watch: Watch) -> None:
    announce_solver(watch)
    watch.report(Update("Finding the plan that ignores the chances"))


def _places(sites: Sites) -> tuple[object, ...]:
    return sites.lat, sites.lon, sites.ids, sites.status


def _current_footprints(project: Project) -> tuple[Footprint, ...]:
    try:
        return tuple(footprint(project, disaster) for disaster in project.disasters)
    except InputError:
        return ()


def _scenario(
    purpose: str, inputs: Inputs, centers: tuple[int, ...], seconds: float, uncertainty: Uncertainty
) -> Scenario:
    inputs = _serving(inputs, uncertainty.at_risk(inputs.sites))
    name = f"{counted(inputs.p, 'center')} for {purpose}"
    return Scenario(name, inputs, centers, seconds=seconds, uncertainty=uncertainty)


def _serving(inputs: Inputs, at_risk: Mask) -> Inputs:
    """Maps, tables and exports show the sites in some stratum, so every site at risk must be in one."""
    sites = inputs.sites
    if sites.served[at_risk].all():
        return inputs
    name = unused_name(AT_RISK, list(sites.strata))
    return replace(
        inputs,
        sites=replace(sites, strata={**sites.strata, name: at_risk}),
        weights={**inputs.weights, name: 0.0},
    )
