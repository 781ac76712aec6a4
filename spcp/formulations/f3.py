"""F3: each stratum's radius climbs its levels step by step."""

from spcp.formulations import counts
from spcp.formulations.common import (
    centers_closer,
    ordered_stratum_levels,
    p_centers,
    u,
    weighted_steps,
    within_reach,
    y,
)
from spcp.formulations.notation import Notation
from spcp.formulations.parts import Formulation, Model, Rows, family


@family(
    "A radius reaches a level unless each site has a center that is closer.",
    r"u_{sk} + \sum_{j:\, d_{ij} < L_{sk}} y_j \ge 1 \qquad \forall s,\ i \in N_s,\ k > f_s",
    counts.covered_at_every_level,
)
def covered_at_every_level(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        for site in stratum.sites:
            for k in stratum.steps:
                yield m.u[stratum.s, k] + centers_closer(m, site, stratum.levels[k]) >= 1


@family(
    "A radius reaches a site's level unless the site has a center that is closer.",
    r"u_{sk} + \sum_{j:\, d_{ij} < D_{ir}} y_j \ge 1 \qquad \forall s,\ i \in N_s,\ L_{sk} = D_{ir}",
    counts.covered_at_site_level,
)
def covered_at_site_level(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        for site, r, k in stratum.links():
            yield m.u[stratum.s, k] + centers_closer(m, site, site.levels[r]) >= 1


F3 = Formulation((y, u), weighted_steps, (p_centers, within_reach, covered_at_every_level))
F3_REDUCED = Formulation(
    (y, u), weighted_steps, (p_centers, within_reach, covered_at_site_level, ordered_stratum_levels)
)
