"""What a problem asks for, and the refusal of whatever does not handle all of it.

Features are derived from the fields of the problem and of its goal. So a field that is added later is
refused by every method until that method says that it handles it, and can never be ignored in silence.
"""

from collections.abc import Collection, Mapping
from dataclasses import MISSING, fields
from typing import Any, Protocol, TypeAlias

import numpy as np

from spcp.model.errors import InputError
from spcp.text import Names, Shown, msg

# Each feature's key, and its name in a refusal.
Features: TypeAlias = Mapping[str, Shown]

# The stratified p-center problem, with nothing added.
CLASSIC = frozenset({"worst_trip"})


class _Asking(Protocol):
    @property
    def features(self) -> Features: ...


def options_in_use(value: Any, besides: Collection[str] = ()) -> Features:
    """The optional fields of a dataclass that are not at their default. A field may declare a `label`."""
    used = {}
    for field in fields(value):
        default = field.default if field.default_factory is MISSING else field.default_factory()
        if field.name not in besides and default is not MISSING:
            given = getattr(value, field.name)
            if isinstance(given, np.ndarray) or given != default:
                used[field.name] = field.metadata.get("label", field.name)
    return used


def require_handled(problem: _Asking, who: Shown, handles: Collection[str] = CLASSIC) -> None:
    """`who` is about to work on `problem`: the name of a method or function, or a message's subject."""
    if beyond := [label for key, label in problem.features.items() if key not in handles]:
        raise InputError(
            msg(
                "{who} cannot take account of {features}, and would give a wrong answer. "
                "Leave that out, or choose another way.",
                who=msg("'{name}'", name=who) if isinstance(who, str) else who,
                features=Names(beyond),
            )
        )
