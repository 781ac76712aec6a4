"""The checks on what a script passes to the public functions, beside a problem's own fields."""

import math
from collections.abc import Hashable, Mapping
from numbers import Integral
from typing import Any

from spcp.model.checks import as_number, listed_values, shown
from spcp.model.errors import InputError
from spcp.model.indexed import by_name
from spcp.model.problem import Problem
from spcp.text import Names, msg


def require_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(
            msg(
                "'problem' is of the type {type}. Make one with Problem.from_matrix or "
                "Problem.from_coordinates.",
                type=type(problem).__name__,
            )
        )


def check_limits(time_limit: object, gap: object = 0.0, seed: object = 0) -> None:
    if time_limit is not None and not as_number(time_limit) >= 0:
        raise InputError(
            msg("The time limit is {value}. Give a number of seconds, or none.", value=shown(time_limit))
        )
    if not 0 <= as_number(gap) < 1:
        raise InputError(
            msg("The gap is {value}. Give a share from 0 up to 1, such as 0.01 for 1%.", value=shown(gap))
        )
    if not isinstance(seed, Integral):
        raise InputError(msg("The seed is {value}. Give a whole number.", value=shown(seed)))


def check_callbacks(**callbacks: object) -> None:
    for argument, callback in callbacks.items():
        if callback is not None and not callable(callback):
            raise InputError(
                msg(
                    "'{argument}' is {value}. Give a function, or None.",
                    argument=argument,
                    value=shown(callback),
                )
            )


def check_method(method: object, options: object) -> None:
    """Only their types. Which names there are is for the table of methods to say."""
    if not isinstance(method, str):
        raise InputError(msg("The method is {value}. Give one of the names in METHODS.", value=shown(method)))
    if options is not None and not isinstance(options, Mapping):
        raise InputError(msg("'options' is {value}. Give names with values, or None.", value=shown(options)))


def checked_p_values(p_values: object) -> list[Any]:
    """As a list. Each is checked when a problem is made with it."""
    values = listed_values(p_values)
    if values is None:
        raise InputError(
            msg(
                "'p_values' is {value}. Give numbers of new centers, such as range(1, 6).",
                value=shown(p_values),
            )
        )
    if not values:
        raise InputError(msg("There is nothing to compare. Give at least one number of new centers."))
    return values


def checked_targets(problem: Problem, targets: object) -> dict[str, float]:
    given = by_name(targets, "targets", "Series")
    if not given:
        raise InputError(msg("There is no target. Give at least one stratum a radius to stay within."))
    for name, target in given.items():
        if name not in problem.strata:
            raise InputError(
                msg(
                    "There is a target for '{name}', but no stratum of that name. The strata are {strata}.",
                    name=name,
                    strata=Names(problem.strata),
                )
            )
        if not 0 <= as_number(target) < math.inf:
            raise InputError(
                msg(
                    "The target of '{name}' is {value}. Give 0 {unit} or more.",
                    name=name,
                    value=shown(target),
                    unit=problem.unit,
                )
            )
    return {name: float(target) for name, target in given.items()}


def require_stratum(problem: Problem, name: object) -> None:
    if not isinstance(name, Hashable) or name not in problem.strata:
        raise InputError(
            msg(
                "There is no stratum {name}. The strata are {strata}.",
                name=shown(name),
                strata=Names(problem.strata),
            )
        )


def require_radius(problem: Problem, within: object) -> None:
    if not as_number(within) >= 0:
        raise InputError(
            msg("'within' is {value}. Give 0 {unit} or more.", value=shown(within), unit=problem.unit)
        )
