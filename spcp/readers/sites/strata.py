"""From the options to the strata: the ones picked, their names and their faults."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from difflib import get_close_matches

from spcp.model import ALL_SITES, InputError
from spcp.model.arrays import Mask
from spcp.model.sites import MAX_STRATA
from spcp.readers import words
from spcp.readers.findings import Findings, in_rows, quoted
from spcp.readers.numbers import parse_number
from spcp.readers.sites.choices import EVERY_COLUMN, Choices
from spcp.readers.sites.head_counts import is_score
from spcp.readers.sites.lists import names_strata
from spcp.readers.sites.number_columns import read_numbers
from spcp.readers.sites.options import Basis, Option, threshold
from spcp.readers.tables.table import Table, distinct
from spcp.text import Joined, msg

_LEAST_FOR_TWINS = 3
_GROUP_PREFIX = re.compile(r"(.+?)\s*[/:.\-]\s*(?=[^/]+$)")


def pick(options: Sequence[Option], wanted: Sequence[str]) -> list[Option]:
    """By key, by the name of a column or pool (all its values), or by a value or short name alone."""
    picked: list[Option] = []
    for text in wanted:
        picked += [option for option in _matching(options, text.strip()) if option not in picked]
    return picked


def build(
    picked: Sequence[Option], options: Sequence[Option], table: Table, choices: Choices, findings: Findings
) -> dict[str, Mask]:
    """The members of each of `picked`, in that order, under the stratum's name."""
    if len(picked) > MAX_STRATA:
        raise InputError(
            msg(
                "That makes {count} strata, and the limit is {most}. Pick fewer.",
                count=len(picked),
                most=MAX_STRATA,
            )
        )
    counts = {each.key.casefold() for each in options if each.basis is Basis.COUNT}
    if unknown := [name for name in choices.at_least if name.casefold() not in counts | {EVERY_COLUMN}]:
        raise InputError(
            msg("A threshold needs a column of head counts, which {names} is not.", names=quoted(unknown))
        )
    strata = {}
    for name, option in zip(_names(picked), picked, strict=True):
        strata[name] = option.members()
        if option.columns and option.columns[0] in table.columns:
            _check_cells(option, table, choices, findings)
    if empty := [name for name, members in strata.items() if not members.any()]:
        message = msg("No site is in {strata}, so it does not steer the plan.", strata=quoted(empty))
        findings.warn("empty_stratum", message)
    if choices.strata is None:
        _check_twins(strata, findings)
    for group, columns in {each.group: each.columns for each in picked if len(each.columns) > 1}.items():
        rest = [each.name for each in options if each.group == group and each not in picked]
        rule = msg(
            "A site is in a stratum if any of {columns} names it.", columns=quoted(c.name for c in columns)
        )
        findings.note("pooled", Joined(rule, rest and msg("Not used: {values}.", values=quoted(rest))))
    _tell_thresholds([option for option in picked if option.basis is Basis.COUNT], choices, findings)
    return strata


def _check_twins(strata: dict[str, Mask], findings: Findings) -> None:
    """Among a handful of sites, two needs may well coincide."""
    alike: dict[bytes, list[str]] = defaultdict(list)
    for name, members in strata.items():
        if min(members.sum(), (~members).sum()) >= _LEAST_FOR_TWINS:
            alike[members.tobytes()].append(name)
    for names in alike.values():
        if len(names) > 1:
            message = msg(
                "{strata} hold exactly the same sites. If they are one need, keep one, or it counts twice.",
                strata=quoted(names),
            )
            findings.warn("same_sites", message, choice="strata")


