"""Bringing a matrix and the sites together, by ID alone."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spcp.model import InputError, Sites, SiteStatus
from spcp.text import Joined, Message, Names, msg, plural
from spcp.travel.matrix import TravelMatrix, named

TO_SERVE = "Sites to serve"


@dataclass(frozen=True)
class Match:
    """Sites that the matrix can be used with, and all that was changed or left unused to get them."""

    sites: Sites
    warnings: list[Message]


def oriented(matrix: TravelMatrix, sites: Sites) -> TravelMatrix:
    """Origins are sites, unless only the destinations can be. With no sites, the longer list is."""
    matrix = replace(matrix, from_centers=False)
    if not len(sites):
        return matrix.turned() if len(matrix.destinations) > len(matrix.origins) else matrix
    lacking = matrix.lacking(sites)[0]
    missing, missing_if_turned = lacking.sum(), matrix.turned().lacking(sites)[0].sum()
    # A square matrix with a row mistyped or left out is faulty, and must not be turned for that.
    lopsided = len(matrix.destinations) >= 2 * len(matrix.origins) or missing == sites.served.sum()
    if missing <= missing_if_turned or not lopsided:
        return matrix
    # Origins that are the sites' IDs in another spelling are still the sites, and `match` says so.
    misspelt = _misspelt([sites.ids[row] for row in np.flatnonzero(lacking)], matrix.origins)
    return matrix if misspelt else matrix.turned()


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
        fault = msg(
            "{file} has no trips for {sites}.",
            file=matrix.file_name,
            sites=named(sites, unserved if unserved.any() else unreached),
        )
        unknown = msg("It has IDs that no site has: {ids}.", ids=Names(strangers)) if strangers else None
        raise InputError(Joined(fault, unknown, misspelt or _mend(matrix, sites)))
    if (existing := unreached & sites.having(SiteStatus.EXISTING)).any():
        raise InputError(
            msg(
                "{file} has no trips for the existing center at {sites}. Add them to the matrix under the "
                "same ID.",
                file=matrix.file_name,
                sites=named(sites, existing),
            )
        )

    warnings = []
    if unreached.any():
        warnings.append(
            plural(
                "The matrix has no trips for a center at {count} site, so centers are forbidden there: "
                "{sites}.",
                "The matrix has no trips for a center at {count} sites, so centers are forbidden there: "
                "{sites}.",
                int(unreached.sum()),
                sites=named(sites, unreached),
            )
        )
        status = [
            SiteStatus.FORBIDDEN if out else was for out, was in zip(unreached, sites.status, strict=True)
        ]
        sites = replace(sites, status=tuple(status))
    served = set(matrix.site_ids)
    added = [each for each in matrix.center_ids if each not in known and each not in served]
    if added and SiteStatus.CANDIDATE not in sites.status:
        warnings.append(
            msg("Added from the matrix as candidates, with no position: {ids}.", ids=Names(added))
        )
        sites = _with_candidates(sites, added)
        strangers = [each for each in strangers if each in served]
    if strangers:
        warnings.append(
            msg("In the matrix but not among the sites, so not used: {ids}.", ids=Names(strangers))
        )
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
    return replace(sites, strata=sites.strata or {TO_SERVE: sites.served}).joined(candidates.as_candidates())


def _misspelt(lacking: Sequence[str], strangers: Sequence[str]) -> Message | None:
    """IDs that are alike are pointed out and never matched: '2' may be a row number, and '002' a code."""
    loose = {_loosely(each): each for each in strangers}
    for own in lacking:
        if (other := loose.get(_loosely(own))) is not None:
            return msg(
                "The matrix has '{theirs}' where the sites have '{own}'. Make the IDs the same: a "
                "spreadsheet keeps leading zeros only in cells formatted as text.",
                theirs=other,
                own=own,
            )
    return None


def _loosely(text: str) -> str:
    return re.sub(r"^x?0*(?=\d)|\.0+$|\s", "", text.casefold())


def _mend(matrix: TravelMatrix, sites: Sites) -> Message:
    if not matrix.turned().lacking(sites)[0].any():
        return msg(
            "They are on the other side of the matrix: add them, or change its direction if it is wrong."
        )
    labels = set(matrix.site_ids)
    missing = np.flatnonzero(matrix.lacking(sites)[0])
    times = Counter(sites.names)
    if shared := {name: None for row in missing if (name := sites.names[row]) in labels and times[name] > 1}:
        return msg(
            "The matrix uses names, and more than one site is called {names}. Use IDs in the matrix.",
            names=Names(shared, quoted=True),
        )
    served = np.flatnonzero(sites.served)
    if all(sites.names[row] in labels for row in served):
        return msg("The matrix uses the sites' names. Load the sites again with that as their ID column.")
    for column, cells in sites.extra.items():
        if all(cells[row] in labels for row in served):
            return msg(
                "The matrix uses the sites' column '{column}'. Load the sites again with that as their ID "
                "column.",
                column=column,
            )
    return msg("Use the same IDs in both files, or take those sites out of their strata.")
