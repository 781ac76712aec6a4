"""A formulation as a file for another solver."""

import json
import shutil
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from spcp.formulations.pace import checkpoint
from spcp.formulations.preparation import Scale, begin, notation_for
from spcp.model import InputError, Problem, Run
from spcp.text import msg

_COMMENT_MARKS = {"lp": "\\", "mps": "*"}
# Some solvers refuse long lines, even comments.
_LONGEST_LINE = 200


def write_formulation(
    problem: Problem, method: str, path: str | PathLike[str], options: Mapping[str, Any], run: Run
) -> None:
    """The model is in the problem's own units. A file at `path` is replaced only by a complete one."""
    path = Path(path)
    file_format = path.suffix.lower().removeprefix(".")
    if file_format not in _COMMENT_MARKS:
        raise InputError(
            msg("A model cannot be written to '{name}'. End the name in .lp or .mps.", name=path.name)
        )
    try:
        with TemporaryDirectory(dir=path.parent) as folder:
            model, whole = Path(folder, f"model.{file_format}"), Path(folder, "whole")
            _write(problem, method, model, options, run)
            with whole.open("w", encoding="ascii") as file, model.open(encoding="ascii") as body:
                file.writelines(
                    f"{_COMMENT_MARKS[file_format]} {line}\n" for line in _legend(problem, method)
                )
                shutil.copyfileobj(body, file)
            whole.replace(path)
    except OSError as error:
        raise InputError(
            msg(
                "{path} cannot be written: {cause}. Choose another place.",
                path=str(path),
                cause=error.strerror,
            )
        ) from None


def _legend(problem: Problem, method: str) -> Iterator[str]:
    yield f"The stratified p-center problem as {method}. y(j) is 1 where a new center opens."
    if problem.candidate_labels is not None:
        for j in problem.allowed.tolist():
            yield f"y({j}) {json.dumps(problem.candidate_labels[j])}"[:_LONGEST_LINE]


def _write(problem: Problem, method: str, path: Path, options: Mapping[str, Any], run: Run) -> None:
    formulation, checked, plan = begin(problem, method, options, run)

    # A refusal should not wait for Pyomo to load.
    import pyomo.environ  # noqa: F401  (registers the writers)

    from spcp.formulations.building import build

    model = build(formulation, notation_for(plan, checked, Scale(), run), frozenset(plan.centers), run)
    checkpoint(run, msg("Writing the file"))
    model.write(str(path), io_options={"symbolic_solver_labels": True})
