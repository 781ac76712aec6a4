"""Bringing a matrix and the sites together, by ID alone."""

import re
from dataclasses import dataclass, replace

import numpy as np

from spcp.model import InputError, Sites, SiteStatus
from spcp.model.errors import counted, listed
from spcp.travel.matrix import TravelMatrix, named

TO_SERVE = "Sites to serve"


@dataclass(frozen=True)
class Match:
    """Sites that the matrix can be used with, and all that was changed or left unused to get them."""

    sites: Sites
    warnings: list[str]


def oriented(matrix: TravelMatrix, sites: Sites) -> TravelMatrix:
    """Origins are sites, unless only the destinations can be. With no sites, the longer list is."""
    matrix = replace(matrix, from_centers=False)
    if not len(sites):
        return matrix.turned() if len(matrix.destinations) > len(matrix.origins) else matrix
    missing, missing_if_turned = (each.lacking(sites)[0].sum() for each in (matrix, matrix.turned()))
    # A square matrix with a row mistyped or left out is faulty, and must not be turned for that.
    lopsided = len(matrix.destinations) >= 2 * len(matrix.origins) or missing == sites.served.sum()
    return matrix.turned() if missing > missing_if_turned and lopsided else matrix


def match(matrix: TravelMatrix, sites: Sites) -> Match:
    """A site that the matrix has no center at becomes forbidden. A site to serve must be in it."""
    if not len(sites):
        return Match(_sites_of(matrix), [])
    unserved, unreached = matrix.lacking(sites)
    known = set(sites.ids)
    strangers = [each for each in dict.fromkeys(matrix.site_ids + matrix.center_ids) if each not in known]
    lacking = [sites.ids[row] for row in np.flatnonzero(unserved | unreached)]
    misspelt = _misspelt(lacking, strangers)
    if unserved.any() or misspelt:
        unknown = f" It has IDs that no site has: {listed(strangers)}." if strangers else ""
        raise InputError(
            f"{matrix.file_name} has no trips for {named(sites, unserved if unserved.any() else unreached)}."
            f"{unknown} {misspelt or _mend(matrix, sites)}"
        )
    if (existing := unreached & sites.having(SiteStatus.EXISTING)).any():
        raise InputError(
            f"{matrix.file_name} has no trips for the existing center at {named(sites, existing)}. "
            "Add them to the matrix under the same ID."
        )

    warnings = []
    if unreached.any():
        warnings.append(
            f"The matrix has no trips for a center at {counted(int(unreached.sum()), 'site')}, so centers "
            f"are forbidden there: {named(sites, unreached)}."
        )
        status = [
            SiteStatus.FORBIDDEN if out else was for out, was in zip(unreached, sites.status, strict=True)
        ]
        sites = replace(sites, status=tuple(status))
    served = set(matrix.site_ids)
    added = [each for each in matrix.center_ids if each not in known and each not in served]
    if added and SiteStatus.CANDIDATE not in sites.status:
        warnings.append(f"Added from the matrix as candidates, with no position: {listed(added)}.")
        sites = _with_candidates(sites, added)
        strangers = [each for each in strangers if each in served]
    if strangers:
        warnings.append(f"In the matrix but not among the sites, so not used: {listed(strangers)}.")
    return Match(sites, warnings)


def _sites_of(matrix: TravelMatrix) -> Sites:
    ids, centers = matrix.site_ids, set(matrix.center_ids)
    status = tuple(SiteStatus.CANDIDATE if each in centers else SiteStatus.FORBIDDEN for each in ids)
    nowhere = np.full(len(ids), np.nan)
    served = set(ids)
    added = [each for each in matrix.center_ids if each not in served]
    return _with_candidates(Sites(ids, ids, nowhere, nowhere, status), added)


def _with_candidates(sites: Sites, ids: list[str]) -> Sites:
    if not ids:
        return sites
    nowhere = np.full(len(ids), np.nan)
    candidates = Sites(tuple(ids), tuple(ids), nowhere, nowhere, (SiteStatus.CANDIDATE,) * len(ids))
    return replace(sites, strata=sites.strata or {TO_SERVE: sites.served}).joined(candidates)


def _misspelt(lacking: list[str], strangers: list[str]) -> str:
    """IDs that are alike are pointed out and never matched: '2' may be a row number, and '002' a code."""
    loose = {_loosely(each): each for each in strangers}
    for own in lacking:
        if (other := loose.get(_loosely(own))) is not None:
            return (
                f"The matrix has '{other}' where the sites have '{own}'. Make the IDs the same: a "
                "spreadsheet keeps leading zeros only in cells formatted as text."
            )
    return ""


def _loosely(text: str) -> str:
    return re.sub(r"^x?0*(?=\d)|\.0+$|\s", "", text.casefold())


def _mend(matrix: TravelMatrix, sites: Sites) -> str:
    if not matrix.turned().lacking(sites)[0].any():
        return "They are on the other side of the matrix: add them, or change its direction if it is wrong."
    listed_ids = set(matrix.site_ids)
    for column, cells in {"names": sites.names, **sites.extra}.items():
        if all(cells[row] in listed_ids for row in np.flatnonzero(sites.served)):
            what = "names" if cells is sites.names else f"column '{column}'"
            return f"The matrix uses the sites' {what}. Load the sites again with that as their ID column."
    return "Use the same IDs in both files, or take those sites out of their strata."
