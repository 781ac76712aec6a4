"""Edits to the table of sites. Each gives a new table, and leaves the old one for undo."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import compress, count, islice
from typing import Any

import numpy as np

from spcp.model import ALL_SITES, InputError, Sites, SiteStatus
from spcp.model.arrays import Floats, Mask


def add_sites(
    sites: Sites,
    lat: Sequence[float] | Floats,
    lon: Sequence[float] | Floats,
    strata: Collection[str] = (),
    noun: str = "Site",
) -> Sites:
    """New candidates in the given strata, named 'Site 1' with ID 'S1' and so on."""
    taken = set(sites.ids)
    numbers = list(islice((n for n in count(1) if f"{noun[0]}{n}" not in taken), len(lat)))
    unknown = np.full(len(numbers), np.nan)
    return replace(
        sites,
        ids=(*sites.ids, *(f"{noun[0]}{number}" for number in numbers)),
        names=(*sites.names, *(f"{noun} {number}" for number in numbers)),
        lat=np.append(sites.lat, lat),
        lon=np.append(sites.lon, lon),
        status=sites.status + (SiteStatus.CANDIDATE,) * len(numbers),
        strata={
            name: np.append(mask, [name in strata] * len(numbers)) for name, mask in sites.strata.items()
        },
        population=None if sites.population is None else np.append(sites.population, unknown),
        chances=None if sites.chances is None else np.append(sites.chances, unknown),
        extra={name: cells + ("",) * len(numbers) for name, cells in sites.extra.items()},
    )


def add_candidates(sites: Sites, lat: Floats, lon: Floats) -> Sites:
    """Places that may host a center but need none."""
    if not sites.strata:
        # With no stratum at all, every site would be served: the new ones too.
        sites = replace(sites, strata={ALL_SITES: np.ones(len(sites), dtype=bool)})
    return add_sites(sites, lat, lon, noun="Candidate")


def delete_sites(sites: Sites, rows: Collection[int]) -> Sites:
    keep = np.ones(len(sites), dtype=bool)
    keep[list(rows)] = False
    return replace(
        sites,
        ids=tuple(compress(sites.ids, keep)),
        names=tuple(compress(sites.names, keep)),
        lat=sites.lat[keep],
        lon=sites.lon[keep],
        status=tuple(compress(sites.status, keep)),
        strata={name: mask[keep] for name, mask in sites.strata.items()},
        population=None if sites.population is None else sites.population[keep],
        chances=None if sites.chances is None else sites.chances[keep],
        extra={name: tuple(compress(cells, keep)) for name, cells in sites.extra.items()},
    )


def change_cells(sites: Sites, **columns: Mapping[int, Any]) -> Sites:
    """`names={3: "Gao"}` renames row 3. The columns are ids, names, status, lat, lon and population."""
    changed: dict[str, Any] = {}
    for name, cells in columns.items():
        before = getattr(sites, name)
        values = [np.nan] * len(sites) if before is None else list(before)
        for row, value in cells.items():
            values[row] = value
        changed[name] = tuple(values) if isinstance(before, tuple) else np.array(values, dtype=float)
    for row, site_id in columns.get("ids", {}).items():
        if not site_id.strip():
            raise InputError(f"{sites.labels[row]} needs an ID.")
    for row in {*columns.get("lat", ()), *columns.get("lon", ())}:
        if sites.located[row] and np.isnan(changed.get("lat", sites.lat)[row]):
            raise InputError(f"{sites.labels[row]} needs a position. Give one, or delete the site.")
    return replace(sites, **changed)


def set_members(sites: Sites, stratum: str, rows: Mask | Sequence[int], *, member: bool) -> Sites:
    """Put sites in a stratum or take them out. A stratum that is new is made."""
    if stratum not in sites.strata:
        sites = add_stratum(sites, stratum)
    mask = sites.strata[stratum].copy()
    mask[rows] = member
    return replace(sites, strata={**sites.strata, stratum: mask})


def add_stratum(sites: Sites, name: str, *, everyone: bool = False) -> Sites:
    _check_new_name(sites, name)
    return replace(sites, strata={**sites.strata, name: np.full(len(sites), everyone)})


def rename_stratum(sites: Sites, old: str, new: str) -> Sites:
    _check_new_name(sites, new)
    return replace(sites, strata={new if name == old else name: mask for name, mask in sites.strata.items()})


def delete_stratum(sites: Sites, old: str) -> Sites:
    return replace(sites, strata={name: mask for name, mask in sites.strata.items() if name != old})


def _check_new_name(sites: Sites, name: str) -> None:
    if not name.strip():
        raise InputError("A stratum needs a name, such as Water.")
    if name in sites.strata:
        raise InputError(f"There is already a stratum called '{name}'. Choose another name.")
