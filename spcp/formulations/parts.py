"""What a formulation is made of. Each part holds its code, its mathematics and its size."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from spcp.formulations.notation import Notation
from spcp.text import Shown

Model: TypeAlias = Any
Expression: TypeAlias = Any
Rows: TypeAlias = Iterator[Expression]
Plan: TypeAlias = frozenset[int]
Values: TypeAlias = Iterator[tuple[Any, float]]


@dataclass(frozen=True)
class Variables:
    """`values` gives each index with the value that it takes in a plan."""

    name: str
    meaning: str
    latex: str
    values: Callable[[Notation, Plan], Values]
    count: Callable[[Notation], int]
    domain: str = "Binary"
    count_unfixed: Callable[[Notation], int] | None = None


@dataclass(frozen=True)
class Objective:
    latex: str
    expression: Callable[[Model, Notation], Expression]


@dataclass(frozen=True)
class Family:
    """Constraints of one kind. `count` gives their rows and non-zeros without making them."""

    name: str
    meaning: Shown
    latex: str
    rows: Callable[[Model, Notation], Rows]
    count: Callable[[Notation], tuple[int, int]]


@dataclass(frozen=True)
class Formulation:
    variables: tuple[Variables, ...]
    objective: Objective
    families: tuple[Family, ...]


def variables(
    meaning: str, latex: str, count: Callable[[Notation], int], **more: Any
) -> Callable[[Callable[[Notation, Plan], Values]], Variables]:
    return lambda values: Variables(values.__name__, meaning, latex, values, count, **more)


def objective(latex: str) -> Callable[[Callable[[Model, Notation], Expression]], Objective]:
    return lambda expression: Objective(latex, expression)


def family(
    meaning: Shown, latex: str, count: Callable[[Notation], tuple[int, int]]
) -> Callable[[Callable[[Model, Notation], Rows]], Family]:
    return lambda rows: Family(rows.__name__, meaning, latex, rows, count)


def total(terms: Iterable[Expression]) -> Expression:
    """`sum`, several times faster, for variables and their multiples."""
    from pyomo.core.expr import LinearExpression

    listed = list(terms)
    return LinearExpression(listed) if listed else 0
