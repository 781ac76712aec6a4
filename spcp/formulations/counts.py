"""The rows and non-zeros of each family of constraints, from arrays alone."""

from collections.abc import Callable, Iterable

import numpy as np

from spcp.formulations.notation import Notation, Stratum
from spcp.model.arrays import Floats, Indices, Mask

Count = tuple[int, int]


def _add(counts: Iterable[Count]) -> Count:
    pairs = [(int(rows), int(nonzeros)) for rows, nonzeros in counts]
    return sum(rows for rows, _ in pairs), sum(nonzeros for _, nonzeros in pairs)


def _by_stratum(count: Callable[[Notation, Stratum], Count]) -> Callable[[Notation], Count]:
    return lambda n: _add(count(n, stratum) for stratum in n.strata)


def _pairs(rows: int | np.integer) -> Count:
    return int(rows), 2 * int(rows)


def _linked(n: Notation, stratum: Stratum) -> Mask:
    return n.is_step[stratum.members] & (n.ordered[stratum.members] > stratum.least_radius)


def _closer(marks: Mask) -> int:
    """The candidates that are closer than the marked levels, added up."""
    return int(marks.sum(axis=0) @ np.arange(marks.shape[1]))


def _closer_than_each(n: Notation, stratum: Stratum, levels: Floats) -> int:
    return int((len(levels) - levels.searchsorted(n.ordered[stratum.members], side="right")).sum())


def _step_lengths(stratum: Stratum) -> Floats:
    return stratum.levels[stratum.floor + 1 : stratum.top + 1]


def _within_longest(n: Notation, stratum: Stratum) -> Indices:
    return _step_lengths(stratum).searchsorted(n.longest[stratum.members], side="right")


def p_centers(n: Notation) -> Count:
    return 1, len(n.candidates)


def within_reach(n: Notation) -> Count:
    limited = n.reach[n.reach < len(n.candidates)]
    return len(limited), int(limited.sum())


def one_center(n: Notation) -> Count:
    return len(n.reach), int(n.reach.sum())


def open_center(n: Notation) -> Count:
    return _pairs(n.reach.sum())


@_by_stratum
def assigned_trip(n: Notation, stratum: Stratum) -> Count:
    trips = n.ordered[stratum.members]
    return len(trips), len(trips) + int(((trips > 0) & np.isfinite(trips)).sum())


def one_of_all_levels(n: Notation) -> Count:
    return len(n.strata), len(n.strata) * len(n.levels)


@_by_stratum
def one_of_own_levels(n: Notation, stratum: Stratum) -> Count:
    return 1, len(stratum.steps) + 1


@_by_stratum
def shorter_than_every_level(n: Notation, stratum: Stratum) -> Count:
    rows = len(stratum.members) * (len(n.levels) - 1)
    return rows, rows * len(n.levels) // 2 + _closer_than_each(n, stratum, n.levels[1:])


@_by_stratum
def shorter_than_site_level(n: Notation, stratum: Stratum) -> Count:
    linked = _linked(n, stratum)
    below = stratum.levels.searchsorted(n.ordered[stratum.members][linked]) - stratum.floor
    return len(below), int(below.sum()) + _closer(linked)


@_by_stratum
def covered_at_every_level(n: Notation, stratum: Stratum) -> Count:
    rows = len(stratum.members) * len(stratum.steps)
    return rows, rows + _closer_than_each(n, stratum, _step_lengths(stratum))


@_by_stratum
def covered_at_site_level(n: Notation, stratum: Stratum) -> Count:
    linked = _linked(n, stratum)
    return int(linked.sum()), int(linked.sum()) + _closer(linked)


@_by_stratum
def ordered_stratum_levels(n: Notation, stratum: Stratum) -> Count:
    return _pairs(len(stratum.steps[1:]))


def site_covered(n: Notation) -> Count:
    return int(n.is_step.sum()), int(n.is_step.sum()) + _closer(n.is_step)


@_by_stratum
def radius_over_level(n: Notation, stratum: Stratum) -> Count:
    return _pairs(n.is_step[stratum.members].sum())


def radius_over_nearest(n: Notation) -> Count:
    rows = sum(stratum.least_radius > 0 for stratum in n.strata)
    return rows, rows


@_by_stratum
def radius_over_steps(n: Notation, stratum: Stratum) -> Count:
    return len(stratum.members), len(stratum.members) + int(n.is_step[stratum.members].sum())


@_by_stratum
def equal_links(n: Notation, stratum: Stratum) -> Count:
    return _pairs(_linked(n, stratum).sum())


@_by_stratum
def all_links(n: Notation, stratum: Stratum) -> Count:
    return _pairs(_within_longest(n, stratum).sum())


@_by_stratum
def tied_links(n: Notation, stratum: Stratum) -> Count:
    lengths = np.sort(n.ordered[stratum.members][_linked(n, stratum)])
    rows = int(np.count_nonzero(np.diff(lengths, prepend=-1.0)))
    return rows, rows + len(lengths)


@_by_stratum
def aggregated_links(n: Notation, stratum: Stratum) -> Count:
    return len(stratum.steps), len(stratum.steps) + int(_within_longest(n, stratum).sum())


def links_by_site(n: Notation) -> Count:
    links = np.zeros(n.is_step.shape, dtype=np.int32)
    for stratum in n.strata:
        links[stratum.members] += _linked(n, stratum)
    rows = int(np.count_nonzero(links))
    return rows, rows + int(links.sum())


def nearest_center(n: Notation) -> Count:
    return _pairs((n.ordered < n.longest[:, None]).sum())


def nested_sums(n: Notation) -> Count:
    return _add((1, len(inner.steps) + len(outer.steps)) for inner, outer in n.nested if inner.steps)


def nested_levels(n: Notation) -> Count:
    return _add(_pairs((_step_lengths(inner) > outer.least_radius).sum()) for inner, outer in n.nested)


def ordered_site_levels(n: Notation) -> Count:
    return _pairs(n.is_step.sum() - n.is_step.any(axis=1).sum())
