import math

import pytest

from spcp import InfeasibleError, Status, solve
from tests.support.cases import KINDS, awkward_problem, brute_force


@pytest.mark.parametrize("kind", KINDS)
def test_the_search_equals_brute_force(kind, path):
    for seed in range(8):
        problem = awkward_problem(kind, seed)
        best = brute_force(problem)
        if math.isinf(best):
            with pytest.raises(InfeasibleError):
                solve(problem)
            continue
        solution = solve(problem)
        assert solution.status == Status.OPTIMAL
        assert solution.objective == pytest.approx(best, rel=1e-14)
        assert len(solution.centers) == problem.p
