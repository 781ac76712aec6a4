"""Each stratum's own number of people, where the file counts them: 'ind_idp' beside 'idps'."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from spcp.model import InputError
from spcp.model.arrays import Floats, Mask
from spcp.readers import words
from spcp.readers.findings import Answer, Findings, quoted
from spcp.readers.numbers import parse_numbers, without_negatives
from spcp.readers.sites.choices import EVERY_COLUMN, NONE, Choices
from spcp.readers.sites.evidence import Tally, close_call
from spcp.readers.sites.headers import HARMLESS, count_words, own_words, shared
from spcp.readers.sites.options import Basis, Option
from spcp.readers.tables.table import Column, Table
from spcp.text import Joined, Message, msg, plural

_HIGHEST_SCORE = 10
_MOST_OTHER_WORDS = 3
_CLEAR_LEAD = 0.03
_NOT_PEOPLE = words.HOUSEHOLDS | words.RATE | words.OTHER_NUMBERS


@dataclass(frozen=True, eq=False)
class HeadCount:
    """`values` are by site. `fit` says how well a guessed column goes with its stratum."""

    column: Column
    values: Floats
    fit: float = 0


def agreement(one: Mask, other: Mask) -> float:
    """Of the sites that are in either, the share that are in both."""
    return float((one & other).sum() / max((one | other).sum(), 1))


def is_score(column: Column) -> bool:
    """Small numbers under a name that says nothing of people: a severity, say."""
    if count_words(column) & (words.POPULATION | words.COUNT):
        return False
    return not (parse_numbers(column.sample) > _HIGHEST_SCORE).any()


def pair_head_counts(
    strata: Mapping[str, Option],
    table: Table,
    spare: Sequence[Column],
    by_site: Callable[[Option, Column], Floats],
    choices: Choices,
    findings: Findings,
) -> dict[str, HeadCount]:
    """By stratum: the column that was chosen, or that it was made from, or that fits it best."""
    given = _given(strata, choices)
    paired: dict[str, HeadCount] = {}
    unpaired = []
    for name, option in strata.items():
        own, wanted = option.counted_in, given.get(name)
        if own and option.counts and (wanted == own.name or (wanted is None and _counts_people(own))):
            paired[name] = HeadCount(own, without_negatives(option.counts()))
        elif wanted:
            paired[name] = HeadCount(table.column(wanted), by_site(option, table.column(wanted)))
        elif wanted is None and option.basis is not Basis.ALL:
            unpaired.append(name)
    taken = {each.column for each in paired.values()}
    columns = [column for column in spare if unpaired and column not in taken and _may_count_a_group(column)]
    fitting = {name: _fitting(name, strata[name], columns, by_site) for name in unpaired}
    for name, count in sorted(
        ((n, each) for n in fitting for each in fitting[n]), key=lambda pair: -pair[1].fit
    ):
        if name not in paired and count.column not in taken:
            paired[name] = count
            taken.add(count.column)
    for name in paired.keys() & fitting.keys():
        others = [each for each in fitting[name] if each.column not in taken]
        _ask_if_close(name, strata[name].members(), paired[name], others, choices, findings)
    for name, count in paired.items():
        _check_agreement(name, strata[name], count, findings)
    return {name: paired[name] for name in strata if name in paired}


def _given(strata: Mapping[str, Option], choices: Choices) -> dict[str, str]:
    """A stratum may be called by its name or by its key, in any case."""
    known = {words.folded(option.key): name for name, option in strata.items()}
    known |= {words.folded(name): name for name in strata}
    given = (
        dict.fromkeys(strata, choices.head_counts[EVERY_COLUMN])
        if EVERY_COLUMN in choices.head_counts
        else {}
    )
    for text, column in choices.head_counts.items():
        if name := text if text in strata else known.get(words.folded(text)):
            given[name] = column
        elif text != EVERY_COLUMN:
            message = msg("A head count is given for '{name}', which is not a stratum.", name=text)
            raise InputError(
                Joined(message, strata and msg("The strata are {names}.", names=quoted(strata, 20)))
            )
    return given


def _counts_people(column: Column) -> bool:
    return not count_words(column) & _NOT_PEOPLE and not is_score(column)


def _may_count_a_group(column: Column) -> bool:
    own = count_words(column)
    is_named = bool(own & (words.POPULATION | words.COUNT | words.TOTAL | words.NEED))
    return is_named and not own & (words.HAVING | words.ID) and column.numeric and _counts_people(column)


def _fitting(
    name: str, option: Option, columns: Sequence[Column], by_site: Callable[[Option, Column], Floats]
) -> list[HeadCount]:
    """A count is above 0 where its stratum is. The less the names agree, the better the values must."""
    subject = own_words(name) - HARMLESS - words.STRATUM - words.HOUSEHOLDS
    members = option.members()
    is_telling = 3 <= members.sum() <= 0.9 * len(members)
    found = []
    for column in columns:
        own = count_words(column)
        same = shared(own - HARMLESS, subject)
        other = own - same - HARMLESS - words.STRATUM
        if other & (words.SUBGROUP | words.VULNERABLE) or len(other) > _MOST_OTHER_WORDS:
            continue
        if not (own & words.POPULATION and (same or is_telling)) and not (same and not other):
            continue
        values = by_site(option, column)
        if (fit := agreement(values > 0, members)) >= (0.6 if same else 0.95):
            found.append(HeadCount(column, values, fit + 0.1 * bool(same) - 0.02 * len(other)))
    return found


def _ask_if_close(
    name: str, members: Mask, best: HeadCount, others: list[HeadCount], choices: Choices, findings: Findings
) -> None:
    tallies = {each: Tally.of(each.column.name, each.values[members]) for each in (best, *others)}
    differing = [each for each in others if tallies[each].total != tallies[best].total]
    close = [each for each in differing if best.fit - each.fit < _CLEAR_LEAD]
    if not close:
        return

    def answer(label: Message, column: str) -> Answer:
        return Answer(label, {"head_counts": {**choices.head_counts, name: column}})

    answers = [answer(tallies[each].offer, each.column.name) for each in (best, *close)]
    message = msg(
        "The people of {stratum} were taken from {column}, but {others} would fit as well. Which is right?",
        stratum=quoted([name]),
        column=quoted([best.column.name]),
        others=quoted(each.column.name for each in close),
    )
    close_call(findings, "head_count_column", message, *answers, answer(msg("Use no column"), NONE))


def _check_agreement(name: str, option: Option, count: HeadCount, findings: Findings) -> None:
    """A stratum that was made from its count leaves out only what is below the planner's threshold."""
    if count.column is not option.counted_in and (
        outside := int(((count.values > 0) & ~option.members()).sum())
    ):
        message = plural(
            "{column} counts people at {count} site that is not in {stratum}.",
            "{column} counts people at {count} sites that are not in {stratum}.",
            outside,
            column=quoted([count.column.name]),
            stratum=quoted([name]),
        )
        findings.note("counted_outside", message, choice="head_counts")
