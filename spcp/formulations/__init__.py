"""The published mixed-integer formulations. Pyomo is imported only when one is built."""

from collections.abc import Mapping
from os import PathLike
from typing import Any

from spcp.formulations.options import DESCRIPTIONS
from spcp.model import Problem, Run

__all__ = ["DESCRIPTIONS", "lp_bound", "write_model"]


def lp_bound(problem: Problem, method: str, options: Mapping[str, Any] | None = None) -> float:
    """The least objective of a formulation whose variables may all be fractions. No plan is below it."""
    from spcp.formulations.solver import solve_relaxation

    return solve_relaxation(problem, method, options or {}, Run(problem))


def write_model(
    problem: Problem, method: str, path: str | PathLike[str], options: Mapping[str, Any] | None = None
) -> None:
    """Write a formulation for another solver, as LP or MPS by the ending of `path`.

    The variable `y(j)` is 1 where a new center opens at candidate j.
    """
    from spcp.formulations.writing import write_formulation

    write_formulation(problem, method, path, options or {}, Run(problem))
