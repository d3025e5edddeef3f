"""How far demands and capacities may give at the chosen levels (docs/model.md)."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Floats
from model.data.problem import Problem
from model.data.settings import Settings


@dataclass(frozen=True)
class AlphaCut:
    most_shortfall: Floats  # r, by customer
    shortfall_price: Floats  # by customer; they differ only in the paper as printed
    need: Floats  # the room that each customer takes up, which must fit under `limit`
    most_overload: Floats  # t, by site
    limit: Floats  # Q + t


def alpha_cut(problem: Problem, settings: Settings) -> AlphaCut:
    columns = problem.columns
    left, right = columns.likely - columns.low, columns.high - columns.likely
    give = 1 - settings.alpha_demand
    if settings.stance == "cautious":
        most_shortfall, need = np.zeros_like(left), columns.likely + give * right
    else:
        most_shortfall, need = give * left, columns.likely - give * left
    price = np.full(len(left), float(settings.shortfall_price))
    if settings.formulation == "paper-as-printed":
        # Equation (33) lets a shortfall be booked on the right side, where that one is narrower.
        narrower = (right > 0) & (right < left)
        price[narrower] *= right[narrower] / left[narrower]
    most_overload = (1 - settings.alpha_capacity) * columns.tolerance
    return AlphaCut(most_shortfall, price, need, most_overload, columns.capacity + most_overload)
