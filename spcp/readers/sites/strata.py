"""From the options to the strata: the ones proposed, the ones picked, their names and their faults."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from difflib import get_close_matches

import numpy as np

from spcp.model import ALL_SITES, InputError
from spcp.model.arrays import Mask
from spcp.model.sites import MAX_STRATA
from spcp.readers import words
from spcp.readers.findings import Findings, in_rows, quoted
from spcp.readers.numbers import parse_number
from spcp.readers.sites.choices import EVERY_COLUMN, Choices
from spcp.readers.sites.options import Basis, Option, names_strata, threshold
from spcp.readers.sites.roles import read_counts
from spcp.readers.tables.table import Table, distinct

_FEW_COLUMNS = 10
_GROUP_PREFIX = re.compile(r"(.+?)\s*[/:.\-]\s*(?=[^/]+$)")


def propose(options: Sequence[Option], spare_columns: int, long_column: str | None) -> list[Option]:
    """Only what the file plainly means as strata. Among a survey's many questions, the planner picks."""
    plain = [
        each
        for each in options
        if each.basis in (Basis.YES_NO, Basis.COUNT)
        and each.key == each.columns[0].name
        and not each.key.startswith(("_", "@"))
        and not each.columns[0].words & words.BOOKKEEPING
    ]
    ticked = [each for each in plain if each.basis is Basis.YES_NO or _strays(each)]
    under_needs = [each for each in ticked if names_strata(each.columns[0]) and _short(each.key) != each.key]
    if (listing := _listing(options, long_column, ticked)) and (long_column or len(under_needs) < 2):
        return needs_among(listing)
    if spare_columns > _FEW_COLUMNS and len(under_needs) > 1:
        return under_needs
    if _made_for_strata(ticked, spare_columns):
        return [each for each in plain if each in ticked or _is_need(each, 0)]
    if spare_columns > _FEW_COLUMNS:
        return [each for each in ticked if _is_need(each, 0) and each.count]
    partial = [each for each in plain if each.basis is Basis.COUNT and _some_absent(each)]
    together = partial if len(partial) >= max(2, spare_columns / 2) else []
    return [each for each in plain if each in together or _is_need(each, 2)]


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


def _listing(options: Sequence[Option], long_column: str | None, ticked: list[Option]) -> list[Option]:
    """The values of the column that lists each site's strata, known by its name or by what it holds."""
    groups: dict[str, list[Option]] = defaultdict(list)
    for option in options:
        if option.basis is Basis.CATEGORY:
            groups[option.group].append(option)
    if long_column in groups:
        return groups[long_column]
    for values in groups.values():
        if names_strata(values[0].columns[0]) and len(values[0].columns[0].words) <= 6:
            return values
    for values in groups.values() if not ticked else ():
        if sum(words.folded(each.name) in words.SECTOR for each in values) > max(1, len(values) / 2):
            return values
    return []


def _made_for_strata(ticked: list[Option], spare_columns: int) -> bool:
    """One stray 0/1 column in a gazetteer, taken as a stratum, would leave most sites unserved."""
    if not ticked or spare_columns - len(ticked) > _FEW_COLUMNS:
        return False
    if len(ticked) == spare_columns or (
        spare_columns <= _FEW_COLUMNS and any(_is_need(t, 0) for t in ticked)
    ):
        return True
    served = np.any([each.members() for each in ticked], axis=0)
    enough = 0.5 if len(ticked) >= spare_columns / 2 else 0.8
    return len(ticked) > 1 and served.sum() > enough * len(served)


def _is_need(option: Option, other_words: int) -> bool:
    own = option.columns[0].words
    return bool(own & (words.NEED | words.STRATUM)) and len(own - words.NEED - words.STRATUM) <= other_words


def _strays(option: Option) -> list[str]:
    """The rare other numbers in what is otherwise a 0/1 column."""
    values = option.columns[0].values
    others = [value for value in values if words.yes_or_no(value) is None]
    few = sum(values[value] for value in others) <= max(1, values.total() / 50)
    return others if few and values["1"] > 1 and option.basis is Basis.COUNT else []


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
        if strays := [value for value in _strays(option) if parse_number(value) > 0]:
            rows = table.rows[column.holding(strays)]
            findings.warn(
                "neither_yes_nor_no",
                f"{quoted([column.name])} holds {quoted(strays, 4)} in {in_rows(rows)}, among 0s and 1s. "
                "It was read as a number of people.",
                rows,
            )
    elif option.basis is Basis.YES_NO and (odd := [v for v in column.values if words.yes_or_no(v) is None]):
        rows = table.rows[column.holding(odd)]
        findings.warn(
            "neither_yes_nor_no",
            f"{quoted([column.name])} holds {quoted(odd, 4)} in {in_rows(rows)}, which is neither yes "
            "nor no. Those sites are not in the stratum.",
            rows,
        )
