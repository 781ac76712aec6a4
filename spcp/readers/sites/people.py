"""Which column counts all the people of a site, judged by its header and by its values."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spcp.model.arrays import Floats
from spcp.readers import words
from spcp.readers.numbers import without_negatives
from spcp.readers.sites.headers import HARMLESS, count_words, own_words, shared
from spcp.readers.tables.table import Column
from spcp.text import Message, msg

_MOST_WEIGHED = 25
_MOST_UNKNOWN_WORDS = 3
_CLEAR_LEAD = 0.9
_FEW_ZEROS = 5
_SLIPS = 0.15  # the share of rows in which a part may exceed its whole, by a slip or an older count

_ONE_GROUP = msg("counts one group only")
_RATE = msg("a density, share or rate")
_PART = msg("counts only some of the people")
_CODE = msg("a code or label, not a count")
_UNCLEAR = msg("its name does not say that it counts everyone")
_NOT_EVERYONE = words.HOUSEHOLDS | words.RATE | words.SUBGROUP
_BY_WORDS = (
    (words.NUMBERS["capacity"], msg("a capacity, not the people who are there")),
    (words.RATE, _RATE),
    (words.HOUSEHOLDS, msg("counts households")),
    (words.OTHER_NUMBERS, msg("not a number of people")),
    (words.SUBGROUP | words.VULNERABLE | words.SECTOR, _PART),
    (words.ID | (words.LABEL - words.DATE), _CODE),
)


@dataclass(frozen=True, eq=False)
class Candidate:
    """One with an `objection` is never taken. One with a `doubt` is taken only as a close call."""

    column: Column
    values: Floats
    score: float = 0
    objection: Message | None = None
    doubt: Message | None = None

    @property
    def total(self) -> float:
        return float(np.nansum(self.values))

    def is_part_of(self, other: "Candidate") -> bool:
        return bool(self.total < other.total and (self.values > other.values).mean() <= _SLIPS)


def weigh_people(columns: Sequence[Column], decimal: str | None) -> list[Candidate]:
    """The columns that could be taken for the population, best first, then those that must not be."""
    named = sorted(
        (each for each in columns if _nearness(each) and (each.numeric or _is_in_words(each))),
        key=_nearness,
        reverse=True,
    )
    counted = [Candidate(each, without_negatives(each.counts(decimal))) for each in named[:_MOST_WEIGHED]]
    judged = [_judged(each, counted, columns) for each in counted]
    return sorted(judged, key=lambda each: (each.objection is not None, -each.score))


def rivals(best: Candidate, candidates: Sequence[Candidate]) -> list[Candidate]:
    """Those that are about as likely and say something else. The same count in an earlier year is none."""
    return [
        each
        for each in candidates
        if each is not best
        and not each.objection
        and np.abs(np.nan_to_num(each.values) - np.nan_to_num(best.values)).sum() > 0.01 * best.total
        and (best.score - each.score < _CLEAR_LEAD or (best.is_part_of(each) and not each.doubt))
        and not 0 < _year(each.column) < _year(best.column)
    ]


def group_counts(candidates: Sequence[Candidate]) -> list[Candidate]:
    """The counts of single groups that could be added up: no two of which one holds the other."""
    groups = [
        each for each in candidates if each.objection is _ONE_GROUP and _counts_a_whole_group(each.column)
    ]
    return [each for each in groups if not any(_is_within(each, other) for other in groups)]


def _is_within(part: Candidate, whole: Candidate) -> bool:
    """Being smaller is not enough: 'ret_abroad' is within 'ret_total', but beside 'ret_home'."""
    said = count_words(whole.column) - HARMLESS
    return (
        part.is_part_of(whole)
        and _groups(part.column) == _groups(whole.column)
        and shared(said, count_words(part.column)) == said
    )


def _nearness(column: Column) -> int:
    """How near a header comes to naming people. 0 is too far to be worth a mention."""
    own = count_words(column)
    if own & words.POPULATION:
        return 4 if own <= HARMLESS | words.GROUP else 3
    if own & (words.TOTAL | words.GROUP) and own <= HARMLESS | words.GROUP:
        return 2
    others = words.HOUSEHOLDS | words.SUBGROUP | words.NUMBERS["capacity"]
    return int(bool(own & others) and own <= HARMLESS | others)


def _is_in_words(column: Column) -> bool:
    """Plainly the people, but written as 'about 200' or '100-200'."""
    with_digits = sum(any(map(str.isdigit, cell)) for cell in column.sample)
    return _nearness(column) == 4 and with_digits > len(column.sample) / 2


def _judged(candidate: Candidate, counted: Sequence[Candidate], columns: Sequence[Column]) -> Candidate:
    column, values = candidate.column, candidate.values
    own = count_words(column)
    unknown = own - HARMLESS - words.GROUP - words.STRATUM - words.AREA - words.DATE - words.FACILITY
    filled = float((~np.isnan(values)).mean())
    score = (3 if not unknown else 1 - len(unknown) / 10) + bool(own & words.TOTAL) - 2 * (1 - filled)
    score += _year(column) / 1e6 - 0.5 * bool(own & (words.GROUP | words.STRATUM))
    score -= 1.5 * (not own & words.POPULATION)
    objection = (
        next((why for listed, why in _BY_WORDS if own & listed), None)
        or _against_values(column, values, is_plain=not unknown)
        or _against_scope(candidate, counted, columns)
    )
    if not objection and unknown and (len(unknown) > _MOST_UNKNOWN_WORDS or filled < 0.5):
        objection = _UNCLEAR
    if objection:
        return replace(candidate, score=_nearness(column) + score / 10, objection=objection)
    return replace(candidate, score=score, doubt=_doubt(candidate, counted, bool(unknown), filled))


def _against_values(column: Column, values: Floats, is_plain: bool) -> Message | None:
    known = values[~np.isnan(values)]
    if not column.numeric:
        return msg("most of its cells are not plain numbers")
    if not known.any():
        return msg("holds no number above 0")
    if known.max() <= 1 and (known % 1).any():
        return _RATE
    is_numbering = len(known) >= 8 and (np.diff(known) == 1).all() and known[0] <= 1
    if is_numbering or (known.max() <= 1 and (not is_plain or len(known) >= 8)):
        return _CODE
    if column.words & words.DATE and known.min() >= 1900 and known.max() <= 2100:
        return _CODE
    if column.words & words.AREA and len(np.unique(known)) < 0.8 * len(known):
        return msg("counts a whole area")
    return None


def _against_scope(
    candidate: Candidate, counted: Sequence[Candidate], columns: Sequence[Column]
) -> Message | None:
    """In a list of camps the displaced are everyone. Beside a count of returnees they are not."""
    own = count_words(candidate.column)
    if groups := _groups(candidate.column):
        others = [each for each in counted if each is not candidate and _counts_a_whole_group(each.column)]
        flagged = [_groups(each) for each in columns if own_words(each.name) <= words.GROUP]
        is_alone = all(shared(other, groups) == other for other in flagged) and all(
            shared(_groups(each.column), groups) == _groups(each.column)
            and (each.values > candidate.values).mean() <= _SLIPS
            for each in others
        )
        is_everywhere = (candidate.values > 0).mean() >= (0.8 if own & words.POPULATION else 1)
        return None if is_alone and is_everywhere and own - words.GROUP else _ONE_GROUP
    if own & words.POPULATION:
        return None
    # A bare 'Total' counts people where it stands beside their sexes, ages or groups.
    parts = [each for each in counted if count_words(each.column) & (words.SUBGROUP | words.GROUP)]
    return None if sum(each.is_part_of(candidate) for each in parts) > 1 else _UNCLEAR


def _doubt(
    candidate: Candidate, counted: Sequence[Candidate], unknown: bool, filled: float
) -> Message | None:
    known = candidate.values[~np.isnan(candidate.values)]
    if filled < 0.5:
        return msg("It is blank for most sites.")
    if (empty := int((known == 0).sum())) > max(_FEW_ZEROS, len(known) / 2):
        return msg(
            "It is 0 in {empty} of {rows} rows, where the number may only be unknown.",
            empty=empty,
            rows=len(candidate.values),
        )
    if (known % 1 > 0).mean() > 0.5 and np.median(known) < 50:
        return msg("Its numbers are small and not whole, like a density or a count in thousands.")
    for each in counted:
        if count_words(each.column) <= words.HOUSEHOLDS | HARMLESS - words.POPULATION:
            is_households = bool(count_words(each.column) & words.HOUSEHOLDS)
            if is_households and candidate.is_part_of(each):
                return msg("It gives fewer people than the file has households.")
    return msg("Its name leaves open whom it counts.") if unknown else None


def _counts_a_whole_group(column: Column) -> bool:
    own = count_words(column)
    return bool(own & words.GROUP) and len(own - HARMLESS - words.GROUP) <= 2 and not own & _NOT_EVERYONE


def _groups(column: Column) -> frozenset[str]:
    return count_words(column) & words.GROUP


def _year(column: Column) -> int:
    return max((int(word) for word in column.words if len(word) == 4 and word.isdecimal()), default=0)
