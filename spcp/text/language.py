"""A language: its catalogue of messages, and Babel's rules for its numbers, lists and dates.

Babel is imported where it is used, so that a script that shows no text does not load its tables.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from gettext import NullTranslations


@dataclass(frozen=True)
class Language:
    """`locale` is a Babel identifier such as "fr". There is no global language: each caller passes one."""

    locale: str
    catalogue: NullTranslations = field(default_factory=NullTranslations)

    def number(self, value: Decimal, *, signed: bool = False) -> str:
        """With grouped digits, and exactly the decimals that `value` has."""
        from babel.numbers import format_decimal

        return format_decimal(value, _pattern(value, signed), self.locale)

    def percent(self, percentage: Decimal) -> str:
        from babel import Locale
        from babel.numbers import format_decimal

        # Languages differ in where the sign goes, and in whether a space comes with it.
        layout = Locale.parse(self.locale).percent_formats[None]
        digits = format_decimal(percentage, _pattern(percentage, False), self.locale)
        return f"{layout.prefix[0]}{digits}{layout.suffix[0]}"

    def list(self, items: Sequence[str], *, alternatives: bool = False) -> str:
        from babel.lists import format_list

        return format_list(items, "or" if alternatives else "standard", self.locale)

    def day(self, day: date) -> str:
        from babel.dates import format_date

        return format_date(day, "long", self.locale)


def _pattern(value: Decimal, signed: bool) -> str:
    decimals = max(0, -int(value.as_tuple().exponent))
    digits = "#,##0" + ("." + "0" * decimals if decimals else "")
    return f"+{digits};-{digits}" if signed else digits


# British rules give "a, b and c" and "21 December 2026".
ENGLISH = Language("en_GB")