def _tell_thresholds(counts: list[Option], choices: Choices, findings: Findings) -> None:
    if not counts:
        return
    names = quoted(option.name for option in counts)
    unset = [option for option in counts if threshold(option.columns[0], choices) is None]
    if len(unset) == len(counts):
        rule = msg("A site is in {strata} where its number is above 0.", strata=names)
    else:
        rule = msg("A site is in {strata} where its number reaches your threshold.", strata=names)
    findings.note("head_counts", Joined(rule, msg("The numbers are not weights.")), choice="at_least")
    if scales := [each.name for each in unset if is_score(each.columns[0]) and each.members().all()]:
        message = msg(
            "{columns} look like scores, and every site has one above 0. "
            "Say from which score a site is in need.",
            columns=quoted(scales),
        )
        findings.warn("scores", message, choice="at_least")


def strays(option: Option) -> list[str]:
    """The rare other numbers in what is otherwise a 0/1 column."""
    values = option.columns[0].values
    others = [value for value in values if words.yes_or_no(value) is None]
    few = sum(values[value] for value in others) <= max(1, values.total() / 50)
    return others if few and values["1"] > 1 and option.basis is Basis.COUNT else []


def _matching(options: Sequence[Option], text: str) -> list[Option]:
    for same in (str, words.folded):
        if found := [each for each in options if same(each.key) == same(text)][:1]:
            return found
        if found := [each for each in options if each.group and same(each.group) == same(text)]:
            return found
    short = words.folded(text)
    if short == "all":
        return _matching(options, ALL_SITES)
    found = [
        each for each in options if short in (words.folded(each.name), words.folded(short_name(each.name)))
    ]
    pooled = [each for each in found if len(each.columns) > 1 and names_strata(each.columns[0])]
    if short and (len(found) == 1 or len(pooled) == 1):
        return pooled or found
    if short and found:
        raise InputError(
            msg(
                "'{text}' could be {keys}. Give one of these in full.",
                text=text,
                keys=quoted(each.key for each in found),
            )
        )
    keys = list(dict.fromkeys(each.group or each.key for each in options))
    near = get_close_matches(text, [*keys, *(each.name for each in options)], 1)
    raise InputError(
        Joined(
            msg("There is no stratum '{text}'.", text=text),
            near and msg("Did you mean '{key}'?", key=near[0]),
            msg("The file offers {keys}.", keys=quoted(keys, 12)),
        )
    )


def short_name(name: str) -> str:
    prefix = _GROUP_PREFIX.match(name)
    return name[prefix.end() :] if prefix else name


def _names(picked: Sequence[Option]) -> list[str]:
    """'needs/water' is 'water' among its like; a value keeps its column's name where it would be unclear."""
    prefixes = [
        option.name.removesuffix(short_name(option.name)) if option.name == option.key else ""
        for option in picked
    ]
    shared = {prefix for prefix in prefixes if prefixes.count(prefix) > 1 or prefix.endswith("/")}
    names = [
        option.name.removeprefix(prefix) if prefix in shared else option.name
        for option, prefix in zip(picked, prefixes, strict=True)
    ]
    times = Counter(names)
    return distinct(
        [
            name
            if times[name] == 1 and words.yes_or_no(name) is None and not name.isdigit()
            else ": ".join(filter(None, [option.group, option.name]))
            for name, option in zip(names, picked, strict=True)
        ]
    )


def _check_cells(option: Option, table: Table, choices: Choices, findings: Findings) -> None:
    column = option.columns[0]
    if option.basis is Basis.COUNT:
        read_numbers(table, column, choices.decimal, findings)
        odd = [value for value in strays(option) if parse_number(value) > 0]
        message = msg("{column} holds {cells} in {rows}, among 0s and 1s. Those sites are in the stratum.")
    elif option.basis is Basis.YES_NO:
        odd = [value for value in column.values if words.yes_or_no(value) is None]
        message = msg(
            "{column} holds {cells} in {rows}, which is neither yes nor no. "
            "Those sites are not in the stratum."
        )
    else:
        return
    if odd:
        rows = table.rows[column.holding(odd)]
        said = message.filled(column=quoted([column.name]), cells=quoted(odd, 4), rows=in_rows(rows))
        findings.warn("neither_yes_nor_no", said, rows)
