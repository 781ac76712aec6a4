"""The forms in which a script may give positions."""

import warnings
from collections.abc import Iterable, Mapping, Set
from typing import Any

from spcp.model.arrays import Floats, frozen_numbers
from spcp.model.distances import GreatCircle, unit_vectors
from spcp.model.errors import InputError
from spcp.model.indexed import Labels, Order, index_of, is_pandas
from spcp.text import Names, msg

_WHAT = msg("The positions of the candidates")
_LATITUDE, _LONGITUDE = {"lat", "latitude"}, {"lon", "lng", "long", "longitude"}


def great_circles(lat: Any, lon: Any, candidates: Any) -> GreatCircle:
    """From the sites to `candidates`, or to the sites themselves if that is None."""
    sites, site_index = _located(lat, lon, of_candidates=False)
    ends, candidate_index = sites, site_index
    if candidates is not None:
        ends, candidate_index = _located(*_lat_and_lon(candidates), of_candidates=True)
    distances = GreatCircle(sites, ends)
    distances.site_index, distances.candidate_index = site_index, candidate_index
    return distances


def _located(lat: Any, lon: Any, *, of_candidates: bool) -> tuple[Floats, Labels | None]:
    index = index_of(lat) or index_of(lon)
    lon = Order(index).aligned(lon, "candidates" if of_candidates else "lon")
    return unit_vectors(lat, lon, of_candidates=of_candidates), index


def _lat_and_lon(candidates: Any) -> tuple[Any, Any]:
    if is_pandas(candidates, "DataFrame"):
        return _columns(candidates)
    is_ordered = isinstance(candidates, Iterable) and not isinstance(candidates, str | Mapping | Set)
    parts = list(candidates) if is_ordered and getattr(candidates, "ndim", None) != 0 else []
    if len(parts) == 2:
        could_be_rows = frozen_numbers(parts[0], _WHAT).shape == (2,) and index_of(parts[0]) is None
        if could_be_rows and not isinstance(candidates, tuple):
            # An error would break the scripts that have always meant (lat, lon) by this.
            warnings.warn(
                "The 2 by 2 'candidates' are read as (latitudes, longitudes), not as a row for each. To say "
                "which is meant, give the tuple (lat, lon), or a DataFrame with the columns lat and lon.",
                stacklevel=4,
            )
        return parts[0], parts[1]
    rows = frozen_numbers(parts, _WHAT)
    if rows.ndim != 2 or rows.shape[1] != 2:
        raise InputError(
            msg(
                "Give 'candidates' as the pair (latitudes, longitudes), as rows of a latitude and a "
                "longitude, or as a DataFrame with the columns lat and lon."
            )
        )
    return rows[:, 0], rows[:, 1]


def _columns(table: Any) -> tuple[Any, Any]:
    """By name only: columns called x and y, or 0 and 1, may be in either order."""
    lat, lon = ([name for name in table if str(name).lower() in words] for words in (_LATITUDE, _LONGITUDE))
    if len(lat) != 1 or len(lon) != 1:
        raise InputError(
            msg(
                "'candidates' needs one column called lat and one called lon. Its columns are {columns}.",
                columns=Names(map(str, table), quoted=True),
            )
        )
    return table[lat[0]], table[lon[0]]
