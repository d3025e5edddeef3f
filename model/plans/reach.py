"""How far a plan's customers are from their sites."""

import math
from dataclasses import dataclass

import numpy as np

from model.arrays import Floats
from model.plans import pairs
from model.plans.plan import Plan

USUAL_SHARE = 0.95  # of the demand; a remote customer must not decide the round distances


@dataclass(frozen=True, eq=False)
class Reach:
    distances: Floats  # by customer
    shares: Floats  # of the likely demand, by customer

    @property
    def average(self) -> float:
        return float(self.distances @ self.shares)

    @property
    def longest(self) -> float:
        return float(self.distances.max())

    def share_within(self, distance: float) -> float:
        return min(float(self.shares[self.distances <= distance * (1 + pairs.ROUNDING)].sum()), 1.0)

    @property
    def round_distances(self) -> list[float]:
        """Up to three of 1, 2, 5, 10, 20 and so on, below the distance that covers nearly all demand."""
        usual = np.quantile(self.distances, USUAL_SHARE, weights=self.shares, method="inverted_cdf")
        if not (top := float(usual) or self.longest):
            return []
        power = math.floor(math.log10(top))
        marks = [
            float(f"{size}e{exponent}") for exponent in (power - 1, power, power + 1) for size in (1, 2, 5)
        ]
        telling = [mark for mark in marks if mark <= top and self.share_within(mark)][-3:]
        return telling if telling[1:] else [*telling, next(mark for mark in marks if mark > top)]


def customer_distances(plan: Plan) -> Floats | None:
    """None where the problem has neither places nor road distances. A blank road distance is NaN."""
    problem = plan.problem
    if not problem.has_coordinates and problem.distances is None:
        return None
    return pairs.distances(problem, plan.settings, plan.assignment, np.arange(len(plan.assignment)))


def reach_of(plan: Plan) -> Reach | None:
    """None unless every customer's distance is known."""
    distances, likely = customer_distances(plan), plan.problem.columns.likely
    if distances is None or np.isnan(distances).any():
        return None
    weights = likely if likely.any() else np.ones(len(likely))
    return Reach(distances, weights / weights.sum())
