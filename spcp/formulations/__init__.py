"""The published mixed-integer formulations. Pyomo is imported only when one is built."""

from collections.abc import Mapping
from os import PathLike
from typing import Any

from spcp.formulations.options import DESCRIPTIONS
from spcp.model import Problem, Run

__all__ = ["DESCRIPTIONS", "lp_bound", "write_model"]


def lp_bound(problem: Problem, method: str, options: Mapping[str, Any] | None = None) -> float:
    """The least objective of a formulation whose variables may all be fractions. No plan is below it.

    Args:
        problem: A stratified p-center problem, with no other goal or limit.
        method: A formulation: any name in `METHODS` but "auto".
        options: That formulation's options, such as `{"fix_variables": True}`.

    Returns:
        The optimum of the linear relaxation, in the unit of the objective.

    Raises:
        InputError: If the method or an option is unknown, the problem has a goal or limit that the
            formulations do not model, the model is over its memory budget, or HiGHS cannot solve it.
        InfeasibleError: If no `p` centers reach every site that must be served.

    Example:
        >>> import spcp
        >>> problem = spcp.Problem.from_matrix([[0, 4, 10], [4, 0, 6], [10, 6, 0]], p=1)
        >>> round(spcp.lp_bound(problem, "f1"), 3), spcp.solve(problem).objective
        (5.0, 6.0)
    """
    from spcp.formulations.solver import solve_relaxation

    return solve_relaxation(problem, method, options or {}, Run(problem))


def write_model(
    problem: Problem, method: str, path: str | PathLike[str], options: Mapping[str, Any] | None = None
) -> None:
    """Write a formulation for another solver, as LP or MPS by the ending of `path`.

    The variable `y(j)` is 1 where a new center opens at candidate j.

    Args:
        problem: A stratified p-center problem, with no other goal or limit.
        method: A formulation: any name in `METHODS` but "auto".
        path: A name that ends in .lp or .mps. A file there is replaced only by a complete one.
        options: That formulation's options, such as `{"fix_variables": True}`.

    Returns:
        Nothing. The model in the file is in the problem's own units.

    Raises:
        InputError: If the method, an option or the ending is unknown, the problem has a goal or limit that
            the formulations do not model, the model is over its memory budget, or `path` cannot be written.
        InfeasibleError: If no `p` centers reach every site that must be served.

    Example:
        >>> import pathlib, tempfile, spcp
        >>> problem = spcp.Problem.from_matrix([[0, 4, 10], [4, 0, 6], [10, 6, 0]], p=1)
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "model.lp")
        ...     spcp.write_model(problem, "f1", path)
        ...     "y(2)" in path.read_text()
        True
    """
    from spcp.formulations.writing import write_formulation

    write_formulation(problem, method, path, options or {}, Run(problem))
