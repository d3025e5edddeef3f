"""How often a plan's sites pass their limits when demands are drawn from their triangles."""

from functools import lru_cache

import numpy as np

from model.analysis.findings import StressTest
from model.monitor import UNWATCHED, Monitor
from model.plans.pairs import ROUNDING
from model.plans.plan import Plan

DRAWS = 10_000
FRAGILE_SHARE = 0.1  # of draws in which some site passes its tolerance
CHUNK_VALUES = 250_000


def stress_test(plan: Plan, draws: int = DRAWS, seed: int = 0, *, monitor: Monitor = UNWATCHED) -> StressTest:
    """Each demand is drawn on its own, and plans for the same customers meet the same draws.

    The monitor gets the share done. After a stop, the test holds the draws made so far.
    """
    columns, random = plan.problem.columns, np.random.default_rng(seed)
    order = np.argsort(plan.assignment, kind="stable")
    serving, starts = np.unique(plan.assignment[order], return_index=True)
    limits = np.array([columns.capacity, columns.capacity + columns.tolerance])[:, serving] * (1 + ROUNDING)
    left, right = columns.likely - columns.low, columns.high - columns.likely
    width = left + right
    over, any_over, done = np.zeros((2, len(plan.load))), 0, 0
    while done < draws and not (done and monitor.should_stop()):
        chunk = min(max(CHUNK_VALUES // len(order), 1), draws - done)
        # The inverse of the triangle's distribution function, in a form that lets a side have no width.
        along = random.random((chunk, len(order))) * width
        below, above = columns.low + np.sqrt(along * left), columns.high - np.sqrt((width - along) * right)
        loads = np.add.reduceat(np.where(along < left, below, above)[:, order], starts, axis=1)
        passed = loads > limits[:, None, :]
        over[:, serving] += passed.sum(axis=1)
        any_over += int(passed[1].any(axis=1).sum())
        done += chunk
        monitor.report(done / draws)
    return StressTest(plan, done, seed, over[0] / done, over[1] / done, any_over / done)


@lru_cache(maxsize=4)
def quick_stress_test(plan: Plan) -> StressTest:
    """For an estimate without a wait: a large plan gets fewer draws."""
    return stress_test(plan, min(max(2_000_000 // len(plan.assignment), 300), DRAWS))
