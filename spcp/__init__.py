"""The stratified p-center problem. The names here are the public interface; all else may change."""

from spcp.formulations import lp_bound, write_model
from spcp.model import Evaluation, InfeasibleError, InputError, Problem, Progress, Solution, Status, evaluate
from spcp.solve import METHODS, fewest_centers, solve, sweep

__all__ = [
    "METHODS",
    "Evaluation",
    "InfeasibleError",
    "InputError",
    "Problem",
    "Progress",
    "Solution",
    "Status",
    "evaluate",
    "fewest_centers",
    "lp_bound",
    "solve",
    "sweep",
    "write_model",
]
