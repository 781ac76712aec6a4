"""The strata that a file plainly means."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from spcp.model.arrays import Mask
from spcp.readers import words
from spcp.readers.sites.head_counts import agreement
from spcp.readers.sites.headers import HARMLESS, own_words, shared
from spcp.readers.sites.lists import names_strata
from spcp.readers.sites.options import Basis, Option
from spcp.readers.sites.strata import short_name, strays

_FEW_COLUMNS = 10
NEED_WORDS = words.NEED | words.STRATUM


def propose(options: Sequence[Option], spare_columns: int, long_column: str | None) -> list[Option]:
    """Among a survey's many questions, the planner picks."""
    plain = whole_columns(options)
    ticked = [each for each in plain if each.basis is Basis.YES_NO or strays(each)]
    under_needs = [e for e in ticked if names_strata(e.columns[0]) and short_name(e.key) != e.key]
    if (listing := _listing(options, long_column, ticked)) and (long_column or len(under_needs) < 2):
        return needs_among(listing)
    if spare_columns > _FEW_COLUMNS and len(under_needs) > 1:
        return under_needs
    if _made_for_strata(ticked, spare_columns):
        chosen = [each for each in plain if each in ticked or is_need(each, 0)]
    elif spare_columns > _FEW_COLUMNS:
        chosen = _with_their_like([each for each in ticked if is_need(each, 0) and each.count], plain)
    else:
        partial = [each for each in plain if each.basis is Basis.COUNT and _some_absent(each)]
        together = partial if len(partial) >= max(2, spare_columns / 2) else []
        chosen = [each for each in plain if each in together or is_need(each, 2)]
    return _once_each(chosen)


def needs_among(categories: Sequence[Option]) -> list[Option]:
    """'None' and 'Other' are answers, but no group to plan for."""
    return [each for each in categories if words.folded(each.name) not in words.NO_CATEGORY]


def whole_columns(options: Sequence[Option]) -> list[Option]:
    return [
        each
        for each in options
        if each.is_whole_column
        and not each.key.startswith(("_", "@"))
        and not each.columns[0].words & words.BOOKKEEPING
    ]


def _listing(options: Sequence[Option], long_column: str | None, ticked: list[Option]) -> list[Option]:
    """The values of the column that lists each site's strata, known by its name or by what it holds."""
    groups = by_group(options)
    if long_column in groups:
        return groups[long_column]
    named = [
        values
        for values in groups.values()
        if names_strata(values[0].columns[0]) and len(values[0].columns[0].words) <= 6
    ]
    if named:
        return max(named, key=names_needs)
    for values in groups.values() if not ticked else ():
        if sum(words.is_one_of(each.name, words.SECTOR) for each in values) > max(1, len(values) / 2):
            return values
    return []


def by_group(options: Sequence[Option]) -> dict[str, list[Option]]:
    groups: dict[str, list[Option]] = defaultdict(list)
    for option in options:
        if option.basis is Basis.CATEGORY:
            groups[option.group].append(option)
    return groups


def names_needs(values: Sequence[Option]) -> bool:
    return sum(bool(own_words(each.name) & words.NEED) for each in values) >= len(values) / 4


def _made_for_strata(ticked: list[Option], spare_columns: int) -> bool:
    """One stray 0/1 column in a gazetteer, taken as a stratum, would leave most sites unserved."""
    if not ticked or spare_columns - len(ticked) > _FEW_COLUMNS:
        return False
    if len(ticked) == spare_columns or (spare_columns <= _FEW_COLUMNS and any(is_need(t, 0) for t in ticked)):
        return True
    enough = 0.5 if len(ticked) >= spare_columns / 2 else 0.8
    return len(ticked) > 1 and served(ticked).mean() > enough


def _with_their_like(chosen: list[Option], plain: list[Option]) -> list[Option]:
    """Beside 'nutrition_need' every other '…_need'; beside 'idps' every yes/no column of a group."""
    marks = {word for each in chosen for word in each.columns[0].words & words.STRATUM}
    has_groups = any(each.columns[0].words & words.GROUP for each in chosen)

    def is_alike(option: Option) -> bool:
        own = option.columns[0].words
        if option.basis is Basis.YES_NO and len(own) == 1 and min(own).startswith(tuple(marks)):
            return True  # 'needcloth' beside 'needwater'
        is_group = has_groups and option.basis is Basis.YES_NO and bool(own & words.GROUP)
        return is_need(option, 1) and bool(own & marks or is_group) and not own & words.RATE

    return [each for each in plain if each in chosen or (is_alike(each) and each.count)]


def _once_each(chosen: list[Option]) -> list[Option]:
    """'ind_idp' beside 'idps' is that group's head count. As a stratum it would count the group twice."""

    def rank(option: Option) -> tuple[bool, bool, int]:
        own = option.columns[0].words
        return (
            option.basis is Basis.COUNT,
            bool(own & (words.HOUSEHOLDS | words.SUBGROUP)),
            len(own - HARMLESS),
        )

    kept: list[Option] = []
    for option in sorted(chosen, key=rank):
        needs = option.columns[0].words & words.NEED
        if option.basis is not Basis.COUNT or not any(
            shared(needs, each.columns[0].words) and agreement(option.members(), each.members()) >= 0.8
            for each in kept
        ):
            kept.append(option)
    return [each for each in chosen if each in kept]


def is_need(option: Option, other_words: int) -> bool:
    own = option.columns[0].words
    return bool(own & NEED_WORDS) and len(own - NEED_WORDS) <= other_words


def _some_absent(option: Option) -> bool:
    """A count that is 0 or blank at some sites tells groups apart; an altitude does not."""
    column = option.columns[0]
    return 0 < option.count < len(column.cells) and not column.name.startswith("Column ")


def served(options: Sequence[Option]) -> Mask:
    return np.any([each.members() for each in options], axis=0)
