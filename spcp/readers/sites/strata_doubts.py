"""What to say of the proposed strata, where they are not plainly what the file means."""

from collections.abc import Collection, Sequence

from spcp.readers import words
from spcp.readers.findings import Answer, Findings, quoted
from spcp.readers.sites.evidence import close_call
from spcp.readers.sites.headers import shared
from spcp.readers.sites.lists import names_strata
from spcp.readers.sites.options import Basis, Option
from spcp.readers.sites.proposing import (
    NEED_WORDS,
    by_group,
    is_need,
    names_needs,
    needs_among,
    served,
    whole_columns,
)
from spcp.text import Joined, msg, plural

_ALL_ALIKE = Answer(msg("Serve all sites alike"), {"strata": ()})


def explain(
    proposed: Sequence[Option], options: Sequence[Option], used: Collection[str], findings: Findings
) -> None:
    """At most one close call about the proposal. `used` are the columns that count its people."""
    keep = Answer(msg("Keep these strata"), {"strata": _keys(proposed)})
    asked = bool(proposed) and (
        _ask_if_yes_is_no_need(proposed, options, keep, findings) or _ask_if_unnamed(proposed, keep, findings)
    )
    if left_out := _left_out(proposed, options, used):
        asked |= _tell_left_out(proposed, left_out, None if asked else keep, findings)
    _tell_unread_answers(proposed, options, None if asked else keep, findings)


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
        # Under 'water_need' stand the levels of one need, and not a list of needs.
        is_said = names_strata(column) and not (
            column.words & words.STRATUM <= words.MAYBE_AREA or column.words & words.NEED
        )
        if is_said or "#" in column.tag or names_needs(proposed):
            return False
        taken = msg(
            "The values of {column} were taken as strata, though they do not look like needs: {values}.",
            column=quoted([column.name]),
            values=quoted((each.name for each in proposed), 4),
        )
    elif any(each.columns[0].words & (NEED_WORDS | words.SUBGROUP) for each in proposed):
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
        for each in whole_columns(options)
        if each not in proposed
        and each.key not in used
        and is_need(each, 2)
        and not each.columns[0].words & (words.RATE | words.HOUSEHOLDS | words.SUBGROUP)
        and not (each.basis is Basis.COUNT and shared(each.columns[0].words & words.NEED, needs))
        and each.count
    ]
    for values in by_group(options).values():
        own = values[0].columns
        if names_strata(own[0]) and len(own[0].words) <= 6 and names_needs(values) and not columns & set(own):
            left_out += needs_among(values)
            columns |= set(own)
    return left_out


def _tell_left_out(
    proposed: Sequence[Option], left_out: list[Option], keep: Answer | None, findings: Findings
) -> bool:
    """True for a close call: they are further answers to the same question, or would serve more sites."""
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
    missed = int((served(left_out) & ~served(proposed)).sum()) if proposed else 0
    if keep and (again or missed):
        cost = missed and plural(
            "That leaves {count} site unserved.", "That leaves {count} sites unserved.", missed
        )
        close_call(findings, "needs_left_out", Joined(said, cost), keep, answer)
        return True
    findings.note("needs_left_out", said, (), answer)
    return False


def _tell_unread_answers(
    proposed: Sequence[Option], options: Sequence[Option], keep: Answer | None, findings: Findings
) -> None:
    """Columns named after one need or group whose answers are levels, or a yes and no that are not known."""
    taken = {column for each in proposed for column in each.columns}
    unread = [
        values
        for values in by_group(options).values()
        if is_need(values[0], 0)
        and values[0].columns[0].words & words.NEED
        and not names_needs(values)
        and taken.isdisjoint(values[0].columns)
    ]
    if not unread:
        return
    message = plural(
        "{columns} is named like a need or a group, but was not taken as a stratum: it has answers such as "
        "{answers}. To serve its sites, add the answers that mean need to the strata.",
        "{columns} are named like needs or groups, but were not taken as strata: they have answers such as "
        "{answers}. To serve their sites, add the answers that mean need to the strata.",
        len(unread),
        columns=quoted(values[0].group for values in unread),
        answers=quoted(each.name for each in unread[0][:4]),
    )
    if keep and proposed and not served(proposed).all():
        close_call(findings, "needs_left_out", message, keep, _ALL_ALIKE)
    else:
        findings.note("needs_not_read", message, choice="strata")
