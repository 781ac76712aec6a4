"""The names of the formulations and of their options, and which go together."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from numbers import Real
from typing import Any

from spcp.model import InputError
from spcp.text import Joined, Message, Names, msg

DESCRIPTIONS: Mapping[str, Message] = {
    "f1": msg("Assigns each site to a center. The simplest model, for small problems."),
    "f2": msg("Picks each stratum's radius from all the distances. Tight, but the largest model."),
    "f2-reduced": msg("F2 with only each stratum's own distances, and only the rows that matter."),
    "f3": msg("Builds each stratum's radius step by step. Tight, but very large."),
    "f3-reduced": msg("F3 with the steps kept in order, which makes most of its rows needless."),
    "f4": msg("Builds each site's trip step by step, and bounds the radius by each step."),
    "f4-telescopic": msg("F4 with a site's steps added up in one row. Smaller and tighter."),
    "f5": msg("Builds both trips and radii step by step, and links the steps of equal length."),
    "f5-disaggregated": msg("F5 with every step of a radius linked to every site of the stratum."),
    "f5-tied": msg("F5 with one link for all the sites that share a distance."),
    "f5-aggregated": msg("F5 with one link for each step of a radius. Few rows, but a weak bound."),
    "f5-by-site": msg("F5 with one link for all the strata of a site."),
    "f5-best": msg("The paper's fastest: F5 aggregated, with many variables settled beforehand."),
}

LOWER_BOUNDS = {
    "none": msg("No bound is sought."),
    "classic-relaxation": msg("The linear relaxation of the stratum's own assignment model."),
    "binary-search": msg("The least radius at which p fractional centers cover the stratum."),
    "exact": msg("The best radius that the stratum could have alone."),
}

INEQUALITIES = {
    "nearest-center": msg("No site travels past an open center."),
    "nested-radii": msg("A stratum inside another has no larger a radius."),
    "nested-levels": msg("A stratum inside another reaches a level only if the other does."),
    "nested-counts": msg("A stratum inside another reaches no more levels than the other."),
    "ordered-site-levels": msg("A site reaches a level only if it reaches the one before."),
    "site-stratum-links": msg("A stratum reaches each level that one of its sites reaches."),
}


@dataclass(frozen=True)
class Options:
    relax_site_variables: bool = False
    relax_stratum_variables: bool = False
    fix_variables: bool = False
    lower_bound: str = "none"
    inequalities: tuple[str, ...] = ()
    memory_budget_gb: float = 4.0


OPTION_NAMES = tuple(field.name for field in fields(Options))

_F3, _F4, _F5 = (tuple(name for name in DESCRIPTIONS if name.startswith(f)) for f in ("f3", "f4", "f5"))
_SINGLE_LINKS = ("f5", "f5-disaggregated")
_METHODS_TAKING = {
    "relax_site_variables": (*_F4, *_F5),
    "relax_stratum_variables": _SINGLE_LINKS,
    "fix_variables": (*_F3, *_F4, *_F5),
    "lower_bound": (*_F3, *_F5),
    "inequalities": _F5,
    "memory_budget_gb": tuple(DESCRIPTIONS),
}


def default_options(method: str) -> Options:
    if method not in DESCRIPTIONS:
        raise InputError(
            msg(
                "'{method}' is not a formulation. The formulations are {names}.",
                method=method,
                names=Names(DESCRIPTIONS, len(DESCRIPTIONS)),
            )
        )
    if method == "f5-best":
        return Options(relax_site_variables=True, fix_variables=True, lower_bound="binary-search")
    return Options()


def takes(method: str, option: str) -> bool:
    return method in _METHODS_TAKING[option]


def inequalities_for(method: str) -> tuple[str, ...]:
    """The families that are valid for `method`, and not yet among its rows."""
    if not takes(method, "inequalities"):
        return ()
    return tuple(name for name in INEQUALITIES if name != "site-stratum-links" or method not in _SINGLE_LINKS)


def checked_options(method: str, given: Mapping[str, Any]) -> Options:
    """The defaults of `method` under what is `given`. A bad combination is refused, with the reason."""
    defaults = default_options(method)
    if not isinstance(given, Mapping):
        raise InputError(
            msg(
                "The options are {given}. Give names with values, as in {example}.",
                given=repr(given),
                example="{'fix_variables': True}",
            )
        )
    if unknown := [name for name in given if name not in OPTION_NAMES]:
        raise InputError(
            msg(
                "There is no option {unknown}. The options are {names}.",
                unknown=Names(unknown, quoted=True),
                names=Names(OPTION_NAMES),
            )
        )
    options = replace(defaults, **{name: _checked_value(name, value) for name, value in given.items()})
    for name in given:
        if not takes(method, name) and getattr(options, name) != getattr(defaults, name):
            others = Names(_METHODS_TAKING[name], len(DESCRIPTIONS))
            mend = msg("Leave it out, or use one of {methods}.", methods=others)
            raise InputError(Joined(_misfit(method, name).filled(option=name, method=method), mend))
    if present := [name for name in options.inequalities if name not in inequalities_for(method)]:
        raise InputError(
            msg(
                "{method} already has the rows of {families}. Leave that family out.",
                method=method,
                families=Names(present, quoted=True),
            )
        )
    return options


def _misfit(method: str, option: str) -> Message:
    if option == "relax_stratum_variables" and method in (*_F3, "f5-by-site"):
        return msg(
            "'{option}' does not go with {method}: the paper proves it valid only where each row links one "
            "site level to one stratum level."
        )
    if option == "relax_stratum_variables" and method in _F5:
        return msg(
            "'{option}' does not go with {method}: its aggregated rows would be met by fractions, which "
            "makes the radii too small."
        )
    if option == "relax_site_variables":
        return msg("'{option}' does not go with {method}: it has no variables z for the levels of a site.")
    if option == "fix_variables":
        return msg(
            "'{option}' does not go with {method}: it has neither the variables z nor the variables u that "
            "the fixing rules settle."
        )
    if option == "inequalities":
        return msg(
            "'{option}' does not go with {method}: they are written for the variables z and u of F5 together."
        )
    return msg(
        "'{option}' does not go with {method}: it has no variables u for the levels that a stratum reaches."
    )


def _checked_value(name: str, value: Any) -> Any:
    if name == "inequalities":
        return _checked_inequalities(value)
    if name == "lower_bound":
        if value is None or (isinstance(value, str) and value in LOWER_BOUNDS):
            return value or "none"
        refusal = msg("The option '{name}' is {value}. Give one of {kinds}.", kinds=Names(LOWER_BOUNDS))
    elif name == "memory_budget_gb":
        if isinstance(value, Real) and not isinstance(value, bool) and 0 < float(value) < math.inf:
            return float(value)
        refusal = msg("The option '{name}' is {value}. Give a number of gigabytes above 0.")
    elif isinstance(value, bool):
        return value
    else:
        refusal = msg("The option '{name}' is {value}. Give true or false.")
    raise InputError(refusal.filled(name=name, value=repr(value)))


def _checked_inequalities(value: Any) -> tuple[str, ...]:
    if isinstance(value, str):
        value = [name.strip() for name in value.split(",") if name.strip()]
    names = list(value) if isinstance(value, list | tuple | set) else [] if value is None else [value]
    if unknown := [repr(name) for name in names if not isinstance(name, str) or name not in INEQUALITIES]:
        raise InputError(
            msg(
                "There is no family of inequalities {unknown}. The families are {names}.",
                unknown=Names(unknown),
                names=Names(INEQUALITIES),
            )
        )
    return tuple(name for name in INEQUALITIES if name in names)
