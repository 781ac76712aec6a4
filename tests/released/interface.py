"""The public names and the commands' flags, as plain data."""

import argparse
import dataclasses
import inspect
from enum import Enum
from functools import cached_property

import spcp
from spcp.cli import _parser

SITES = [[0, 4, 9], [4, 0, 6], [9, 6, 0]]


def python_names():
    names = {name: _described(getattr(spcp, name)) for name in spcp.__all__}
    return names | {title: _described(type(value)) for title, value in _results_without_a_name().items()}


def flags():
    (commands,) = (each for each in _parser()._actions if isinstance(each, argparse._SubParsersAction))
    return {name: _flags_of(parser) for name, parser in commands.choices.items()}


def _results_without_a_name():
    """Scripts read these results, although their classes are not exported."""
    problem = spcp.Problem.from_matrix(SITES, {"all": [1, 1, 1]}, p=1)
    sampled = spcp.solve_probabilistic(SITES, [0.5, 0.2, 0.9], 1, sample_size=3, max_samples=2, workers=1)
    return {
        "fewest_centers()": spcp.fewest_centers(problem, {"all": 6}),
        "ProbabilisticSolution.status": sampled.status,
        "ProbabilisticSolution.trace[0]": sampled.trace[0],
        "ProbabilisticSolution.estimated_bound": sampled.estimated_bound,
    }


def _described(value):
    if not callable(value):
        return {"keys": {key: isinstance(text, str) for key, text in value.items()}}
    if not inspect.isclass(value):
        return {"calls": {"": _parameters(value)}}
    if issubclass(value, Enum):
        return {"values": {each.name: each.value for each in value}, "is_str": issubclass(value, str)}
    if issubclass(value, Exception):
        return {"is_a": {base.__name__: True for base in value.__mro__[1:]}}
    members = {name: inspect.getattr_static(value, name) for name in dir(value) if not name.startswith("_")}
    methods = [name for name in members if inspect.isroutine(getattr(value, name))]
    properties = [name for name, member in members.items() if isinstance(member, property | cached_property)]
    fields = [field.name for field in dataclasses.fields(value)]
    calls = {name: _parameters(getattr(value, name)) for name in methods if name not in properties}
    return {"attributes": dict.fromkeys(fields + properties, True), "calls": {"": _parameters(value)} | calls}


def _parameters(function):
    """Each as [name, kind] or [name, kind, default]. A dataclass's are its fields, in order."""
    return [
        [each.name, each.kind.name.lower()] + ([] if each.default is each.empty else [_default(each.default)])
        for each in inspect.signature(function).parameters.values()
    ]


def _default(value):
    return value if value is None or isinstance(value, int | float | str) else repr(value)


def _flags_of(parser):
    return {
        spelling: {
            "takes": action.nargs if action.nargs is not None else 1,
            "required": action.required,
            "repeats": isinstance(action, argparse._AppendAction),
            "default": action.default,
            "alone": action.const,
            "choices": dict.fromkeys(action.choices, True) if action.choices else None,
        }
        for action in parser._actions
        if not isinstance(action, argparse._HelpAction)
        for spelling in action.option_strings or [action.metavar]
    }
