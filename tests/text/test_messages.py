import io
import math
import pickle
from datetime import date

import numpy as np
import pytest
from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.support import Translations
from hypothesis import given, settings
from hypothesis import strategies as st

from spcp.model import InputError, Reason
from spcp.text import (
    Chance,
    Day,
    English,
    Gap,
    Joined,
    Language,
    Names,
    Number,
    Score,
    Share,
    Trip,
    msg,
    plural,
    render,
)


def language(locale, translations):
    catalogue = Catalog(locale)
    for source, translated in translations.items():
        catalogue.add(source, translated)
    write_mo(compiled := io.BytesIO(), catalogue)
    return Language(locale, Translations(io.BytesIO(compiled.getvalue())))


FRENCH = language("fr", {"{name} is {trip} away.": "À {trip} : {name}.", "no position": "sans position"})


@pytest.mark.parametrize(
    ("value", "english"),
    [
        (2430, "2,430"),
        (np.int64(7), "7"),
        (0.1 + 0.2, "0.3"),
        (2.0, "2"),
        (1234567.0, "1,234,567"),
        (1e300, "1e+300"),
        (math.nan, "nan"),
        (Number(1204.5, 2), "1,204.50"),
        (Trip(52.14, "km"), "52.1 km"),
        (Trip(0.1234, "km"), "0.123 km"),
        (Trip(2.5, "min", signed=True), "+2.50 min"),
        (Trip(math.inf, "km"), "no way through"),
        (Score(1139.3391, "days"), "1,139.339 days"),
        (Share(0.356), "36%"),
        (Chance(0.00025), "0.025%"),
        (Chance(1.0), "100%"),
        (Gap(0.00001), "0.1%"),
        (Day(date(2026, 3, 1)), "1 March 2026"),
        (Names("abc"), "a, b and c"),
        (Names("abcd", 2, quoted=True), "'a', 'b' and 2 more"),
        (Names("ab", alternatives=True), "a or b"),
        (Names([]), ""),
        (Joined(msg("One."), None, "", msg("Two.")), "One. Two."),
    ],
)
def test_values_in_english(value, english):
    assert render(value) == english


@settings(derandomize=True, database=None, deadline=None)
@given(st.floats(-1e12, 1e12), st.integers(0, 6))
def test_english_numbers_are_rounded_as_python_rounds_them(value, decimals):
    assert str(Number(value, decimals)) == f"{value:,.{decimals}f}"


def test_a_translation_orders_the_fields_and_formats_the_numbers_its_own_way():
    message = msg("{name} is {trip} away.", name=Names(["Gao", "Ansongo"]), trip=Trip(52.14, "km"))
    assert render(message, FRENCH) == "À 52,1 km : Gao et Ansongo."
    assert render(Share(0.5), FRENCH).split() == ["50", "%"]


def test_arabic_has_its_six_plural_forms():
    arabic = language("ar", {("{count} site", "{count} sites"): tuple("ABCDEF")})
    forms = [render(plural("{count} site", "{count} sites", n), arabic) for n in (0, 1, 2, 5, 11, 100)]
    assert forms == list("ABCDEF")


def test_only_the_planners_text_is_escaped_and_it_is_never_a_template():
    message = msg("**{names}** of {other}", names=Names(["{other}", "{0}"]), other="b")
    assert render(message, escape=lambda text: f"<{text}>") == "**<{other}> and <{0}>** of <b>"


def test_an_error_is_english_for_scripts_and_can_be_translated_after_leaving_a_worker():
    sent = InputError(msg("{name} is {trip} away.", name="Gao", trip=Trip(3, "km")))
    error = pickle.loads(pickle.dumps(sent))
    assert error.args == (str(error),) == ("Gao is 3.00 km away.",)
    assert render(error.message, FRENCH) == "À 3,00 km : Gao."
    assert InputError("A script's own.").message == "A script's own."


def test_a_string_for_scripts_can_still_be_translated():
    english = English(Reason("no_position"))
    assert (english, render(english, FRENCH)) == ("no position", "sans position")


def test_a_stored_note_from_format_1_is_shown_as_it_is():
    assert render(Reason.verbatim("no position"), FRENCH) == "no position"
