"""A matrix's own names as a check on its IDs, and as the way to the sites where it has no IDs."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher

from spcp.model import InputError, Sites
from spcp.readers.findings import Findings
from spcp.readers.words import folded
from spcp.text import Joined, Message, msg, plural

_WHOLE_AS_DECIMAL = re.compile(r"(\d+)[.,]0+")


class ContradictionError(InputError):
    """The IDs point to one site, and the names or positions to another. Naming the columns settles it."""


def check_names(
    file_name: str,
    sides: Sequence[Mapping[str, str]],
    sites: Sites,
    findings: Findings,
    *,
    row_numbers: bool = False,
    insisted: bool = False,
) -> None:
    """`sides` hold the file's name for each ID, among its origins and among its destinations.

    Names are often spelt in two ways, so a mere difference is a warning. The match is contradicted by
    a name that belongs to another site, by one ID for two places, and by `row_numbers` whose names are
    mostly not the sites'. That is an error, unless the planner `insisted` on these columns.
    """
    own = dict(zip(sites.ids, sites.names, strict=True))
    taken = {folded(label) for label in (*sites.ids, *sites.names)} - {""}
    given = [(site_id, name) for side in sides for site_id, name in side.items() if name and site_id in own]
    given = list(dict.fromkeys(given))
    unequal = [(each, name) for each, name in given if folded(name) not in (folded(own[each]), folded(each))]
    swapped = [(each, name) for each, name in unequal if folded(name) in taken]
    unlike = [
        (each, name) for each, name in unequal if own[each] not in ("", each) and not _alike(name, own[each])
    ]

    def first_of(pairs: Sequence[tuple[str, str]]) -> Message:
        site_id, name = pairs[0]
        return plural(
            "In {file} the ID {id} is '{name}', but among your sites it is '{own}'.",
            "In {file} the ID {id} is '{name}', but among your sites it is '{own}'. {count} IDs disagree.",
            len(dict(pairs)),
            file=file_name,
            id=site_id,
            name=name,
            own=own[site_id] or site_id,
        )

    contradiction = _one_id_for_two_places(file_name, sides)
    if swapped or (row_numbers and 2 * len(unlike) > len(given)):
        contradiction = first_of(swapped or unlike)
    if contradiction and not insisted:
        mend = msg("Trips would go to the wrong places. Make the IDs and names agree in both files.")
        raise ContradictionError(Joined(contradiction, mend))
    if doubt := contradiction or (unlike and first_of(unlike)):
        findings.warn(
            "names", Joined(doubt, msg("The IDs were trusted. Check that the places are the same."))
        )


def without_decimals(labels: tuple[str, ...], sites: Sites) -> tuple[str, ...]:
    """'7' for the '7.0' that pandas and shapefiles write, if that finds more of the sites."""
    distinct, ids = set(labels), set(sites.ids)
    whole = {each: found[1] if (found := _WHOLE_AS_DECIMAL.fullmatch(each)) else each for each in distinct}
    plain = set(whole.values())
    if len(plain) < len(distinct) or len(plain & ids) <= len(distinct & ids):
        return labels
    return tuple(map(whole.__getitem__, labels))


def site_ids_of(labels: tuple[str, ...], sites: Sites) -> tuple[str, ...]:
    """`labels`, with the sites' IDs in place of their names if more are names than are IDs.

    A name that two sites share is left as it is, and so matches neither.
    """
    times = Counter(sites.names)
    id_of = {name: site_id for site_id, name in zip(sites.ids, sites.names, strict=True) if times[name] == 1}
    # A name in other capitals is still that name, but an ID is taken only as it is written.
    folds, written = Counter(name.casefold() for name in sites.names), {*labels, *sites.ids}
    loose = {name.casefold(): each for name, each in id_of.items() if name not in written}
    for label in set(labels).difference(sites.ids):
        if folds[label.casefold()] == 1 and label.casefold() in loose:
            id_of[label] = loose[label.casefold()]
    if len(id_of.keys() & labels) <= len(set(sites.ids).intersection(labels)):
        return labels
    ids = tuple(id_of.get(label, label) for label in labels)
    return ids if len(set(ids)) == len(ids) else labels


def _one_id_for_two_places(file_name: str, sides: Sequence[Mapping[str, str]]) -> Message | None:
    """A routing program numbers its origins from 1, and its destinations from 1 again."""
    if len(sides) == 2:
        for site_id, origin in sides[0].items():
            if origin and not _alike(origin, destination := sides[1].get(site_id) or origin):
                return msg(
                    "In {file} the ID {id} is '{origin}' as an origin, but '{destination}' as a destination.",
                    file=file_name,
                    id=site_id,
                    origin=origin,
                    destination=destination,
                )
    return None


def _alike(one: str, other: str) -> bool:
    """'Neno' is like 'Neno Hospital', and 'Nenno'. 'Camp 1' is not like 'Camp 2'."""
    first, second = folded(one), folded(other)
    words, other_words = set(first.split()), set(second.split())
    if words <= other_words or other_words <= words:
        return True
    # Only the words that differ are compared, since every facility may be a 'Health Centre'.
    rests = (" ".join(sorted(words - other_words)), " ".join(sorted(other_words - words)))
    return not any(map(str.isdigit, words ^ other_words)) and SequenceMatcher(None, *rests).ratio() >= 0.75
