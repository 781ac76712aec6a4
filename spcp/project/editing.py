"""Edits to the table of sites. Each gives a new table, and leaves the old one for undo."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import count, islice
from typing import Any

import numpy as np

from spcp.model import ALL_SITES, InputError, Sites, SiteStatus
from spcp.model.arrays import Floats, Mask
from spcp.model.columns import NUMBER_COLUMNS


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
    added = Sites(
        ids=tuple(f"{noun[0]}{number}" for number in numbers),
        names=tuple(f"{noun} {number}" for number in numbers),
        lat=np.asarray(lat, dtype=float),
        lon=np.asarray(lon, dtype=float),
        status=(SiteStatus.CANDIDATE,) * len(numbers),
        strata={name: np.full(len(numbers), name in strata) for name in sites.strata},
    )
    return sites.joined(added)


def add_candidates(sites: Sites, lat: Floats, lon: Floats) -> Sites:
    """Places that may host a center but need none."""
    if not sites.strata:
        # With no stratum at all, every site would be served: the new ones too.
        sites = replace(sites, strata={ALL_SITES: np.ones(len(sites), dtype=bool)})
    return add_sites(sites, lat, lon, noun="Candidate")


def delete_sites(sites: Sites, rows: Collection[int]) -> Sites:
    keep = np.ones(len(sites), dtype=bool)
    keep[list(rows)] = False
    return sites.take(keep)


def change_cells(sites: Sites, **columns: Mapping[int, Any]) -> Sites:
    """`names={3: "Gao"}` renames row 3. The columns are ids, names, status, lat, lon and the numbers."""
    changed: dict[str, Any] = {}
    for name, cells in columns.items():
        before = sites.numbers.get(name) if name in NUMBER_COLUMNS else getattr(sites, name)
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
    numbers = {key: changed.pop(key) for key in NUMBER_COLUMNS if key in changed}
    return replace(sites, numbers={**sites.numbers, **numbers}, **changed)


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

    def renamed(by_stratum: Mapping[str, Any]) -> dict[str, Any]:
        return {new if name == old else name: values for name, values in by_stratum.items()}

    return replace(sites, strata=renamed(sites.strata), head_counts=renamed(sites.head_counts))


def delete_stratum(sites: Sites, old: str) -> Sites:
    return replace(sites, strata={name: mask for name, mask in sites.strata.items() if name != old})


def _check_new_name(sites: Sites, name: str) -> None:
    if not name.strip():
        raise InputError("A stratum needs a name, such as Water.")
    if name in sites.strata:
        raise InputError(f"There is already a stratum called '{name}'. Choose another name.")
