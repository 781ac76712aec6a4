"""The problems that several benchmarks share."""

import csv
from pathlib import Path

import numpy as np

from spcp import Problem


def villages(path: Path, p: int) -> Problem:
    """The Central African Republic's villages: all of them, those with displaced people, and returnees."""
    with path.open(encoding="latin-1", newline="") as file:
        rows = list(csv.DictReader(file))
    strata = {"all": np.ones(len(rows), dtype=bool)}
    strata |= {name: np.array([row[name].strip() == "oui" for row in rows]) for name in ("idps", "retournes")}
    lat, lon = ([float(row[name]) for row in rows] for name in ("POINT_Y", "POINT_X"))
    weights = {"all": 0.2, "idps": 0.5, "retournes": 0.3}
    return Problem.from_coordinates(lat, lon, strata, p=p, weights=weights)


def clustered(sites: int, p: int, strata: int = 5, seed: int = 0) -> Problem:
    """A country of about 1,300 km a side: 60 towns of uneven size and spread, and a tenth of sites anywhere.

    The first stratum holds every site. Each other need is common in a third of the towns and rare elsewhere.
    """
    rng = np.random.default_rng(seed)
    towns = rng.uniform((0, 15), (12, 27), (60, 2))
    town = rng.choice(len(towns), sites, p=rng.dirichlet(np.ones(len(towns))))
    positions = towns[town] + rng.normal(size=(sites, 2)) * rng.uniform(0.1, 0.5, len(towns))[town, None]
    scattered = rng.random(sites) < 0.1
    positions[scattered] = rng.uniform((0, 15), (12, 27), (scattered.sum(), 2))
    masks = {"all": np.ones(sites, dtype=bool)}
    for number in range(1, strata):
        share = np.where(rng.random(len(towns)) < 1 / 3, 0.6, 0.01)
        masks[f"need {number}"] = rng.random(sites) < np.where(scattered, 0.01, share[town])
    weights = dict(zip(masks, rng.dirichlet(np.full(strata, 4.0)).tolist(), strict=True))
    return Problem.from_coordinates(*positions.T, masks, p=p, weights=weights)
