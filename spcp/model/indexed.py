"""Taking pandas objects by their index, without importing pandas for a caller who does not use it."""

import sys
from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

from spcp.model.errors import InputError
from spcp.text import Joined, Names, msg

Labels: TypeAlias = tuple[Hashable, ...]


def is_pandas(value: object, *classes: str) -> bool:
    """Whether `value` is of one of pandas' `classes`. If pandas is not loaded, it cannot be."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and any(isinstance(value, getattr(pandas, name, ())) for name in classes)


def index_of(value: Any) -> Labels | None:
    return tuple(value.index.tolist()) if is_pandas(value, "Series", "DataFrame") else None


def says_more_than_position(labels: Labels | None) -> bool:
    """False for pandas' default index, which is 0, 1, 2 and so on."""
    return labels is not None and labels != tuple(range(len(labels)))


def by_name(values: Any, argument: str, pandas_class: str) -> Mapping[Any, Any]:
    """A mapping, or the `pandas_class` that stands for one: a Series by index, a DataFrame by column."""
    if isinstance(values, Mapping):
        return values
    if is_pandas(values, pandas_class):
        names = values.keys()
        if not names.is_unique:
            repeated = Names(map(str, names[names.duplicated()].unique()), quoted=True)
            raise InputError(
                msg("'{argument}' has {names} more than once. Keep one.", argument=argument, names=repeated)
            )
        return dict(values.items())
    if values is None or (isinstance(values, list | tuple) and not values):
        return {}
    raise InputError(
        msg(
            "'{argument}' is of the type {type}. Give a dict or a pandas {pandas_class}, keyed by the names "
            "of the strata.",
            argument=argument,
            type=type(values).__name__,
            pandas_class=pandas_class,
        )
    )


class Order:
    """The order of the sites or of the candidates, into which each Series for them is put.

    `labels` is the index that came with the positions or distances. With none, nothing says which order
    is theirs, so Series are taken by position, and only if they all have the same index.
    """

    def __init__(self, labels: Labels | None) -> None:
        self.labels = labels
        self._first: tuple[str, Labels] | None = None

    def aligned(self, values: Any, argument: str) -> Any:
        """`values` in this order. Anything that has no index is returned as it is."""
        own = index_of(values)
        if own is None or own == self.labels:
            return values
        if self.labels is not None:
            return values.iloc[self._positions(own, self.labels, argument)]
        self._first = self._first or (argument, own)
        if own != self._first[1]:
            raise InputError(
                msg(
                    "'{argument}' and '{other}' have different indexes, and the distances have none to say "
                    "which order is right. Give both the same index, or give the distances as a DataFrame.",
                    argument=argument,
                    other=self._first[0],
                )
            )
        return values

    def has_met(self, values: object) -> bool:
        """Whether an earlier Series had the labels of `values`, in any order."""
        return self._first is not None and set(index_of(values) or ()) == set(self._first[1])

    @staticmethod
    def _positions(own: Labels, wanted: Labels, argument: str) -> list[int]:
        position, known = {label: at for at, label in enumerate(own)}, set(wanted)
        lacking = [repr(label) for label in wanted if label not in position]
        unknown = [repr(label) for label in own if label not in known]
        repeats = len(position) < len(own) or len(known) < len(wanted)
        if not (lacking or unknown or repeats):
            return [position[label] for label in wanted]
        raise InputError(
            Joined(
                msg(
                    "The index of '{argument}' is not that of the positions or distances.", argument=argument
                ),
                msg("It lacks {labels}.", labels=Names(lacking, 4)) if lacking else None,
                msg("It also has {labels}.", labels=Names(unknown, 4)) if unknown else None,
                msg("Labels that repeat cannot be matched.") if repeats else None,
                msg("Give it the same index, or use .to_numpy() if it is already in the same order."),
            )
        )
