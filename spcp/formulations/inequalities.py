"""Valid inequalities for F5: every plan meets them, but some fractional solutions do not."""

from spcp.formulations import counts
from spcp.formulations.common import stepped_radius
from spcp.formulations.f5 import equal_links
from spcp.formulations.notation import Notation, Stratum
from spcp.formulations.options import INEQUALITIES
from spcp.formulations.parts import Expression, Model, Rows, family, total


@family(
    INEQUALITIES["nearest-center"],
    r"z_{ir} + y_j \le 1 \qquad \forall i,\ r \ge 1,\ d_{ij} = D_{i,r-1}",
    counts.nearest_center,
)
def nearest_center(m: Model, n: Notation) -> Rows:
    for site in n.sites:
        for j, trip in zip(site.closer_than(site.levels[-1]), site.trips, strict=False):
            yield m.z[site.i, site.level_from(trip) + 1] + m.y[j] <= 1


@family(
    INEQUALITIES["nested-radii"],
    r"L_{a,f_a} + \sum_{k > f_a} (L_{ak} - L_{a,k-1})\, u_{ak} \le"
    r" L_{b,f_b} + \sum_{k > f_b} (L_{bk} - L_{b,k-1})\, u_{bk} \qquad N_a \subseteq N_b",
    counts.nested_sums,
)
def nested_radii(m: Model, n: Notation) -> Rows:
    for inner, outer in n.nested:
        if inner.steps:
            yield stepped_radius(m, inner) <= stepped_radius(m, outer)


@family(
    INEQUALITIES["nested-levels"],
    r"u_{ak} \le u_{bh} \qquad N_a \subseteq N_b,\ L_{ak} = L_{bh}",
    counts.nested_levels,
)
def nested_levels(m: Model, n: Notation) -> Rows:
    for inner, outer in n.nested:
        for k in inner.steps:
            if (h := outer.level_of(inner.levels[k])) > outer.floor:
                yield m.u[inner.s, k] <= m.u[outer.s, h]


def _levels_reached(m: Model, stratum: Stratum) -> Expression:
    return stratum.floor + total(m.u[stratum.s, k] for k in stratum.steps)


@family(
    INEQUALITIES["nested-counts"],
    r"f_a + \sum_{k > f_a} u_{ak} \le f_b + \sum_{k > f_b} u_{bk} \qquad N_a \subseteq N_b",
    counts.nested_sums,
)
def nested_counts(m: Model, n: Notation) -> Rows:
    for inner, outer in n.nested:
        if inner.steps:
            yield _levels_reached(m, inner) <= _levels_reached(m, outer)


@family(
    INEQUALITIES["ordered-site-levels"],
    r"z_{ir} \le z_{i,r-1} \qquad \forall i,\ r \ge 2",
    counts.ordered_site_levels,
)
def ordered_site_levels(m: Model, n: Notation) -> Rows:
    for site in n.sites:
        for r in site.steps[1:]:
            yield m.z[site.i, r] <= m.z[site.i, r - 1]


FAMILIES = {
    "nearest-center": nearest_center,
    "nested-radii": nested_radii,
    "nested-levels": nested_levels,
    "nested-counts": nested_counts,
    "ordered-site-levels": ordered_site_levels,
    "site-stratum-links": equal_links,
}
