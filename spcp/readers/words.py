"""What headers and answers are called, in every language that has a file in `vocabulary/`."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from importlib.resources import files
from typing import Any

from spcp.model import SiteStatus

_CASE_CHANGE = re.compile(r"(?<=[a-zа-я]{2})(?=[A-ZА-Я])")
# ArcGIS's geocoder puts this before every column that it was given. USER_ID and USER_NAME are a user's.
_GEOCODED = re.compile(r"^USER_(?!(ID|NAME)$)")
_UNSPACED = "\u3041-\u30fa\u30fc\u3400-\u9fff\uac00-\ud7a3"  # kana, Chinese characters and Hangul
_TOKEN = re.compile(rf"[{_UNSPACED}]+|[^\W\d_{_UNSPACED}]+|\d+")
# Keyboards differ in these Arabic and Persian letters, and Turkish has an i with no dot.
_SAME_LETTERS = str.maketrans("ةىیکەı", "هييكهi", "ـ")
_KANA_VOICING = "\u3099\u309a"


@lru_cache(maxsize=20_000)
def _split(text: str) -> tuple[str, ...]:
    text = _CASE_CHANGE.sub(" ", _GEOCODED.sub("", text[:300]))
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        bare = (each for each in letters if not unicodedata.combining(each) or each in _KANA_VOICING)
        text = unicodedata.normalize("NFC", "".join(bare))
    found = _TOKEN.findall(text.casefold().translate(_SAME_LETTERS))
    return tuple(word.removeprefix("ال") if len(word) > 3 else word for word in found)


def folded(text: str) -> str:
    """The same for texts that differ only in case, accents and punctuation."""
    return " ".join(_split(text))


class Vocabulary:
    """The word lists of several languages as one. See `vocabulary/en.toml` for their form."""

    def __init__(self, languages: list[dict[str, Any]]) -> None:
        self.headers: dict[str, frozenset[str]] = defaultdict(frozenset)
        self.numbers: dict[str, frozenset[str]] = defaultdict(frozenset)
        self.cells: dict[str, frozenset[str]] = defaultdict(frozenset)
        self._companions: dict[str, set[str]] = defaultdict(set)  # of each false friend
        known: set[str] = set()
        for language in languages:
            known |= self._add(language)
        inside = sorted(word for word in known if len(word) > 1 and re.match(f"[{_UNSPACED}]", word))
        self._inside = re.compile(f"({'|'.join(sorted(inside, key=len, reverse=True)) or '$^'})")

    def _add(self, language: dict[str, Any]) -> set[str]:
        false_friends = set(_split(language.get("false_friends", "")))
        own: set[str] = set()
        for table, lists in (("headers", self.headers), ("numbers", self.numbers)):
            for key, text in language.get(table, {}).items():
                listed = {word for each in text.split() for word in _split(each)}
                lists[key] |= {word.upper() if word in false_friends else word for word in listed}
                own |= listed
        for key, text in language.get("cells", {}).items():
            self.cells[key] |= {folded(phrase) for phrase in text.split(",")}
        for word in false_friends:
            self._companions[word] |= own - {word}
        return own

    def _unglued(self, word: str) -> tuple[str, ...]:
        """Field names from a database are often glued together, as in 'needwater'."""
        strata, sectors = self.headers["stratum"], self.headers["sector"]
        for at in range(1, len(word)):
            start, end = word[:at], word[at:]
            if (start in strata and end in sectors) or (start in sectors and end in strata):
                return start, end
        return (word,)

    def tokens(self, text: str) -> tuple[str, ...]:
        """A false friend is in capitals where it has its listed meaning, and only then matches its list."""
        found = tuple(part for word in _split(text) for part in self._unglued(word))
        if not text.isascii():
            found = tuple(part for word in found for part in self._inside.split(word) if part)
        worded = [word for word in found if not word.isdigit()]
        return tuple(
            word.upper()
            if word in self._companions and (len(worded) == 1 or self._companions[word].intersection(worded))
            else word
            for word in found
        )


def _languages() -> list[dict[str, Any]]:
    folder = files("spcp.readers") / "vocabulary"
    lists = [file for file in folder.iterdir() if file.name.endswith(".toml")]
    return [tomllib.loads(file.read_text(encoding="utf-8-sig")) for file in lists]


_VOCABULARY = Vocabulary(_languages())
_HEADERS, _CELLS = _VOCABULARY.headers, _VOCABULARY.cells


@lru_cache(maxsize=20_000)
def tokens(text: str) -> tuple[str, ...]:
    """'_GPS_Latitúde2' as ('gps', 'latitude', '2'), and '避難所名' as ('避難所', '名')."""
    return _VOCABULARY.tokens(text)


def is_one_of(text: str, listed: frozenset[str]) -> bool:
    """Whether the whole text is one word of a list."""
    return len(found := tokens(text)) == 1 and found[0] in listed


NUMBERS: Mapping[str, frozenset[str]] = dict(_VOCABULARY.numbers)
POPULATION = NUMBERS["population"]
OTHER_NUMBERS = frozenset().union(*NUMBERS.values()) - POPULATION

LATITUDE = _HEADERS["latitude"]
LONGITUDE = _HEADERS["longitude"]
NORTHING = _HEADERS["northing"]
EASTING = _HEADERS["easting"]
POSITION = _HEADERS["position"]
COORDINATE_DETAIL = POSITION | _HEADERS["coordinate_detail"]
NOT_POSITION = _HEADERS["not_position"]

ID = _HEADERS["id"]
SERIAL = _HEADERS["serial"]
NAME = _HEADERS["name"]
PLACE = _HEADERS["place"]
FACILITY = _HEADERS["facility"]
AREA = _HEADERS["area"]
NOT_THE_SITE = AREA | _HEADERS["not_the_site"]

TOTAL = _HEADERS["total"]
COUNT = _HEADERS["count"]
FILLER = _HEADERS["filler"]
NEUTRAL = _HEADERS["neutral"]
HOUSEHOLDS = _HEADERS["households"]
PER = _HEADERS["per"]
RATE = PER | _HEADERS["rate"]
SUBGROUP = _HEADERS["subgroup"]
LABEL = _HEADERS["label"]

STATUS = _HEADERS["status"]
STRATUM = _HEADERS["stratum"]
WEIGHT = _HEADERS["weight"]
AMOUNT = POPULATION | COUNT | _HEADERS["amount"]
SECTOR = _HEADERS["sector"]
WASH = _HEADERS["wash"]
DISPLACED = _HEADERS["displaced"]
GROUP = DISPLACED | _HEADERS["group"]
VULNERABLE = _HEADERS["vulnerable"]
NEED = SECTOR | GROUP | VULNERABLE
MAYBE_AREA = _HEADERS["maybe_area"]
HAVING = _HEADERS["having"]
YEAR = _HEADERS["year"]
MONTH = _HEADERS["month"]
DATE = _HEADERS["date"] | YEAR | MONTH
BOOKKEEPING = NOT_POSITION | STATUS | ID | OTHER_NUMBERS | _HEADERS["bookkeeping"]
RANK = _HEADERS["rank"]
CONJUNCTION = _HEADERS["conjunction"]

YES = _CELLS["yes"]
NO = _CELLS["no"]
TICKS = frozenset("✓✔☑✅√○◯〇")
NO_CATEGORY = _CELLS["no_category"]
NOT_GIVEN = _CELLS["not_given"]
STATUSES = {phrase: status for status in SiteStatus for phrase in _CELLS[status]}


def yes_or_no(cell: str) -> bool | None:
    """None for anything else. 'Yes, but without soap' is neither: only the planner can say."""
    if cell in ("1.0", "1,0", "1.00", "1,00") or cell[:1] in TICKS:
        return True
    if cell in ("0.0", "0,0", "0.00", "0,00", "×", "✗", "✘"):
        return False
    word = folded(cell) if cell.rstrip(".").replace(" ", "").isalnum() or not cell.isascii() else None
    return True if word in YES else False if word in NO else None
