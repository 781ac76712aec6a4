"""The stratified p-center problem. The names here are the public interface; all else may change."""

from spcp.formulations import lp_bound, write_model
from spcp.model import Evaluation, InfeasibleError, InputError, Problem, Progress, Solution, Status, evaluate
from spcp.solve import METHODS, fewest_centers, solve, sweep
from spcp.uncertain import ProbabilisticSolution, expected_worst_distance, solve_probabilistic

__all__ = [
    "METHODS",
    "Evaluation",
    "InfeasibleError",
    "InputError",
    "ProbabilisticSolution",
    "Problem",
    "Progress",
    "Solution",
    "Status",
    "evaluate",
    "expected_worst_distance",
    "fewest_centers",
    "lp_bound",
    "solve",
    "solve_probabilistic",
    "sweep",
    "write_model",
]
