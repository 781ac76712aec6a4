"""A formulation as a file for another solver."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from spcp.formulations.pace import checkpoint
from spcp.formulations.preparation import Scale, begin, notation_for
from spcp.model import InputError, Problem, Run

FORMATS = ("lp", "mps")


def write_formulation(
    problem: Problem, method: str, path: str | PathLike[str], options: Mapping[str, Any], run: Run
) -> None:
    """The model is in the problem's own units. A file at `path` is replaced only by a complete one."""
    path = Path(path)
    file_format = path.suffix.lower().removeprefix(".")
    if file_format not in FORMATS:
        raise InputError(f"A model cannot be written to '{path.name}'. End the name in .lp or .mps.")
    try:
        with TemporaryDirectory(dir=path.parent) as folder:
            draft = Path(folder) / f"model.{file_format}"
            _write(problem, method, draft, options, run)
            draft.replace(path)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Choose another place.") from None


def _write(problem: Problem, method: str, path: Path, options: Mapping[str, Any], run: Run) -> None:
    formulation, checked, plan = begin(problem, method, options, run)

    # A refusal should not wait for Pyomo to load.
    import pyomo.environ  # noqa: F401  (registers the writers)

    from spcp.formulations.building import build

    model = build(formulation, notation_for(plan, checked, Scale(), run), frozenset(plan.centers), run)
    checkpoint(run, "Writing the file")
    model.write(str(path), io_options={"symbolic_solver_labels": True})
