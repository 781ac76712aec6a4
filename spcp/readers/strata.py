"""From the options to the strata: the ones proposed, the ones picked, their names and their faults."""

import re
from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches

import numpy as np

from spcp.model import ALL_SITES, InputError
from spcp.model.arrays import Mask
from spcp.model.sites import MAX_STRATA
from spcp.readers import words
from spcp.readers.choices import EVERY_COLUMN, Choices
from spcp.readers.findings import Findings, in_rows, quoted
from spcp.readers.options import Basis, Option, names_strata, threshold
from spcp.readers.roles import read_counts
from spcp.readers.table import Table, distinct

_FEW_COLUMNS = 10
_GROUP_PREFIX = re.compile(r"(.+?)\s*[/:.\-]\s*(?=[^/]+$)")


def propose(options: Sequence[Option], spare_columns: int, long_column: str | None) -> list[Option]:
    """Only what the file plainly means as strata. Among a survey's many questions, the planner picks."""
    categories = [each for each in options if each.basis is Basis.CATEGORY]
    named = [each for each in categories if each.group == long_column] or [
        each for each in categories if names_strata(each.columns[0]) and len(each.columns[0].words) <= 6
    ]
    plain = [
        each
        for each in options
        if each.basis in (Basis.YES_NO, Basis.COUNT)
        and each.key == each.columns[0].name
        and not each.key.startswith(("_", "@"))
        and not each.columns[0].words & words.BOOKKEEPING
    ]
    ticked = [each for each in plain if each.basis is Basis.YES_NO]
    under_needs = [each for each in ticked if names_strata(each.columns[0]) and _short(each.key) != each.key]
    if named and (long_column or len(under_needs) < 2):
        return needs_among([each for each in named if each.group == named[0].group])
    if len(under_needs) > 1 and spare_columns > len(under_needs) + _FEW_COLUMNS:
        return under_needs
    needs = [each for each in plain if each.columns[0].words & words.NEED and len(each.columns[0].words) <= 3]
    if spare_columns <= _FEW_COLUMNS or (spare_columns - len(ticked) <= _FEW_COLUMNS and _hold_most(ticked)):
        only_counts = not ticked and len(plain) == spare_columns
        return [
            each
            for each in plain
            if each in ticked
            or (each in needs and (not ticked or each.columns[0].words <= words.NEED))
            or (only_counts and _some_absent(each))
        ]
    return [each for each in needs if each in ticked and each.columns[0].words <= words.NEED and each.count]


def needs_among(categories: Sequence[Option]) -> list[Option]:
    """'None' and 'Other' are answers, but no group to plan for."""
    return [each for each in categories if words.folded(each.name) not in words.NO_CATEGORY]


def pick(options: Sequence[Option], wanted: Sequence[str]) -> list[Option]:
    """By key, by the name of a column or pool (all its values), or by a value or short name alone."""
    picked: list[Option] = []
    for text in wanted:
        picked += [option for option in _matching(options, text.strip()) if option not in picked]
    return picked


def build(
    picked: Sequence[Option], options: Sequence[Option], table: Table, choices: Choices, findings: Findings
) -> dict[str, Mask]:
    if len(picked) > MAX_STRATA:
        raise InputError(f"That makes {len(picked):,} strata, and the limit is {MAX_STRATA}. Pick fewer.")
    counts = {each.key.casefold() for each in options if each.basis is Basis.COUNT}
    if unknown := [name for name in choices.at_least if name.casefold() not in counts | {EVERY_COLUMN}]:
        raise InputError(f"A threshold needs a column of head counts, which {quoted(unknown)} is not.")
    strata = {}
    for name, option in zip(_names(picked), picked, strict=True):
        strata[name] = option.members()
        if option.columns and option.columns[0] in table.columns:
            _check_cells(option, table, choices, findings)
    if empty := [name for name, members in strata.items() if not members.any()]:
        findings.warn("empty_stratum", f"No site is in {quoted(empty)}, so it does not steer the plan.")
    for group, columns in {each.group: each.columns for each in picked if len(each.columns) > 1}.items():
        rest = [each.name for each in options if each.group == group and each not in picked]
        findings.note(
            "pooled",
            f"A site is in a stratum if any of {quoted(column.name for column in columns)} names it."
            + (f" Not used: {quoted(rest)}." if rest else ""),
        )
    if heads := [option for option in picked if option.basis is Basis.COUNT]:
        least = {threshold(option.columns[0], choices) for option in heads}
        rule = "is above 0" if least == {None} else "reaches your threshold"
        findings.note(
            "head_counts",
            f"A site is in {quoted(option.name for option in heads)} where its number {rule}. "
            "The numbers are not weights.",
            choice="at_least",
        )
    return strata


def _hold_most(options: Sequence[Option]) -> bool:
    return len(options) > 1 and np.any([each.members() for each in options], axis=0).mean() > 0.5


def _some_absent(option: Option) -> bool:
    """A count that is 0 or blank at some sites tells groups apart; an altitude does not."""
    column = option.columns[0]
    return 0 < option.count < len(column.cells) and not column.name.startswith("Column ")


def _matching(options: Sequence[Option], text: str) -> list[Option]:
    for same in (str, words.folded):
        if found := [each for each in options if same(each.key) == same(text)][:1]:
            return found
        if found := [each for each in options if each.group and same(each.group) == same(text)]:
            return found
    short = words.folded(text)
    if short == "all":
        return _matching(options, ALL_SITES)
    found = [each for each in options if short in (words.folded(each.name), words.folded(_short(each.name)))]
    pooled = [each for each in found if len(each.columns) > 1 and names_strata(each.columns[0])]
    if short and (len(found) == 1 or len(pooled) == 1):
        return pooled or found
    if short and found:
        raise InputError(
            f"'{text}' could be {quoted(each.key for each in found)}. Give one of these in full."
        )
    keys = list(dict.fromkeys(each.group or each.key for each in options))
    near = get_close_matches(text, [*keys, *(each.name for each in options)], 1)
    hint = f" Did you mean '{near[0]}'?" if near else ""
    raise InputError(f"There is no stratum '{text}'.{hint} The file offers {quoted(keys, 12)}.")


def _short(name: str) -> str:
    prefix = _GROUP_PREFIX.match(name)
    return name[prefix.end() :] if prefix else name


def _names(picked: Sequence[Option]) -> list[str]:
    """'needs/water' is 'water' among its like; a value keeps its column's name where it would be unclear."""
    prefixes = [
        option.name.removesuffix(_short(option.name)) if option.name == option.key else ""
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
        read_counts(table, column, choices.decimal, "none", findings)
    elif option.basis is Basis.YES_NO and (odd := [v for v in column.values if words.yes_or_no(v) is None]):
        rows = table.rows[column.holding(odd)]
        findings.warn(
            "neither_yes_nor_no",
            f"{quoted([column.name])} holds {quoted(odd, 4)} in {in_rows(rows)}, which is neither yes "
            "nor no. Those sites are not in the stratum.",
            rows,
        )
