"""The values that go in messages and tables: figures with their units, lists and dates."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from spcp.text.language import Language
from spcp.text.message import Escape, Text, msg, plural, render

_NO_WAY = msg("no way through")
_UNITS = {"km": msg("km"), "m": msg("m"), "min": msg("min"), "h": msg("h")}


@dataclass(frozen=True)
class Number(Text):
    """With a fixed number of decimals: '1,204.50'."""

    value: float
    decimals: int = 0
    signed: bool = False

    def rendered(self, language: Language, escape: Escape) -> str:
        if not math.isfinite(self.value):
            return str(self.value)
        return language.number(Decimal(f"{self.value:.{self.decimals}f}"), signed=self.signed)


@dataclass(frozen=True)
class Trip(Text):
    """'52.1 km', with more decimals for short trips unless `fixed_decimals` sets them."""

    value: float
    unit: str
    signed: bool = False
    fixed_decimals: int | None = None

    def rendered(self, language: Language, escape: Escape) -> str:
        if math.isinf(self.value):
            return _NO_WAY.rendered(language, escape)
        unit = _UNITS.get(self.unit, self.unit)
        return msg("{number} {unit}", number=self._number, unit=unit).rendered(language, escape)

    @property
    def decimals(self) -> int:
        size = abs(self.value)
        usual = 0 if size == 0 or size >= 1000 else 1 if size >= 10 else 2 if size >= 1 else 3
        return usual if self.fixed_decimals is None else self.fixed_decimals

    @property
    def _number(self) -> object:
        return Number(self.value, self.decimals, self.signed)


@dataclass(frozen=True)
class Score(Trip):
    """An objective in full, '139.339 km', since plans may differ only in its decimals."""

    fixed_decimals: int | None = 3


@dataclass(frozen=True)
class Exact(Trip):
    """A trip that the planner typed, with the digits that they gave it: '25 km'."""

    @property
    def _number(self) -> object:
        return self.value


@dataclass(frozen=True)
class Share(Text):
    """A share from 0 to 1 as a percentage: '35%'."""

    value: float
    decimals: int = 0

    def rendered(self, language: Language, escape: Escape) -> str:
        return language.percent(Decimal(f"{self.value * 100:.{self.decimals}f}"))


@dataclass(frozen=True)
class Chance(Text):
    """A probability with the digits that it needs, '0.25%', so that a small one never shows as 0."""

    value: float
    digits: int = 5

    def rendered(self, language: Language, escape: Escape) -> str:
        if math.isnan(self.value):
            return msg("not given").rendered(language, escape)
        return language.percent(Decimal(f"{self.value * 100:.{self.digits}g}"))


@dataclass(frozen=True)
class Gap(Text):
    """An optimality gap, rounded up so that it never claims more than was proven."""

    value: float

    def rendered(self, language: Language, escape: Escape) -> str:
        return language.percent(Decimal(f"{math.ceil(self.value * 1000) / 10:g}"))


@dataclass(frozen=True)
class Day(Text):
    value: date

    def rendered(self, language: Language, escape: Escape) -> str:
        return language.day(self.value)


@dataclass(frozen=True, init=False)
class Names(Text):
    """'a, b and c', or with `alternatives` 'a, b or c'. Past `most` items, the rest are counted."""

    items: tuple[object, ...]
    rest: int
    quoted: bool
    alternatives: bool

    def __init__(
        self, items: Iterable[object], most: int = 8, *, quoted: bool = False, alternatives: bool = False
    ) -> None:
        every = tuple(items)
        object.__setattr__(self, "items", every[:most])
        object.__setattr__(self, "rest", len(every[most:]))
        object.__setattr__(self, "quoted", quoted)
        object.__setattr__(self, "alternatives", alternatives)

    def rendered(self, language: Language, escape: Escape) -> str:
        items = [msg("'{name}'", name=item) if self.quoted else item for item in self.items]
        if self.rest:
            items.append(plural("{count} more", "{count} more", self.rest))
        words = [render(item, language, escape) for item in items]
        return language.list(words, alternatives=self.alternatives)


@dataclass(frozen=True, init=False)
class Joined(Text):
    """Whole sentences one after another. Parts that are None or empty are skipped."""

    parts: tuple[object, ...]
    separator: str

    def __init__(self, *parts: object, separator: str = " ") -> None:
        object.__setattr__(self, "parts", tuple(part for part in parts if part))
        object.__setattr__(self, "separator", separator)

    def __bool__(self) -> bool:
        return bool(self.parts)

    def rendered(self, language: Language, escape: Escape) -> str:
        return self.separator.join(render(part, language, escape) for part in self.parts)
