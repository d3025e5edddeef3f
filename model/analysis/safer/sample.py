"""The draws of demand that steer the search. The stress test's own are kept for the verdict."""

import numpy as np

from model.arrays import Floats
from model.data.problem import Problem
from model.plans.plan import Plan
from model.plans.stress import CHUNK_VALUES, breaking_loads, draw_demands

SEED = 1
FEWEST_DRAWS, MOST_DRAWS, MOST_VALUES = 200, 20_000, 10_000_000


class Sample:
    def __init__(self, problem: Problem, correlation: float) -> None:
        customers, random = len(problem.customers), np.random.default_rng(SEED)
        self.draws = int(np.clip(MOST_VALUES // customers, FEWEST_DRAWS, MOST_DRAWS))
        self.demands = np.empty((customers, self.draws))
        self.breaking = breaking_loads(problem)
        step = max(CHUNK_VALUES // customers, 1)
        for start in range(0, self.draws, step):
            chunk = self.demands[:, start : start + step]
            chunk[:] = draw_demands(problem, chunk.shape[1], correlation, random).T

    def loads(self, plan: Plan) -> dict[int, Floats]:
        """For each site that serves someone, its load in each draw."""
        return {i: self.demands[plan.assignment == i].sum(axis=0) for i in set(plan.assignment.tolist())}

    def risk(self, plan: Plan) -> float:
        return float(np.any([load > self.breaking[i] for i, load in self.loads(plan).items()], axis=0).mean())
