"""The variables, objectives and constraints that several formulations share."""

from spcp.formulations import counts
from spcp.formulations.notation import Notation, Site, Stratum
from spcp.formulations.parts import Expression, Model, Plan, Rows, Values, family, objective, total, variables


def radius_in(plan: Plan, stratum: Stratum) -> float:
    return max(site.center_in(plan)[1] for site in stratum.sites)


def centers_closer(m: Model, site: Site, trip: float) -> Expression:
    return total(m.y[j] for j in site.closer_than(trip))


def stepped_radius(m: Model, stratum: Stratum) -> Expression:
    levels = stratum.levels.tolist()
    steps = total((levels[k] - levels[k - 1]) * m.u[stratum.s, k] for k in stratum.steps)
    return stratum.least_radius + steps


@variables("a new center opens at candidate j", "y_j", lambda n: len(n.candidates))
def y(n: Notation, plan: Plan) -> Values:
    return ((j, j in plan) for j in n.candidates)


@variables("the radius of stratum s", r"\theta_s", lambda n: len(n.strata), domain="NonNegativeReals")
def theta(n: Notation, plan: Plan) -> Values:
    return ((stratum.s, radius_in(plan, stratum)) for stratum in n.strata)


@variables(
    "the radius of stratum s reaches its level k",
    "u_{sk}",
    lambda n: sum(len(stratum.steps) for stratum in n.strata),
    count_unfixed=lambda n: sum(stratum.unfixed_steps for stratum in n.strata),
)
def u(n: Notation, plan: Plan) -> Values:
    for stratum in n.strata:
        reached = stratum.level_of(radius_in(plan, stratum))
        yield from (((stratum.s, k), k <= reached) for k in stratum.steps)


@variables(
    "the trip of site i reaches its level r",
    "z_{ir}",
    lambda n: int(n.is_step.sum()),
    count_unfixed=lambda n: n.unfixed_steps,
)
def z(n: Notation, plan: Plan) -> Values:
    for site in n.sites:
        reached = site.level_from(site.center_in(plan)[1])
        yield from (((site.i, r), r <= reached) for r in site.steps)


@objective(r"\sum_s w_s \theta_s")
def weighted_radii(m: Model, n: Notation) -> Expression:
    return total(stratum.weight * m.theta[stratum.s] for stratum in n.strata)


@objective(r"\sum_s w_s \Big( L_{s,f_s} + \sum_{k > f_s} (L_{sk} - L_{s,k-1})\, u_{sk} \Big)")
def weighted_steps(m: Model, n: Notation) -> Expression:
    return sum(stratum.weight * stepped_radius(m, stratum) for stratum in n.strata)


@family("Exactly p new centers open.", r"\sum_j y_j = p", counts.p_centers)
def p_centers(m: Model, n: Notation) -> Rows:
    yield total(m.y[j] for j in n.candidates) == n.p


@family(
    "A site that cannot reach every candidate reaches an open one.",
    r"\sum_{j:\, d_{ij} < \infty} y_j \ge 1 \qquad \forall i",
    counts.within_reach,
)
def within_reach(m: Model, n: Notation) -> Rows:
    for site in n.sites:
        if len(site.candidates) < len(n.candidates):
            yield total(m.y[j] for j in site.candidates) >= 1


@family(
    "A site's trip reaches a level unless a center is closer.",
    r"z_{ir} + \sum_{j:\, d_{ij} < D_{ir}} y_j \ge 1 \qquad \forall i,\ r \ge 1",
    counts.site_covered,
)
def site_covered(m: Model, n: Notation) -> Rows:
    for site in n.sites:
        for r in site.steps:
            yield m.z[site.i, r] + centers_closer(m, site, site.levels[r]) >= 1


@family(
    "A radius reaches a level only if it reaches the one before.",
    r"u_{sk} \le u_{s,k-1} \qquad \forall s,\ k > f_s + 1",
    counts.ordered_stratum_levels,
)
def ordered_stratum_levels(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        for k in stratum.steps[1:]:
            yield m.u[stratum.s, k] <= m.u[stratum.s, k - 1]
