"""A scenario as small tables of text, for the screen, the command line and the briefing."""

import numpy as np

from spcp.model import evaluate
from spcp.model.errors import counted
from spcp.project.phrases import best_alone, percent, score, trip
from spcp.project.scenario import Scenario


def stratum_rows(scenario: Scenario) -> list[dict[str, str]]:
    plan, sites = scenario.evaluation, scenario.inputs.sites
    problem = plan.problem
    rows = []
    for name, mask in problem.strata.items():
        row = {"Stratum": name, "Weight": f"{problem.weights[name]:g}", "Sites": f"{mask.sum():,}"}
        figures = ["no sites", "", "", ""]
        if mask.any():
            figures = [
                trip(plan.radii[name], problem.unit),
                sites.labels[plan.worst_sites[name]],
                best_alone(scenario.alone.get(name), problem.unit),
                trip(plan.average_trip(name), problem.unit),
            ]
        row |= zip(["Worst trip (radius)", "From", "Best alone", "Average trip"], figures, strict=True)
        if not scenario.alone:
            del row["Best alone"]
        rows.append(row)
    return rows


def center_rows(scenario: Scenario) -> list[dict[str, str]]:
    plan, sites = scenario.evaluation, scenario.inputs.sites
    rows = []
    for center in plan.open_centers:
        served = sites.served & (plan.assignments == center)
        row = {
            "ID": sites.ids[center],
            "Center": sites.names[center],
            "Status": "new" if center in plan.centers else "existing",
            "Sites served": f"{served.sum():,}",
        }
        if sites.population is not None:
            row["People served"] = f"{np.nansum(sites.population[served]):,.0f}"
        row["Longest trip"] = trip(plan.trips[served].max(), plan.problem.unit) if served.any() else ""
        rows.append(row)
    return rows


def uncertainty_rows(scenario: Scenario, *, swaps: bool = True) -> list[dict[str, str]]:
    """A plan for uncertain demand beside the one that ignores the chances. Other plans have no rows."""
    if (uncertainty := scenario.uncertainty) is None:
        return []
    plans = {"This plan": scenario.worst_trip()}
    if swaps and uncertainty.sampling and uncertainty.sampling.bounds:
        plans["Best sampled plan, before swaps"] = scenario.worst_trip(
            uncertainty.sampling.centers_before_swaps
        )
    plans["Plan that ignores the chances"] = scenario.worst_trip(uncertainty.baseline_centers)
    unit = scenario.inputs.travel.unit
    return [
        {
            "Plan": name,
            "Expected worst trip": score(worst.mean, unit),
            "9 times in 10, at most": trip(worst.at_most(0.9), unit),
            "At the very worst": trip(worst.longest, unit),
        }
        for name, worst in plans.items()
    ]


def disaster_rows(scenario: Scenario) -> list[dict[str, str]]:
    """The worst trip in each listed disaster; no rows for any other plan."""
    if not scenario.uncertainty or not scenario.uncertainty.disasters:
        return []
    plan = scenario.evaluation
    baseline, unit = evaluate(plan.problem, scenario.uncertainty.baseline_centers), plan.problem.unit
    return [
        {
            "Disaster": hit.name,
            "Probability": percent(hit.probability),
            "Sites": f"{hit.sites.sum():,}",
            "Worst trip": trip(plan.trips[hit.sites].max(initial=0), unit),
            "Ignoring the chances": trip(baseline.trips[hit.sites].max(initial=0), unit),
        }
        for hit in scenario.uncertainty.disasters.footprints
    ]


def caveats(scenario: Scenario) -> list[str]:
    """Who is missing from the figures."""
    sites = scenario.inputs.sites
    lines = []
    if sites.left_out:
        lines.append(f"Left out of this plan: {counted(len(sites.left_out), 'row')} of the file.")
    if unserved := int((~sites.served).sum()):
        lines.append(f"In no stratum, so not served: {counted(unserved, 'site')}.")
    if sites.population is not None and (unknown := int(np.isnan(sites.population[sites.served]).sum())):
        lines.append(f"No population, so not counted in averages or people: {counted(unknown, 'site')}.")
    return lines + scenario.inputs.travel.caveats(sites)
