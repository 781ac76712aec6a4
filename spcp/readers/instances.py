"""The benchmark instances of the stratified p-center paper: read from its files, or drawn by its recipe."""

import re
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.csgraph import shortest_path

from spcp.model import InputError, Problem
from spcp.model.arrays import Floats, Mask, frozen, frozen_numbers
from spcp.text import Joined, Message, msg

_FIELD = re.compile(r"(\w+)\s*:\s*(?:\[([^\]]*)\]|([^\s\[]+))")
_UNIT = "units"


@dataclass(frozen=True, eq=False)
class Instance:
    """A problem whose equal weights sum to 1, and the probability that each site needs service."""

    problem: Problem
    probabilities: Floats

    @property
    def distances(self) -> Floats:
        sites = np.arange(self.problem.site_count)
        return self.problem.distances.block(sites, sites)

    def first(self, sites: int, p: int) -> Self:
        """The first `sites` sites with another p, which is how the paper makes its small instances."""
        if not 1 <= sites <= self.problem.site_count:
            raise InputError(
                msg(
                    "Take from 1 to {most} of the sites, not {sites}.",
                    most=self.problem.site_count,
                    sites=sites,
                )
            )
        members = np.column_stack(list(self.problem.strata.values()))
        return replace(
            self,
            problem=_problem(self.distances[:sites, :sites], members[:sites], p),
            probabilities=frozen(self.probabilities[:sites], np.float64),
        )


def read_instance(path: str | PathLike[str]) -> Instance:
    """Read a file of `n:`, `p:`, the matrix `d:[...]`, `q:[...]` and a row of flags a site, `dem:[...]`."""
    path = Path(path)
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(
            msg("{file} cannot be opened: {reason}.", file=path.name, reason=error.strerror)
        ) from None
    encoding = "utf-16" if content.startswith((BOM_UTF16_LE, BOM_UTF16_BE)) else "utf-8-sig"
    text = content.decode(encoding, errors="replace")
    fields = {name: bracketed or single for name, bracketed, single in _FIELD.findall(text)}

    def refuse(name: str, fault: Message) -> InputError:
        return InputError(
            Joined(fault.filled(file=path.name, name=name), msg("An instance file has n, p, d, q and dem."))
        )

    def numbers(name: str) -> Floats:
        if not fields.get(name, "").strip():
            raise refuse(name, msg("In {file}, '{name}' is missing, or lacks its closing bracket."))
        try:
            return frozen(fields[name].split(), np.float64)
        except ValueError as error:
            raise refuse(
                name, msg("In {file}, the values of '{name}' must be numbers ({reason}).", reason=str(error))
            ) from None

    def count(name: str) -> int:
        value = numbers(name)
        if len(value) != 1 or not value[0].is_integer() or value[0] < 1:
            raise refuse(name, msg("In {file}, '{name}' must be one whole number from 1 up."))
        return int(value[0])

    sites, p = count("n"), count("p")
    distances, probabilities, flags = numbers("d"), numbers("q"), numbers("dem")
    if len(distances) != sites**2:
        raise refuse(
            "d",
            msg(
                "In {file}, '{name}' has {given} distances, but {sites} sites need {needed}.",
                given=len(distances),
                sites=sites,
                needed=sites**2,
            ),
        )
    if len(probabilities) != sites or not ((probabilities >= 0) & (probabilities <= 1)).all():
        raise refuse(
            "q",
            msg(
                "In {file}, '{name}' needs a probability from 0 to 1 for each of the {sites} sites.",
                sites=sites,
            ),
        )
    if len(flags) % sites or not np.isin(flags, (0, 1)).all():
        raise refuse(
            "dem",
            msg(
                "In {file}, '{name}' needs an equally long row of 0s and 1s for each of the {sites} sites.",
                sites=sites,
            ),
        )
    # The paper writes the center first, and a Problem has the site first.
    matrix = distances.reshape(sites, sites).T
    return Instance(_problem(matrix, flags.reshape(sites, -1) == 1, p), probabilities)


def generate_instance(sites: int, p: int, seed: int = 0, strata: int = 10) -> Instance:
    """The paper's strata over shortest paths in a random graph, drawn like those of the OR-Library."""
    if sites < 1:
        raise InputError(msg("An instance needs at least one site, not {sites}.", sites=sites))
    rng = np.random.default_rng([seed, sites])
    # A random tree keeps the graph connected. The pmed graphs have n² / 50 edges of length 1 to 100.
    order = rng.permutation(sites)
    tree = np.array([order[1:], order[rng.integers(np.arange(1, sites))]])
    extra = rng.integers(sites, size=(2, max(sites**2 // 50, 2 * sites) - (sites - 1)))
    ends = np.sort(np.hstack([tree, extra]), axis=0)
    lengths = np.zeros((sites, sites))
    lengths[ends[0], ends[1]] = rng.integers(1, 101, size=ends.shape[1])
    return draw_strata(shortest_path(lengths, directed=False), p, seed, strata)


def draw_strata(distances: ArrayLike, p: int, seed: int = 0, strata: int = 10) -> Instance:
    """Draw a probability for each site, then put the site in each stratum with that probability."""
    if strata < 1:
        raise InputError(msg("An instance needs at least one stratum, not {strata}.", strata=strata))
    matrix = frozen_numbers(distances, msg("The distances"))
    rng = np.random.default_rng(seed)
    probabilities = frozen(rng.random(len(matrix)), np.float64)
    members = rng.random((len(matrix), strata)) < probabilities[:, None]
    return Instance(_problem(matrix, members, p), probabilities)


def _problem(distances: Floats, members: Mask, p: int) -> Problem:
    strata = {f"s{number}": column for number, column in enumerate(members.T, start=1)}
    weights = dict.fromkeys(strata, 1 / len(strata))
    return Problem.from_matrix(distances, strata, p=p, weights=weights, unit=_UNIT)
