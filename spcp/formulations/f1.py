"""F1: each site is assigned to a center."""

from spcp.formulations import counts
from spcp.formulations.common import p_centers, theta, weighted_radii, y
from spcp.formulations.notation import Notation
from spcp.formulations.parts import Formulation, Model, Plan, Rows, Values, family, total, variables


@variables("site i goes to candidate j, which it can reach", "x_{ij}", lambda n: int(n.reach.sum()))
def x(n: Notation, plan: Plan) -> Values:
    for site in n.sites:
        center, _ = site.center_in(plan)
        yield from (((site.i, j), j == center) for j in site.candidates)


@family("Each site goes to one place.", r"\sum_j x_{ij} = 1 \qquad \forall i", counts.one_center)
def one_center(m: Model, n: Notation) -> Rows:
    for site in n.sites:
        yield total(m.x[site.i, j] for j in site.candidates) == 1


@family("A site goes only to an open center.", r"x_{ij} \le y_j \qquad \forall i, j", counts.open_center)
def open_center(m: Model, n: Notation) -> Rows:
    for site in n.sites:
        for j in site.candidates:
            yield m.x[site.i, j] <= m.y[j]


@family(
    "A radius is at least the trip of each site in the stratum.",
    r"\theta_s \ge \sum_j d_{ij}\, x_{ij} \qquad \forall s,\ i \in N_s",
    counts.assigned_trip,
)
def assigned_trip(m: Model, n: Notation) -> Rows:
    for stratum in n.strata:
        for site in stratum.sites:
            trips = zip(site.candidates, site.trips, strict=True)
            yield m.theta[stratum.s] >= total(trip * m.x[site.i, j] for j, trip in trips if trip)


F1 = Formulation((y, x, theta), weighted_radii, (p_centers, one_center, open_center, assigned_trip))
