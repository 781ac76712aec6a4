"""Any source's trips as a wide matrix that can be read back."""

import csv
import io
import re

import numpy as np

from spcp.model import Sites, SiteStatus
from spcp.text import Joined
from spcp.travel.base import Travel
from spcp.travel.matrix import UNITS, UNKNOWN_UNIT

_FORMULA = re.compile(r"^(?='*[=+\-@\t\r])")


def matrix_csv(sites: Sites, travel: Travel) -> bytes:
    """A row for each site to serve, a column for each place for a center, and blank for no way through."""
    distances = travel.distances(sites)
    centers = np.flatnonzero(~sites.having(SiteStatus.FORBIDDEN))
    ids = [_FORMULA.sub("'", each) for each in sites.ids]
    text = io.StringIO()
    writer = csv.writer(text)
    unit = "" if travel.unit == UNKNOWN_UNIT else f" ({UNITS[travel.unit]})"
    # The corner is the one cell where a credit leaves the table fit for other programs.
    writer.writerow([str(Joined(f"origin_id{unit}", travel.credit)), *(ids[center] for center in centers)])
    for row in np.flatnonzero(sites.served):
        trips = distances.block(np.array([row]), centers)[0].round(6).tolist()
        writer.writerow([ids[row], *("" if trip == np.inf else trip for trip in trips)])
    return text.getvalue().encode("utf-8-sig")
