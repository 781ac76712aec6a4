"""The stratified p-center problem. The names here are the public interface; all else may change."""

from spcp.model import Evaluation, InfeasibleError, InputError, Problem, Progress, Solution, Status, evaluate

__all__ = [
    "Evaluation",
    "InfeasibleError",
    "InputError",
    "Problem",
    "Progress",
    "Solution",
    "Status",
    "evaluate",
]
