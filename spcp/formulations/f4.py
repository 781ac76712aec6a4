"""F4: each site's trip climbs its levels step by step."""

from spcp.formulations import counts
from spcp.formulations.common import p_centers, site_covered, theta, weighted_radii, within_reach, y, z
from spcp.formulations.notation import Notation
from spcp.formulations.parts import Formulation, Model, Rows, family, total


@family(
    "A radius is at least the trip of each site to its nearest candidate.",
    r"\theta_s \ge L_{s,f_s} \qquad \forall s",
    counts.radius_over_nearest,
)
def radius_over_nearest(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        if stratum.least_radius > 0:
            yield m.theta[stratum.s] >= stratum.least_radius


@family(
    "A radius is at least each level that a site of the stratum reaches.",
    r"\theta_s \ge D_{ir}\, z_{ir} \qquad \forall s,\ i \in N_s,\ r \ge 1",
    counts.radius_over_level,
)
def radius_over_level(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        for site in stratum.sites:
            for r in site.steps:
                yield m.theta[stratum.s] >= site.levels[r] * m.z[site.i, r]


@family(
    "A radius is at least the steps of each site in the stratum, added up.",
    r"\theta_s \ge D_{i0} + \sum_{r \ge 1} (D_{ir} - D_{i,r-1})\, z_{ir} \qquad \forall s,\ i \in N_s",
    counts.radius_over_steps,
)
def radius_over_steps(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        for site in stratum.sites:
            steps = total((site.levels[r] - site.levels[r - 1]) * m.z[site.i, r] for r in site.steps)
            yield m.theta[stratum.s] >= site.levels[0] + steps


F4 = Formulation(
    (y, z, theta),
    weighted_radii,
    (p_centers, within_reach, site_covered, radius_over_nearest, radius_over_level),
)
F4_TELESCOPIC = Formulation(
    (y, z, theta), weighted_radii, (p_centers, within_reach, site_covered, radius_over_steps)
)
