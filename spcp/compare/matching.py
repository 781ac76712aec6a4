"""Which site of one scenario is which site of another."""

import numpy as np

from spcp.model import Sites
from spcp.model.arrays import Indices, Mask

# About a metre: more than a position loses in an export, less than anyone moves a site by.
_SAME_PLACE_DEGREES = 1e-5


def matching_rows(sites: Sites, other: Sites) -> Indices:
    """For each site, its row in `other`; -1 where its ID is missing there or stands for another place."""
    rows = _rows_by_id(sites, other)
    return np.where(_moved(sites, other, rows), -1, rows)


def moved_sites(sites: Sites, other: Sites) -> Mask:
    """The sites whose ID has another position in `other`."""
    return _moved(sites, other, _rows_by_id(sites, other))


def _rows_by_id(sites: Sites, other: Sites) -> Indices:
    if sites.ids == other.ids:
        return np.arange(len(sites))
    rows = {site_id: row for row, site_id in enumerate(other.ids)}
    return np.array([rows.get(site_id, -1) for site_id in sites.ids], dtype=np.intp)


def _moved(sites: Sites, other: Sites, rows: Indices) -> Mask:
    north = np.abs(sites.lat - other.lat[rows])
    east = np.abs((sites.lon - other.lon[rows] + 180) % 360 - 180)
    # An unknown position compares false, so it is no evidence of a move.
    return (rows >= 0) & (np.maximum(north, east) > _SAME_PLACE_DEGREES)
