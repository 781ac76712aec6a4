"""A long matrix's own latitudes and longitudes as a check on its IDs."""

import numpy as np

from spcp.model import Sites
from spcp.model.distances import EARTH_RADIUS_KM, unit_vectors
from spcp.readers.numbers import parse_numbers
from spcp.readers.travel.matrix_cells import MatrixCells
from spcp.readers.travel.matrix_ends import End
from spcp.readers.travel.matrix_names import ContradictionError
from spcp.text import Joined, Trip, msg, plural

_SAME_PLACE_KM = 1.0


def check_positions(
    table: MatrixCells, end: End, columns: tuple[int, int], sites: Sites, *, insisted: bool
) -> None:
    """A routing program moves each place to its road, so distance alone is no contradiction.

    An ID disagrees if its position is also nearer to another site. If most do, that is an error, unless
    the planner `insisted` on these columns.
    """
    from scipy.spatial import KDTree

    row_of = {label: row for row, label in enumerate(end.cells)}
    located = np.flatnonzero(sites.located)
    listed = np.array([at for at, site in enumerate(located) if sites.ids[site] in row_of], dtype=np.intp)
    rows = [row_of[sites.ids[site]] for site in located[listed]]
    lat, lon = (
        parse_numbers([table.columns[index][row].replace(",", ".") for row in rows]) for index in columns
    )
    in_degrees = (np.abs(lat) <= 90) & (np.abs(lon) <= 180)
    if not in_degrees.any():
        return
    listed, theirs = listed[in_degrees], unit_vectors(lat[in_degrees], lon[in_degrees])
    own = unit_vectors(sites.lat[located], sites.lon[located])
    chords = np.linalg.norm(theirs - own[listed], axis=1)
    km = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chords / 2, 1))
    disagrees = (km > _SAME_PLACE_KM) & (KDTree(own).query(theirs)[0] < 0.999 * chords)
    if not disagrees.any():
        return
    first = int(disagrees.argmax())
    doubt = plural(
        "In {file} the ID {id} under '{column}' lies {away} from your site with that ID.",
        "In {file} the ID {id} under '{column}' lies {away} from your site with that ID. "
        "{count} IDs disagree.",
        int(disagrees.sum()),
        file=table.name,
        id=sites.ids[located[listed[first]]],
        column=table.header[end.index],
        away=Trip(float(km[first]), "km"),
    )
    if disagrees.mean() > 0.5 and not insisted:
        mend = msg(
            "Trips would go to the wrong places. Give each place an ID of its own, the same in both files."
        )
        raise ContradictionError(Joined(doubt, mend))
    table.findings.warn(
        "positions", Joined(doubt, msg("The IDs were trusted. Check that the places are the same."))
    )
