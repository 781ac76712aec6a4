import itertools

import numpy as np
import pytest

from spcp import Problem
from spcp.search.core import Core
from spcp.search.oracle import Oracle, Question
from spcp.search.trips import Trips

P = 3


@pytest.mark.parametrize("whole_numbers", [False, True])
def test_a_lesson_holds_for_every_plan_and_closes_its_question(whole_numbers):
    stretched = 0
    for seed in range(20):
        rng = np.random.default_rng(seed)
        matrix = rng.uniform(10, 40, (14, 14))
        strata = {name: rng.random(14) < 0.6 for name in "abc"}
        core = Core(Trips(Problem.from_matrix(matrix.round() if whole_numbers else matrix, strata, p=P)))
        plans = itertools.combinations(range(14), P)
        trips = np.array([core.trips.matrix[:, plan].min(axis=1) for plan in plans])
        for radii in rng.uniform(13, 24, (10, 3)):
            caps = core.caps(radii)
            (answer,) = Oracle(core, seed, lambda: None).ask([Question(caps, P, np.arange(P), effort=100)])
            assert answer.fits == (trips <= caps[core.kinds]).all(axis=1).any()
            if not answer.fits:
                _, kinds, least = answer.lesson
                walls = np.full(len(caps), np.inf)
                walls[kinds] = least
                assert (trips >= walls[core.kinds]).any(axis=1).all()
                assert (walls > caps).all()
                stretched += (least > 1.05 * caps[kinds]).any()
    assert stretched > 20
