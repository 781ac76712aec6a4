"""What the words of a header, and its HXL tag, say about a column."""

from itertools import pairwise

from spcp.readers import words
from spcp.readers.tables.table import Column

_PEOPLE_TAGS = ("#population", "#affected", "#inneed", "#targeted", "#reached")
_SEXES = {"f": "female", "m": "male"}
_SHORTEST_STEM = 3

# These may stand beside a word for people without changing who is counted.
HARMLESS = words.POPULATION | words.TOTAL | words.COUNT | words.NEUTRAL | words.PLACE | words.FILLER


def own_words(name: str) -> frozenset[str]:
    """Without small words, nor the question numbers such as '2.1.b' that a survey puts before its labels."""
    return frozenset(
        word
        for word in words.tokens(name)
        if word not in words.FILLER and not word.isdigit() and (len(word) > 1 or not word.isascii())
    )


def is_tagged_as_people(column: Column) -> bool:
    return column.tag.split("+")[0] in _PEOPLE_TAGS


def count_words(column: Column) -> frozenset[str]:
    """The words that say what a column of numbers counts. Signs and tags are put into English words."""
    if is_tagged_as_people(column):
        attributes = [_SEXES.get(word, word) for word in words.tokens(column.tag)[1:]]
        said = own_words(column.name) & (words.HOUSEHOLDS | words.RATE | words.SUBGROUP | words.NEED)
        return said | own_words(" ".join(attributes)) | {"people"}
    # A survey's groups come first in its headers: 'demography/total_people'.
    last = column.name.rpartition("/")[2]
    name = (
        last
        if own_words(last) & words.POPULATION and not own_words(column.name) & words.NEED
        else column.name
    )
    tokens = words.tokens(name)
    after_first_word = next((tokens[at + 1 :] for at, word in enumerate(tokens) if len(word) > 2), ())
    ages = sum(word.isdigit() and len(word) <= 2 for word in after_first_word)
    is_dated = any(word.isdigit() and len(word) == 4 for word in tokens)
    signs = {
        "percent": "%" in name,
        "age": (ages > 1 and not is_dated)
        or (ages == 1 and ("u" in tokens or any(s in name for s in "<>+"))),
        "female": bool(_SEXES.keys() & after_first_word),
    }
    # 'People per site' is a count, where 'People per latrine' is a rate.
    per = {word for word, following in pairwise(tokens) if word in words.PER and following in words.PLACE}
    return own_words(name) - per | {word for word, seen in signs.items() if seen}


def alike(one: str, other: str) -> bool:
    """Whether two words name the same thing: 'ret' and 'retournes', or 'idps' and 'pdi'."""
    short, long = sorted((one, other), key=len)
    is_stem = len(short) >= _SHORTEST_STEM and long.startswith(short)
    return one == other or is_stem or {one, other} <= words.DISPLACED


def shared(some: frozenset[str], others: frozenset[str]) -> frozenset[str]:
    """Those of `some` that are like one of `others`."""
    return frozenset(word for word in some if any(alike(word, other) for other in others))
