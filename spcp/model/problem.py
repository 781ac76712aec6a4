"""The stratified p-center problem, checked when it is built."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral, Real
from typing import Any, Self

import numpy as np
from immutabledict import immutabledict
from numpy.typing import ArrayLike

from spcp.model.arrays import Floats, Indices, Mask, frozen, frozen_mask, frozen_numbers
from spcp.model.distances import Distances, GreatCircle, Matrix, unit_vectors
from spcp.model.errors import InputError, counted, listed
from spcp.model.features import Features, options_in_use
from spcp.model.goals import Goal, WorstTrip

ALL_SITES = "All sites"
# The fields that every method honours. Any other field is a feature, once it leaves its default.
_HONOURED_BY_ALL = (
    "strata",
    "weights",
    "existing",
    "forbidden",
    "population",
    "site_labels",
    "candidate_labels",
)


@dataclass(frozen=True, eq=False)
class Problem:
    """Open `p` new centers so that the weighted sum of the strata's worst trips is least.

    `existing` and `forbidden` hold candidate indices. A stratum left out of `weights` weighs 1, and
    with no strata there is one of all sites. `population` never enters the objective. The labels
    name sites and candidates in messages. Use `dataclasses.replace` to vary a problem.
    """

    distances: Distances
    p: int
    strata: Mapping[str, Mask] = field(default_factory=dict)
    weights: Mapping[str, float] = field(default_factory=dict)
    existing: Sequence[int] = ()
    forbidden: Sequence[int] = ()
    population: Floats | None = None
    site_labels: Sequence[str] | None = None
    candidate_labels: Sequence[str] | None = None
    goal: Goal = field(default_factory=WorstTrip)

    @classmethod
    def from_matrix(
        cls,
        distances: ArrayLike,
        strata: Mapping[str, ArrayLike] | None = None,
        *,
        p: int,
        unit: str = "km",
        **options: Any,
    ) -> Self:
        """`distances[site, candidate]` may be rectangular, asymmetric, and `inf` for no way through."""
        return cls(Matrix(distances, unit), p, strata, **options)  # type: ignore[arg-type]

    @classmethod
    def from_coordinates(
        cls,
        lat: ArrayLike,
        lon: ArrayLike,
        strata: Mapping[str, ArrayLike] | None = None,
        *,
        p: int,
        candidates: tuple[ArrayLike, ArrayLike] | None = None,
        **options: Any,
    ) -> Self:
        """Great-circle km. The sites are the candidates, unless `candidates=(lat, lon)` gives others."""
        sites = unit_vectors(lat, lon)
        ends = sites if candidates is None else unit_vectors(*candidates, noun="candidate")
        return cls(GreatCircle(sites, ends), p, strata, **options)  # type: ignore[arg-type]

    def __post_init__(self) -> None:
        self._check_labels()
        self._set("strata", self._checked_strata())
        self._set("weights", self._checked_weights())
        self._set("existing", self.checked_candidates(self.existing, "existing"))
        self._set("forbidden", self.checked_candidates(self.forbidden, "forbidden"))
        self._set("population", self._checked_population())
        if both := sorted(set(self.existing) & set(self.forbidden)):
            raise InputError(
                f"{listed(map(self.candidate_label, both))} cannot be both an existing center and "
                "forbidden. Choose one of the two."
            )
        self._set("p", self._checked_p())
        self.goal.check(self)

    @property
    def features(self) -> Features:
        """What a method must handle to solve this problem."""
        return {**self.goal.features, **options_in_use(self, besides=("goal", *_HONOURED_BY_ALL))}

    @property
    def site_count(self) -> int:
        return self.distances.shape[0]

    @property
    def candidate_count(self) -> int:
        return self.distances.shape[1]

    @property
    def unit(self) -> str:
        return self.distances.unit

    @cached_property
    def allowed(self) -> Indices:
        """The candidates where a new center may open."""
        taken = [*self.existing, *self.forbidden]
        return frozen(np.setdiff1d(np.arange(self.candidate_count), taken), np.intp)

    @cached_property
    def steering(self) -> tuple[str, ...]:
        """The strata that shape the plan: those with a weight and at least one site."""
        return tuple(name for name, mask in self.strata.items() if self.weights[name] > 0 and mask.any())

    @cached_property
    def demand(self) -> Indices:
        """The sites of the steering strata. Every plan must reach them."""
        return frozen(np.flatnonzero(np.any([self.strata[name] for name in self.steering], axis=0)), np.intp)

    @cached_property
    def existing_trips(self) -> Floats:
        """Each site's trip to its nearest existing center; `inf` where it has none."""
        return frozen(self.distances.nearest(np.array(self.existing, dtype=np.intp))[1], np.float64)

    def site_label(self, site: int) -> str:
        return f"site {site}" if self.site_labels is None else self.site_labels[site]

    def candidate_label(self, candidate: int) -> str:
        return f"candidate {candidate}" if self.candidate_labels is None else self.candidate_labels[candidate]

    def checked_candidates(self, values: Iterable[int] | None, what: str) -> tuple[int, ...]:
        """`values` as sorted, distinct candidate indices."""
        indices = [] if values is None else list(values)
        for index in indices:
            if not _is_whole(index) or not 0 <= index < self.candidate_count:
                raise InputError(
                    f"{index} in '{what}' is not a candidate. "
                    f"Give candidate indices from 0 to {self.candidate_count - 1}."
                )
        return tuple(sorted({int(index) for index in indices}))

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)

    def _check_labels(self) -> None:
        for name, count in zip(("site_labels", "candidate_labels"), self.distances.shape, strict=True):
            if (labels := getattr(self, name)) is not None:
                if len(labels) != count:
                    raise InputError(f"'{name}' has {len(labels):,} labels, but needs {count:,}.")
                self._set(name, tuple(labels))

    def _checked_strata(self) -> Mapping[str, Mask]:
        strata = self.strata or {ALL_SITES: np.ones(self.site_count, dtype=bool)}
        return immutabledict(
            {name: frozen_mask(mask, self.site_count, name) for name, mask in strata.items()}
        )

    def _checked_weights(self) -> Mapping[str, float]:
        given = self.weights or {}
        if unknown := [f"'{name}'" for name in given if name not in self.strata]:
            raise InputError(
                f"There is a weight for {listed(unknown)}, but no stratum of that name. "
                f"The strata are {listed(self.strata)}."
            )
        weights = {name: given.get(name, 1.0) for name in self.strata}
        if faults := [fault for name, weight in weights.items() if (fault := _weight_fault(name, weight))]:
            raise InputError(" ".join(faults) + " Give each stratum a weight of 0 or more.")
        if not any(weights.values()):
            raise InputError("Every weight is 0, so no plan beats another. Give a stratum a weight above 0.")
        if not any(weight and self.strata[name].any() for name, weight in weights.items()):
            empty = listed(f"'{name}'" for name, weight in weights.items() if weight)
            raise InputError(
                f"There is nobody to serve: no site is in {empty}. "
                "Put sites in it, or give another stratum a weight above 0."
            )
        return immutabledict({name: float(weight) for name, weight in weights.items()})

    def _checked_population(self) -> Floats | None:
        if self.population is None:
            return None
        population = frozen_numbers(self.population, "Populations")
        if population.shape != (self.site_count,):
            raise InputError(f"Give one population for each of the {self.site_count:,} sites.")
        if len(bad := np.flatnonzero(~np.isfinite(population) | (population < 0))):
            raise InputError(
                f"The population of {listed(map(self.site_label, bad.tolist()))} is missing or negative. "
                "Give a number of 0 or more."
            )
        return population

    def _checked_p(self) -> int:
        if not _is_whole(self.p) or self.p < 1:
            raise InputError(f"The number of new centers (p) is {self.p}. Give a whole number from 1 up.")
        if self.p > (free := len(self.allowed)):
            taken = self.candidate_count - free
            raise InputError(
                f"You asked for {counted(self.p, 'new center')}, but there "
                f"{'is' if free == 1 else 'are'} only {counted(free, 'candidate')}"
                + (f" once the {taken:,} existing or forbidden are set aside" if taken else "")
                + (f". Ask for {free:,} at most, or add candidates." if free else ". Add candidates.")
            )
        return int(self.p)


def _is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _weight_fault(name: str, weight: object) -> str | None:
    if weight is None or (isinstance(weight, Real) and math.isnan(weight)):
        return f"The weight of '{name}' is missing."
    if not isinstance(weight, Real) or math.isinf(weight):
        return f"The weight of '{name}' is {weight!r}, which is not a finite number."
    return f"The weight of '{name}' is negative ({weight})." if weight < 0 else None
