"""The strata that a file plainly means, and what to say where that is not so plain."""

from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from spcp.model.arrays import Mask
from spcp.readers import words
from spcp.readers.findings import Answer, Findings, quoted
from spcp.readers.sites.evidence import close_call
from spcp.readers.sites.head_counts import agreement
from spcp.readers.sites.headers import HARMLESS, own_words, shared
from spcp.readers.sites.lists import names_strata
from spcp.readers.sites.options import Basis, Option
from spcp.readers.sites.strata import short_name, strays
from spcp.text import Joined, msg, plural

_FEW_COLUMNS = 10
_NEED = words.NEED | words.STRATUM
_ALL_ALIKE = Answer(msg("Serve all sites alike"), {"strata": ()})


def propose(options: Sequence[Option], spare_columns: int, long_column: str | None) -> list[Option]:
    """Among a survey's many questions, the planner picks."""
    plain = _plain(options)
    ticked = [each for each in plain if each.basis is Basis.YES_NO or strays(each)]
    under_needs = [e for e in ticked if names_strata(e.columns[0]) and short_name(e.key) != e.key]
    if (listing := _listing(options, long_column, ticked)) and (long_column or len(under_needs) < 2):
        return needs_among(listing)
    if spare_columns > _FEW_COLUMNS and len(under_needs) > 1:
        return under_needs
    if _made_for_strata(ticked, spare_columns):
        chosen = [each for each in plain if each in ticked or _is_need(each, 0)]
    elif spare_columns > _FEW_COLUMNS:
        chosen = _with_their_like([each for each in ticked if _is_need(each, 0) and each.count], plain)
    else:
        partial = [each for each in plain if each.basis is Basis.COUNT and _some_absent(each)]
        together = partial if len(partial) >= max(2, spare_columns / 2) else []
        chosen = [each for each in plain if each in together or _is_need(each, 2)]
    return _once_each(chosen)


def needs_among(categories: Sequence[Option]) -> list[Option]:
    """'None' and 'Other' are answers, but no group to plan for."""
    return [each for each in categories if words.folded(each.name) not in words.NO_CATEGORY]


def explain(
    proposed: Sequence[Option], options: Sequence[Option], used: Collection[str], findings: Findings
) -> None:
    """At most one close call about the proposal. `used` are the columns that count its people."""
    keep = Answer(msg("Keep these strata"), {"strata": _keys(proposed)})
    asked = bool(proposed) and (
        _ask_if_yes_is_no_need(proposed, options, keep, findings) or _ask_if_unnamed(proposed, keep, findings)
    )
    if left_out := _left_out(proposed, options, used):
        _tell_left_out(proposed, left_out, None if asked else keep, findings)


def _plain(options: Sequence[Option]) -> list[Option]:
    return [
        each
        for each in options
        if each.is_whole_column
        and not each.key.startswith(("_", "@"))
        and not each.columns[0].words & words.BOOKKEEPING
    ]


def _listing(options: Sequence[Option], long_column: str | None, ticked: list[Option]) -> list[Option]:
    """The values of the column that lists each site's strata, known by its name or by what it holds."""
    groups = _by_group(options)
    if long_column in groups:
        return groups[long_column]
    named = [
        values
        for values in groups.values()
        if names_strata(values[0].columns[0]) and len(values[0].columns[0].words) <= 6
    ]
    if named:
        return max(named, key=_names_needs)
    for values in groups.values() if not ticked else ():
        if sum(words.is_one_of(each.name, words.SECTOR) for each in values) > max(1, len(values) / 2):
            return values
    return []


def _by_group(options: Sequence[Option]) -> dict[str, list[Option]]:
    groups: dict[str, list[Option]] = defaultdict(list)
    for option in options:
        if option.basis is Basis.CATEGORY:
            groups[option.group].append(option)
    return groups


def _names_needs(values: Sequence[Option]) -> bool:
    return sum(bool(own_words(each.name) & words.NEED) for each in values) >= len(values) / 4


def _made_for_strata(ticked: list[Option], spare_columns: int) -> bool:
    """One stray 0/1 column in a gazetteer, taken as a stratum, would leave most sites unserved."""
    if not ticked or spare_columns - len(ticked) > _FEW_COLUMNS:
        return False
    if len(ticked) == spare_columns or (
        spare_columns <= _FEW_COLUMNS and any(_is_need(t, 0) for t in ticked)
    ):
        return True
    enough = 0.5 if len(ticked) >= spare_columns / 2 else 0.8
    return len(ticked) > 1 and _served(ticked).mean() > enough


def _with_their_like(chosen: list[Option], plain: list[Option]) -> list[Option]:
    """Beside 'nutrition_need' every other '…_need'; beside 'idps' every yes/no column of a group."""
    marks = {word for each in chosen for word in each.columns[0].words & words.STRATUM}
    has_groups = any(each.columns[0].words & words.GROUP for each in chosen)

    def is_alike(option: Option) -> bool:
        own = option.columns[0].words
        is_group = has_groups and option.basis is Basis.YES_NO and bool(own & words.GROUP)
        return _is_need(option, 1) and bool(own & marks or is_group) and not own & words.RATE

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


