"""The check that comes before any use of a part of Streamlit that is not public."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pkgutil import resolve_name

from spcp.faults import log_warning, version


@dataclass(frozen=True)
class Internals:
    """The private parts that one feature relies on, each named as "module:attribute" within Streamlit.

    `functions` gives each function's parameters, and `classes` the members that each class must have.
    `without` says what is lost if any part has changed. The app then runs with none of them touched.
    """

    without: str
    functions: Mapping[str, str] = field(default_factory=dict)
    classes: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def fit(self) -> bool:
        changed = [name for name, wanted in self.functions.items() if _parameters(name) != wanted.split()]
        changed += [name for name, wanted in self.classes.items() if not _has(name, wanted.split())]
        if changed:
            log_warning(
                f"Streamlit {version('streamlit')} has changed {', '.join(changed)}. {self.without} "
                "Install the tested version, with `pip install -c constraints.txt`."
            )
        return not changed


def _find(name: str) -> object:
    try:
        return resolve_name(f"streamlit.{name}")
    except (ImportError, AttributeError):
        return None


def _parameters(name: str) -> list[str] | None:
    function = _find(name)
    return list(inspect.signature(function).parameters) if callable(function) else None


def _has(name: str, members: list[str]) -> bool:
    found = _find(name)
    fields = getattr(found, "__dataclass_fields__", ())
    return all(member in fields or hasattr(found, member) for member in members)
