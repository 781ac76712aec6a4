"""F5: trips and radii both climb step by step. The variants differ in how they link the two."""

from collections import defaultdict

from spcp.formulations import counts
from spcp.formulations.common import (
    ordered_stratum_levels,
    p_centers,
    site_covered,
    u,
    weighted_steps,
    within_reach,
    y,
    z,
)
from spcp.formulations.notation import Notation, Stratum
from spcp.formulations.parts import Expression, Family, Formulation, Model, Rows, family, total


def _sites_reaching(m: Model, stratum: Stratum, k: int) -> list[Expression]:
    """For each site that can travel as far as the stratum's level k, the variable that says it does."""
    level = float(stratum.levels[k])
    return [m.z[site.i, site.level_from(level)] for site in stratum.sites if site.levels[-1] >= level]


@family(
    "A radius reaches each level that a site of the stratum reaches.",
    r"u_{sk} \ge z_{ir} \qquad \forall s,\ i \in N_s,\ L_{sk} = D_{ir}",
    counts.equal_links,
)
def equal_links(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        for site, r, k in stratum.links():
            yield m.u[stratum.s, k] >= m.z[site.i, r]


@family(
    "A radius reaches a level if a site of the stratum travels that far or farther.",
    r"u_{sk} \ge z_{i,\,r(i,s,k)} \qquad \forall s,\ i \in N_s,\ k > f_s",
    counts.all_links,
)
def all_links(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        for k in stratum.steps:
            for reaches in _sites_reaching(m, stratum, k):
                yield m.u[stratum.s, k] >= reaches


@family(
    "A radius reaches a level if any of the sites that share this level reaches it.",
    r"|T_{sk}|\, u_{sk} \ge \sum_{(i,r) \in T_{sk}} z_{ir} \qquad \forall s,\ k > f_s,"
    r"\quad T_{sk} = \{(i,r) : i \in N_s,\ D_{ir} = L_{sk}\}",
    counts.tied_links,
)
def tied_links(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        tied = defaultdict(list)
        for site, r, k in stratum.links():
            tied[k].append(m.z[site.i, r])
        for k, reaching in tied.items():
            yield len(reaching) * m.u[stratum.s, k] >= total(reaching)


@family(
    "A radius reaches a level if any site of the stratum travels that far or farther.",
    r"|N_s|\, u_{sk} \ge \sum_{i \in N_s} z_{i,\,r(i,s,k)} \qquad \forall s,\ k > f_s",
    counts.aggregated_links,
)
def aggregated_links(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        for k in stratum.steps:
            yield len(stratum.sites) * m.u[stratum.s, k] >= total(_sites_reaching(m, stratum, k))


@family(
    "All the strata of a site reach each level that the site reaches.",
    r"\sum_{s:\, i \in N_s}\ \sum_{k:\, L_{sk} = D_{ir}} u_{sk} \ge |\{s : i \in N_s\}|\, z_{ir}"
    r" \qquad \forall i,\ r \ge 1",
    counts.links_by_site,
)
def links_by_site(m: Model, n: Notation) -> Rows:
    strata_of = defaultdict(list)
    for stratum in n.strata:
        for site in stratum.sites:
            strata_of[site].append(stratum)
    for site, strata in strata_of.items():
        for r in site.steps:
            level = site.levels[r]
            free = [m.u[each.s, each.level_of(level)] for each in strata if level > each.least_radius]
            if free:
                fixed_to_one = len(strata) - len(free)
                yield total(free) + fixed_to_one >= len(strata) * m.z[site.i, r]


def _linked_by(links: Family) -> Formulation:
    return Formulation(
        (y, z, u), weighted_steps, (p_centers, within_reach, site_covered, ordered_stratum_levels, links)
    )


F5 = _linked_by(equal_links)
F5_DISAGGREGATED = _linked_by(all_links)
F5_TIED = _linked_by(tied_links)
F5_AGGREGATED = _linked_by(aggregated_links)
F5_BY_SITE = _linked_by(links_by_site)