def _is_need(option: Option, other_words: int) -> bool:
    own = option.columns[0].words
    return bool(own & _NEED) and len(own - _NEED) <= other_words


def _some_absent(option: Option) -> bool:
    """A count that is 0 or blank at some sites tells groups apart; an altitude does not."""
    column = option.columns[0]
    return 0 < option.count < len(column.cells) and not column.name.startswith("Column ")


def _served(options: Sequence[Option]) -> Mask:
    return np.any([each.members() for each in options], axis=0)


def _keys(options: Sequence[Option]) -> tuple[str, ...]:
    return tuple(each.key for each in options)


def _ask_if_yes_is_no_need(
    proposed: Sequence[Option], options: Sequence[Option], keep: Answer, findings: Findings
) -> bool:
    having = [
        each
        for each in proposed
        if each.is_whole_column and each.columns[0].words & words.HAVING and not names_strata(each.columns[0])
    ]
    if not having:
        return False
    noes = {
        each.columns[0]: each for each in options if each.basis is Basis.YES_NO and not each.is_whole_column
    }
    turned = _keys([noes.get(each.columns[0], each) if each in having else each for each in proposed])
    turn = [Answer(msg("Serve the sites that say no"), {"strata": turned})] * (turned != _keys(proposed))
    message = msg(
        "In {columns}, yes seems to mean that a site has something, and not that it needs it. "
        "Which sites should the plan serve?",
        columns=quoted(_keys(having)),
    )
    close_call(findings, "strata_meaning", message, keep, *turn, _ALL_ALIKE)
    return True


def _ask_if_unnamed(proposed: Sequence[Option], keep: Answer, findings: Findings) -> bool:
    """Nothing but the form of the values says that these are groups to serve."""
    column = proposed[0].columns[0]
    if proposed[0].basis is Basis.CATEGORY:
        is_said = names_strata(column) and not column.words & words.STRATUM <= words.MAYBE_AREA
        if is_said or "#" in column.tag or _names_needs(proposed):
            return False
        taken = msg(
            "The values of {column} were taken as strata, though they do not look like needs: {values}.",
            column=quoted([column.name]),
            values=quoted((each.name for each in proposed), 4),
        )
    elif any(each.columns[0].words & (_NEED | words.SUBGROUP) for each in proposed):
        return False
    else:
        taken = plural(
            "{columns} was taken as a stratum only because it is 0, no or blank at some sites.",
            "{columns} were taken as strata only because they are 0, no or blank at some sites.",
            len(proposed),
            columns=quoted(_keys(proposed)),
        )
    cost = msg("Each stratum weighs the same, however few its sites. Are these the groups to serve?")
    close_call(findings, "strata_guessed", Joined(taken, cost), keep, _ALL_ALIKE)
    return True


def _left_out(proposed: Sequence[Option], options: Sequence[Option], used: Collection[str]) -> list[Option]:
    """The options that look like needs, but for those that only say more about a proposed one."""
    columns = {column for each in proposed for column in each.columns}
    needs = frozenset(word for column in columns for word in column.words & words.NEED)
    left_out = [
        each
        for each in _plain(options)
        if each not in proposed
        and each.key not in used
        and _is_need(each, 2)
        and not each.columns[0].words & (words.RATE | words.HOUSEHOLDS | words.SUBGROUP)
        and not (each.basis is Basis.COUNT and shared(each.columns[0].words & words.NEED, needs))
        and each.count
    ]
    for values in _by_group(options).values():
        own = values[0].columns
        if (
            names_strata(own[0])
            and len(own[0].words) <= 6
            and _names_needs(values)
            and not columns & set(own)
        ):
            left_out += needs_among(values)
            columns |= set(own)
    return left_out


def _tell_left_out(
    proposed: Sequence[Option], left_out: list[Option], keep: Answer | None, findings: Findings
) -> None:
    """A close call where they are further answers to the same question, or would serve more sites."""
    names = list(dict.fromkeys(column.name for each in left_out for column in each.columns))
    said = plural(
        "{columns} looks like a need too, and was not taken as a stratum.",
        "{columns} look like needs too, and were not taken as strata.",
        len(names),
        columns=quoted(names),
    )
    answer = Answer(msg("Add as strata"), {"strata": _keys([*proposed, *left_out])})
    values = {words.folded(each.name) for each in proposed if each.group}
    again = [each for each in left_out if each.group and words.folded(each.name) in values]
    if again:
        pool = dict.fromkeys(column.name for each in (*proposed, *again) for column in each.columns)
        answer = Answer(msg("Read these columns as one"), {"pool": tuple(pool)})
    missed = int((_served(left_out) & ~_served(proposed)).sum()) if proposed else 0
    if keep and (again or missed):
        cost = missed and plural(
            "That leaves {count} site unserved.", "That leaves {count} sites unserved.", missed
        )
        close_call(findings, "needs_left_out", Joined(said, cost), keep, answer)
    else:
        findings.note("needs_left_out", said, (), answer)
