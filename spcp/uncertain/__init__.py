"""Centers chosen before it is known who will need help: the probabilistic p-center problem."""

from spcp.uncertain.expectation import expected_worst_distance
from spcp.uncertain.saa import solve_probabilistic
from spcp.uncertain.solution import ProbabilisticSolution

__all__ = ["ProbabilisticSolution", "expected_worst_distance", "solve_probabilistic"]
