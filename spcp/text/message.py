"""Messages, and the one function that turns them into strings."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from numbers import Integral, Real
from typing import Self, TypeAlias

from immutabledict import immutabledict

from spcp.text.language import ENGLISH, Language

Escape: TypeAlias = Callable[[str], str]
# Not `str.format`: a field in a translation must not be able to reach into a value's attributes.
FIELD = re.compile(r"\{(\w+)\}")


class Text(ABC):
    """Something to say, in no language yet. `str()` gives it in English."""

    @abstractmethod
    def rendered(self, language: Language, escape: Escape) -> str: ...

    def __str__(self) -> str:
        return self.rendered(ENGLISH, str)


# A plain string is the planner's own text, such as a name: it is escaped, and never translated.
Shown: TypeAlias = Text | str


@dataclass(frozen=True)
class Message(Text):
    """A whole English sentence or label with named fields, and their values. Make one with `msg`."""

    template: str
    values: Mapping[str, object] = field(default_factory=immutabledict)
    plural: str | None = None

    def filled(self, **values: object) -> Self:
        """For a message that is declared in a table, before its values are known."""
        return replace(self, values=immutabledict({**self.values, **values}))

    def rendered(self, language: Language, escape: Escape) -> str:
        if self.plural is None:
            template = language.catalogue.gettext(self.template)
        else:
            template = language.catalogue.ngettext(self.template, self.plural, self.values["count"])  # type: ignore[arg-type]
        return FIELD.sub(lambda name: render(self.values[name[1]], language, escape), template)


def msg(template: str, /, **values: object) -> Message:
    """A message. `template` must be a literal, so that Babel can extract it for translators.

    >>> str(msg("The weight of {name} is missing.", name="Water"))
    'The weight of Water is missing.'
    """
    return Message(template, immutabledict(values))


def plural(one: str, several: str, count: int, /, **values: object) -> Message:
    """A message whose form depends on `count`, which is also its field `{count}`.

    >>> str(plural("{count} site is cut off.", "{count} sites are cut off.", 2430))
    '2,430 sites are cut off.'
    """
    return Message(one, immutabledict(values, count=int(count)), several)


class English(str):
    """Text as the English string that scripts are promised, which `render` can still translate."""

    text: Shown

    def __new__(cls, text: Shown) -> Self:
        english = super().__new__(cls, text)
        english.text = text
        return english


def render(value: object, language: Language = ENGLISH, escape: Escape = str) -> str:
    """`value` as a string in `language`. `escape` is applied to the planner's text, and not to ours.

    A whole number has its digits grouped, so pass a row's number or a year as a string. Any other
    number is given to 6 significant digits; `Number` fixes its decimals.
    """
    if isinstance(value, English):
        return render(value.text, language, escape)
    if isinstance(value, Text):
        return value.rendered(language, escape)
    if isinstance(value, Integral) and not isinstance(value, bool):
        return language.number(Decimal(int(value)))
    if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
        return _significant(float(value), language)
    return escape(str(value))


def _significant(value: float, language: Language) -> str:
    if value and not 1e-9 < abs(value) < 1e15:
        return f"{value:g}"
    return language.number(Decimal(f"{value:.0f}" if abs(value) >= 1e5 else f"{value:.6g}"))
