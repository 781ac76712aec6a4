import itertools

import numpy as np
import pytest

from spcp import Problem
from spcp.search.core import Core
from spcp.search.instance import Instance
from spcp.search.oracle import Oracle, Subproblem

P = 3


@pytest.mark.parametrize("whole_numbers", [False, True])
def test_a_nogood_holds_for_every_plan_and_prunes_its_subproblem(whole_numbers):
    lifted = 0
    for seed in range(20):
        rng = np.random.default_rng(seed)
        matrix = rng.uniform(10, 40, (14, 14))
        strata = {name: rng.random(14) < 0.6 for name in "abc"}
        core = Core(Instance(Problem.from_matrix(matrix.round() if whole_numbers else matrix, strata, p=P)))
        plans = itertools.combinations(range(14), P)
        trips = np.array([core.instance.matrix[:, plan].min(axis=1) for plan in plans])
        for radii in rng.uniform(13, 24, (10, 3)):
            caps = core.caps(radii)
            (result,) = Oracle(core, seed, lambda: None).solve(
                [Subproblem(caps, P, np.arange(P), effort=100)]
            )
            assert result.feasible == (trips <= caps[core.classes]).all(axis=1).any()
            if not result.feasible:
                _, classes, least = result.nogood
                thresholds = np.full(len(caps), np.inf)
                thresholds[classes] = least
                assert (trips >= thresholds[core.classes]).any(axis=1).all()
                assert (thresholds > caps).all()
                lifted += (least > 1.05 * caps[classes]).any()
    assert lifted > 20
