"""F2: each stratum picks one level as its radius. The paper calls these variables ū and ũ."""

from spcp.formulations import counts
from spcp.formulations.common import centers_closer, p_centers, radius_in, within_reach, y
from spcp.formulations.notation import Notation, Stratum
from spcp.formulations.parts import (
    Expression,
    Formulation,
    Model,
    Plan,
    Rows,
    Values,
    family,
    objective,
    total,
    variables,
)


@variables(
    "the radius of stratum s is level k of all sites", "v_{sk}", lambda n: len(n.strata) * len(n.levels)
)
def v(n: Notation, plan: Plan) -> Values:
    for stratum in n.strata:
        radius = radius_in(plan, stratum)
        yield from (((stratum.s, k), level == radius) for k, level in enumerate(n.levels.tolist()))


@objective(r"\sum_s w_s \sum_k L_k\, v_{sk}")
def weighted_levels(m: Model, n: Notation) -> Expression:
    levels = list(enumerate(n.levels.tolist()))
    return total(stratum.weight * level * m.v[stratum.s, k] for stratum in n.strata for k, level in levels)


@family("Each stratum has one radius.", r"\sum_k v_{sk} = 1 \qquad \forall s", counts.one_of_all_levels)
def one_of_all_levels(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        yield total(m.v[stratum.s, k] for k in range(len(n.levels))) == 1


@family(
    "A radius is shorter than a level only if each site has a center that is closer.",
    r"\sum_{h < k} v_{sh} \le \sum_{j:\, d_{ij} < L_k} y_j \qquad \forall s,\ i \in N_s,\ k \ge 1",
    counts.shorter_than_every_level,
)
def shorter_than_every_level(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        for k in range(1, len(n.levels)):
            shorter = total(m.v[stratum.s, h] for h in range(k))
            for site in stratum.sites:
                yield shorter <= centers_closer(m, site, n.levels[k])


F2 = Formulation(
    (y, v), weighted_levels, (p_centers, within_reach, one_of_all_levels, shorter_than_every_level)
)


def _own_levels(stratum: Stratum) -> range:
    return range(stratum.floor, stratum.top + 1)


@variables(
    "the radius of stratum s is its level k",
    "t_{sk}",
    lambda n: sum(len(_own_levels(stratum)) for stratum in n.strata),
)
def t(n: Notation, plan: Plan) -> Values:
    for stratum in n.strata:
        reached = stratum.level_of(radius_in(plan, stratum))
        yield from (((stratum.s, k), k == reached) for k in _own_levels(stratum))


@objective(r"\sum_s w_s \sum_{k \ge f_s} L_{sk}\, t_{sk}")
def weighted_own_levels(m: Model, n: Notation) -> Expression:
    return total(
        stratum.weight * float(stratum.levels[k]) * m.t[stratum.s, k]
        for stratum in n.strata
        for k in _own_levels(stratum)
    )


@family(
    "Each stratum has one radius.", r"\sum_{k \ge f_s} t_{sk} = 1 \qquad \forall s", counts.one_of_own_levels
)
def one_of_own_levels(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        yield total(m.t[stratum.s, k] for k in _own_levels(stratum)) == 1


@family(
    "A radius is shorter than a site's level only if the site has a center that is closer.",
    r"\sum_{k:\, L_{sk} < D_{ir}} t_{sk} \le \sum_{j:\, d_{ij} < D_{ir}} y_j"
    r" \qquad \forall s,\ i \in N_s,\ r \ge 1",
    counts.shorter_than_site_level,
)
def shorter_than_site_level(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        for site, r, k in stratum.links():
            shorter = total(m.t[stratum.s, h] for h in range(stratum.floor, k))
            yield shorter <= centers_closer(m, site, site.levels[r])


F2_REDUCED = Formulation(
    (y, t), weighted_own_levels, (p_centers, within_reach, one_of_own_levels, shorter_than_site_level)
)
